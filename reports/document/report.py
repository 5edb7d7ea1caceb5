"""The whole report, from cover to appendix."""

from django.utils import timezone

from basics.quantities.text import DOT, Text
from basics.quantities.years import ROC_OFFSET, day_label
from inventory.compilation import Compilation
from inventory.models import Submission
from reports.confidential import for_public
from reports.document import front, outlook, results
from reports.document.appendices import appendices
from reports.document.blocks import Document
from reports.document.checking import checking
from reports.document.narrative import Narrative
from reports.document.potentials import sets_used
from reports.document.summary import summary
from reports.document.titled import titled
from reports.document.uncertainty import key_categories, uncertainty_section
from reports.tables.activity import ActivityData
from reports.tables.basis import BasisTables

_STANDARDS = (
    Text(
        "環境部，縣市層級溫室氣體排放量盤查作業指引（113 年版）。",
        "Ministry of Environment, 縣市層級溫室氣體排放量盤查作業指引 (guideline for county inventories), 2024 edition.",
    ),
    Text.of("IPCC, 2006 IPCC Guidelines for National Greenhouse Gas Inventories."),
    Text.of("WRI, C40 and ICLEI, Global Protocol for Community-Scale Greenhouse Gas Inventories (GPC)."),
)


def blank_report(compilation: Compilation) -> Document:
    county, year, submission = compilation.inventory.county, compilation.year, compilation.submission
    title = Text("{county} {roc} 年\n溫室氣體盤查報告書", "{county}\nGreenhouse Gas Inventory {year}")
    period = Text("盤查期間：{roc} 年 1 月 1 日至 12 月 31 日", "1 January to 31 December {year}")
    cover = [period.format(roc=year - ROC_OFFSET, year=year), sets_used(compilation)]
    approved = compilation.status == Submission.State.APPROVED and not compilation.restated
    mark = None
    if submission and approved:
        mark = Text("第 {n} 版", "Version {n}").format(n=submission.version)
        day = day_label(timezone.localdate(submission.decided))
        cover += [DOT.join([mark, Text("{day}核定", "approved on {day}").format(day=day)])]
    title = title.format(county=county.label, roc=year - ROC_OFFSET, year=year)
    return titled(county, title, cover, mark=mark, draft=not approved, letterhead=compilation.letterhead)


def _management(document: Document, compilation: Compilation, narrative: Narrative) -> None:
    document.chapter(Text("報告書管理", "Management of the report"))
    narrative.write(document, "management")
    if reason := compilation.correction:
        document.say(Text("本版的更正理由：", "The reason for this correction:"), reason)
    for line in compilation.letterhead.contacts:
        document.say(line, style="item")


def _seal(document: Document, compilation: Compilation) -> None:
    if compilation.submission and not document.draft:
        document.subheading(Text("版本核對", "Checking this version"))
        document.say(
            Text(
                "本報告依第 {n} 版的核定內容產製。該內容的 SHA-256 雜湊值如下，可供比對：",
                "This report was written from approved version {n}, whose content has this SHA-256 hash:",
            ).format(n=compilation.submission.version)
        )
        document.say(compilation.submission.sha256, style="reference")


def report_of(compilation: Compilation) -> Document:
    compilation = for_public(compilation)
    document, narrative, basis = blank_report(compilation), Narrative(compilation), BasisTables(compilation)
    data = ActivityData(basis)
    summary(document, compilation)
    document.page_break()
    front.profile(document, compilation, narrative)
    front.standard(document, compilation, narrative, basis)
    front.methods(document, narrative, basis)
    results.results(document, compilation, narrative, data)
    results.quality(document, compilation)
    checking(document, compilation)
    uncertainty_section(document, compilation)
    key_categories(document, compilation)
    outlook.targets(document, compilation, narrative)
    _management(document, compilation, narrative)
    document.chapter(Text("參考文獻", "References"), numbered=False)
    for number, publication in enumerate([*basis.publications, *_STANDARDS], 1):
        document.say(f"[{number}] {publication}", style="reference")
    appendices(document, data)
    _seal(document, compilation)
    return document
