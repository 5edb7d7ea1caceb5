"""The county's own figure is counted in addition to an estimate that would otherwise give it up, or may be a named site."""

from collections.abc import Iterator

from basics.quantities.numbers import fixed
from basics.quantities.text import Text, first_few
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.engine.entries import EntryKey
from inventory.core.estimate.overlay import host_of, labels_of
from inventory.core.estimate.sites import NamedSites, resemble, site_name
from inventory.core.methods.hosts import SITE_KINDS, register_of

RULE = "estimate-overlap"
_CAUSE = Text(
    "此推估值可能已包含另計的{entries}（{tonnes} 公噸）。請在該項目的頁面取消另計，或說明兩者為何不重複。",
    "This estimate may already include {entries} ({tonnes} t), counted in addition. Have it taken out, on its own page, or say why the two do not overlap.",
)
_UNKNOWN_SITE = Text(
    "{entries}不在推估所列的大型事業中，排放量卻已用盡其他列管事業的推估值。若其實是所列事業之一，請在資料來源註明其管制編號（如「管制編號 {number}」），否則會重複計算。",
    "The estimate does not name {entries}, yet nothing is left of its other registered sites. "
    "If that is one of the named sites, give its control number in the reference, as in “管制編號 {number}”, or it counts twice.",
)
_SHORT_NAME = Text(
    "此名稱與下列列管事業相近，目前都已計入：{sites}。若是其中一家，請改用該名稱，或在資料來源註明其管制編號；否則請回覆說明。",
    "This name is like these registered sites', and all are counted: {sites}. "
    "If it is one of them, use that name or give its control number in the reference. Otherwise say so.",
)


def _unknown_sites(subject: Subject, source: str) -> Iterator[Finding]:
    """Warns of a site that is too large to be among the others, as one is whose name was shortened."""
    figures = subject.figures
    others = figures.lines.get(EntryKey(source))
    named = [line for key, line in figures.lines.items() if key.name and host_of(key.source) == source]
    estimated = [line for line in named if line.estimated]
    own = [line.key for line in named if not (line.estimated or line.beside or line.registered) and figures.co2e(line)]
    if not (own and estimated and others and others.estimated) or figures.co2e(others):
        return
    entries = subject.inputs.entries
    sites = NamedSites(entries)
    if unknown := [key for key in own if key in entries and not sites.of(entries[key])]:
        largest = max(estimated, key=lambda line: figures.co2e(line) or 0)
        cause = _UNKNOWN_SITE.format(entries=labels_of(unknown), number=largest.site)
        yield Finding(RULE, WARNING, cause, unknown[0], aspect="site")


def _short_names(subject: Subject, source: str) -> Iterator[Finding]:
    """Warns of a site without a control number whose name is like that of a registered one."""
    figures = subject.gauge.figures
    named = [line for key, line in figures.lines.items() if key.name and register_of(key.source) == source]
    sites = [line for line in named if line.site and figures.co2e(line)]
    for line in named:
        if line.site or line.estimated or line.beside or not figures.co2e(line):
            continue
        alike = [each for each in sites if resemble(line.key.name, each.key.name)]
        if not alike or any(site_name(each.key.name) == site_name(line.key.name) for each in alike):
            continue
        entries = subject.inputs.entries
        if line.key in entries and not NamedSites(entries).of(entries[line.key]):
            cause = _SHORT_NAME.format(
                sites=first_few([f"{each.key.name}（管制編號 {each.site}）" for each in alike], 5)
            )
            yield Finding(RULE, WARNING, cause, line.key, aspect="name")


def check(subject: Subject) -> Iterator[Finding]:
    for source in SITE_KINDS:
        yield from list(_short_names(subject, source)) or _unknown_sites(subject, source)
    figures = subject.figures
    added = {key: co2e for key, line in figures.lines.items() if line.beside and (co2e := figures.co2e(line))}
    for source in SITE_KINDS:  # it stands for the other sites, which the named ones do not include
        added.pop(EntryKey(source), None)
    for source in dict.fromkeys(host_of(key.source) for key in added):
        own = [key for key in added if host_of(key.source) == source]
        items = {"", *(key.item for key in own)}
        estimates = [key for key, line in figures.lines.items() if line.estimated and figures.co2e(line)]
        for key in [each for each in estimates if each.source == source and each.item in items][:1]:
            tonnes = sum(added[each] for each in own)
            cause = _CAUSE.format(entries=labels_of(own), tonnes=fixed(tonnes, 0))
            yield Finding(RULE, WARNING, cause, key, stake=abs(tonnes))
