"""One thing given twice: in one entry, as a total and its parts, as a key and a figure, or in two spellings."""

from collections.abc import Iterator

from basics.quantities.text import Text, first_few
from inventory.compilation.checks.findings import ERROR, Finding, Subject
from inventory.core.engine.double_counts import keys_beside_figures, totals_beside_items, totals_beside_plants
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.figures import Figures
from inventory.core.engine.spellings import folded
from inventory.core.estimate.rules import is_in_register
from inventory.core.estimate.sites import site_name
from inventory.core.methods.hosts import INDUSTRY, register_of

RULE = "double-count"
_DISPLACED = Text(
    "此類別已有細項，已公布總量未計入。請擇一保留。",
    "This group is also itemised, so its published total is not counted. Keep one or the other.",
)
_TOTAL = Text(
    "此合計已包含另行填報的{entries}。請只保留合計或只保留細項；若兩者分屬不同場所，請各自命名。",
    "This total includes what is entered separately as {entries}. Keep either the total or its parts. If they are of different places, give each its own name.",
)
_KEY = Text(
    "此列的註記代號與{entries}的數值矛盾。請清除註記代號，或刪除該數值。",
    "This notation key contradicts the figure of {entries}. Clear the key, or remove the figure.",
)
_IN_REGISTER = Text(
    "已載入的列管事業排放量，已包含這些事業的燃料與製程排放。請刪除此數值；若它只含未列管的事業，請在此項目的頁面註明。",
    "The registered facilities' emissions, which are loaded, include their fuel and processes. Remove this figure or, if it is only of other firms, say so on its page.",
)
_IN_SITE = Text(
    "「{site}」的列管排放量已包含其燃料與製程。請刪除其中一筆；若要改列製程排放，請在該事業的頁面拆分。",
    "The registered emissions of “{site}” include its fuels and processes. Remove one of the two or, to show its processes apart, split that entry on its page.",
)
_NUMBER = Text(
    "與「{entry}」的管制編號同為 {number}，是同一家事業。請刪除其中一筆，或更正資料來源中的管制編號。",
    "This and “{entry}” are one site, with the control number {number}. Remove one of the two, or correct the number in its reference.",
)
_SPELLING = Text(
    "與「{entry}」是同一名稱的不同寫法。請刪除其中一筆；若是不同場所，請更名。",
    "This is “{entry}” in another spelling. Remove one of the two, or rename it if it is another place.",
)


def check(subject: Subject) -> Iterator[Finding]:
    for line in subject.figures.lines.values():
        for cause in (_DISPLACED,) if line.displaced else line.overlaps:
            yield Finding(RULE, ERROR, cause, line.key)
    figures = subject.gauge.figures  # on an entry's page, these have its source's other items too
    totals = totals_beside_plants(figures) | totals_beside_items(figures)
    for cause, included in ((_TOTAL, totals), (_KEY, keys_beside_figures(figures))):
        for key, others in included.items():
            yield Finding(RULE, ERROR, cause.format(entries=first_few([each.label for each in others])), key)
    yield from _spelled_twice(subject.figures)
    yield from _numbered_twice(figures)
    yield from _within_a_registered_site(figures)
    sites = [line for key, line in figures.lines.items() if key[:2] == (INDUSTRY, "")]
    # While an estimate of the facilities counts, such a figure is taken out of that.
    if any(line.registered for line in sites) and not any(line.estimated and figures.co2e(line) for line in sites):
        for key, line in figures.lines.items():
            if is_in_register(key) and figures.co2e(line) and not (line.estimated or line.beside):
                yield Finding(RULE, ERROR, _IN_REGISTER, key)


def _within_a_registered_site(figures: Figures) -> Iterator[Finding]:
    """A site's processes or fuels beside its registered emissions. A part that was split off has its control number."""
    own = [line for key, line in figures.lines.items() if key.name and not line.estimated and figures.co2e(line)]
    sites = [line for line in own if line.key[:2] == (INDUSTRY, "") and line.registered]
    by_identity = {identity: line for line in sites for identity in (site_name(line.key.name), line.site) if identity}
    for line in own:
        site = by_identity.get(line.site) or by_identity.get(site_name(line.key.name))
        if not site or line is site or line.beside or register_of(line.key.source) != INDUSTRY:
            continue
        is_split_off = line.key.source != INDUSTRY and line.registered
        has_own_error = line.key.source == INDUSTRY and (
            folded(line.key).name == folded(site.key).name or (line.site == site.site and not line.key.item)
        )
        if not (is_split_off or has_own_error):
            yield Finding(RULE, ERROR, _IN_SITE.format(site=site.key.name), line.key)


def _numbered_twice(figures: Figures) -> Iterator[Finding]:
    first: dict[tuple[str, str, str], EntryKey] = {}
    for key, line in figures.lines.items():
        if line.site and figures.co2e(line) and (twin := first.setdefault((*key[:2], line.site), key)) != key:
            yield Finding(RULE, ERROR, _NUMBER.format(entry=twin.name, number=line.site), key)


def _spelled_twice(figures: Figures) -> Iterator[Finding]:
    """No write makes such a pair, but a draft of an earlier release may hold one."""
    first: dict[EntryKey, EntryKey] = {}
    for key in figures.lines:
        if key.name and (twin := first.setdefault(folded(key), key)) != key:
            yield Finding(RULE, ERROR, _SPELLING.format(entry=twin.name), key)
