"""The chapters before the results: the county, the standard, and the methods."""

from basics.quantities.numbers import plain
from basics.quantities.text import COMMA, Text
from inventory.compilation import Compilation
from inventory.compilation.checks.coverage_notices import missing_label
from inventory.compilation.narrative.passages import SECTIONS
from inventory.core.engine.coverage import unanswered
from inventory.core.engine.figures import Figures
from inventory.core.methods.other import PUBLISHED
from reports.confidential import listed
from reports.document.appendices import FACTORS, FORMULAS, GPC
from reports.document.blocks import Document
from reports.document.county import statistics_of_county
from reports.document.estimated import assumptions
from reports.document.narrative import Narrative, in_prose, year_in_prose
from reports.document.potentials import gases_and_potentials
from reports.earlier import earlier_year
from reports.phrases import ourselves
from reports.tables.basis import BasisTables
from reports.tables.years import by_year

_CALCULATION = Text(
    "第四章逐一列出各排放源的活動數據、排放係數、排放量及資料來源。所用的方法與公式見{formulas}，各項係數與參數見{factors}。",
    "Chapter 4 lists each source's activity data, factor, emissions and references. {formulas} gives the methods and formulas, and {factors} every factor and other figure in them.",
)
_BESIDE = Text("另列 {year}的數據，以供對照。", "The figures of {year} stand beside them.")
_NOT_APPROVED = Text(
    "該年度尚未核定，其數據僅供本草稿參考。",
    "That year is not approved, and its figures are shown in this draft only for reference.",
)
_READING = (
    Text(
        "活動數據以填報時的單位列示，按月填報者列全年合計。",
        "Activity data are in the units in which they were entered. Months are added up.",
    ),
    Text(
        "表列排放係數已併計各種氣體及其 GWP：排放量（公噸 CO₂e）＝活動數據 × 排放係數 ÷ 1,000。因四捨五入，驗算結果的尾數可能略有差異。",
        "The factor shown takes in every gas and its GWP: emissions (t CO₂e) = activity × factor ÷ 1,000. Rounding may move the last digits.",
    ),
    Text(
        "排放量與當年活動數據不成正比者（如掩埋），係數欄註明「依公式計算」。",
        "Where emissions are not in proportion to the year's activity, as with a landfill, the factor reads “By formula”.",
    ),
    Text(
        "「來源」欄的圓括號為表下所列的資料來源，方括號為係數出處在參考文獻中的編號。",
        "Under “Ref.”, round brackets refer to the data sources below the table, and square ones to the factors' publications among the references.",
    ),
)
_MISSING = Text(
    "應計入總排放量的排放源中，有 {n} 個未估算或資料不全：{names}。",
    "Sources of the total that are not estimated, or not in full: {n}. They are: {names}.",
)
_ROWS_ARE_ENTRIES = Text(
    "該表依填報項目列示，一列可能是整個類別，也可能不屬上述排放源。",
    "Its rows are entries, so one may stand for a whole group, or for none of those sources.",
)
_SCOPES = (
    Text(
        "範疇一（直接排放）：轄內燃料燃燒、工業製程、農業及廢棄物處理產生的排放。",
        "Scope 1: emitted inside the county, by burning fuel, industrial processes, farming and treating waste.",
    ),
    Text(
        "範疇二（能源間接排放）：轄內使用外購電力與蒸汽所造成的排放。",
        "Scope 2: caused by purchased electricity and steam used in the county.",
    ),
    Text(
        "範疇三（其他間接排放）：因轄內活動而發生於轄外的排放，另行列示，不計入總排放量。",
        "Scope 3: other indirect emissions outside the county. They are shown apart and are not in the total.",
    ),
)


def profile(document: Document, compilation: Compilation, narrative: Narrative) -> None:
    county = compilation.inventory.county.label
    document.chapter(Text("{county}概況", "About {county}").format(county=county))
    document.section(SECTIONS["purpose"])
    narrative.write(document, "purpose")
    if narrative.source("profile"):
        document.section(SECTIONS["profile"])
        narrative.write(document, "profile")
    if area := compilation.letterhead.area:
        sentence = Text("{county}土地面積為 {area} 平方公里。", "{county} has {area} km² of land.")
        document.say(sentence.format(county=county, area=plain(area)))
    statistics_of_county(document, compilation)


def _base_total(compilation: Compilation) -> Text:
    if compilation.base_left_out:
        return Text("該年的盤查於本報告送審時尚未核定。", "It was not approved when this report was submitted.")
    if not compilation.base or compilation.base.total is None:
        return Text("該年尚無盤查結果。", "It has no total yet.")
    if by_year(compilation)[compilation.base_year].partial:
        return Text(
            "該年僅盤查部分排放源，不完整總量為 {total} 公噸 CO₂e。", "It has only a partial sum, of {total} t CO₂e."
        )
    return Text("該年總排放量為 {total} 公噸 CO₂e。", "Its total is {total} t CO₂e.")


def standard(document: Document, compilation: Compilation, narrative: Narrative, basis: BasisTables) -> None:
    document.chapter(Text("盤查標準與基準年", "Standard and base year"))
    document.section(Text("盤查標準", "Standard"))
    document.say(
        Text(
            "本盤查的部門分類與計算方法，參照環境部《縣市層級溫室氣體排放量盤查作業指引》及 IPCC 國家溫室氣體清冊指南。{gpc}另依城市溫室氣體盤查議定書（GPC）的編號列示盤查結果。",
            "Sectors and methods are modelled on the Ministry of Environment's guideline for county inventories and on the IPCC's guidelines for national inventories. {gpc} lists the same emissions by the numbers of the Global Protocol for Community-Scale Inventories (GPC).",
        ).format(gpc=GPC)
    )
    document.section(Text("溫室氣體與全球暖化潛勢", "Gases and their warming potentials"))
    gases_and_potentials(document, basis)
    document.section(SECTIONS["base_year"])
    total = compilation.base.total if compilation.base else None
    sentences = Text("", " ").join(
        [
            Text("{us}以 {year}為基準年。", "The base year is {year}."),
            _base_total(compilation),
            Text(
                "日後如因盤查邊界、計算方法或排放係數變更，致基準年排放量變動超過 {threshold}%，應重新計算基準年排放量。",
                "It is due for recalculation when a change of boundary, method or factor moves it by more than {threshold}%.",
            ),
        ]
    )
    about = {"year": year_in_prose(compilation.base_year), "threshold": plain(compilation.threshold)}
    document.say(sentences.format(total=in_prose(total), us=ourselves(compilation), **about))
    narrative.write(document, "base_year")


def _exclusions(document: Document, basis: BasisTables) -> None:
    figures, table, coverage = basis.compilation.figures, basis.exclusions(), basis.compilation.coverage
    untouched = [figures.catalogue.sources[code] for code in unanswered(figures) if not _has_key(figures, code)]
    of_total = [source.label for code in coverage.missing for source in untouched if source.code == code]
    all_untouched, shown = len(of_total) == len(coverage.missing), listed(basis.compilation)
    lists = {
        Text("下列排放源尚未盤查：{names}。", "These sources have not been inventoried: {names}."): (
            [] if all_untouched else of_total
        ),
        Text(
            "不計入總排放量的項目中，另有下列各項尚未盤查：{names}。",
            "Outside the total, these have not been inventoried either: {names}.",
        ): [source.label for source in untouched if source.code not in coverage.missing],
        Text(
            "下列項目因資料不全而無法計算，未予計入：{names}。",
            "These entries cannot be calculated, and are left out: {names}.",
        ): [
            key.label
            for key, line in figures.lines.items()
            if line.entered and not line.displaced and figures.unfinished(line)
        ],
        Text("下列項目的資料有缺漏的月份或年度：{names}。", "These entries lack some months or years: {names}."): [
            key.label for key, line in shown.lines.items() if line.gaps and not shown.unfinished(line)
        ],
    }
    if not (coverage.missing or table.rows or any(lists.values())):
        return
    document.section(Text("未量化的排放源", "Exclusions"))
    if coverage.missing:
        document.say(
            _MISSING.format(
                n=len(coverage.missing),
                names=COMMA.join(missing_label(figures, coverage, code) for code in coverage.missing),
            ),
            all_untouched and Text("上述排放源尚未盤查。", "They have not been inventoried."),
        )
    if table.rows:
        sentence = Text(
            "以註記代號表示、未列排放量的排放源及其理由如{table}。",
            "{table} lists the sources that have a notation key in place of a figure, with the reasons.",
        )
        document.say(sentence.format(table=document.next_table), coverage.missing and _ROWS_ARE_ENTRIES)
        document.table(table)
    for sentence, names in lists.items():
        if names:
            document.say(sentence.format(names=COMMA.join(names)))


def _has_key(figures: Figures, source: str) -> bool:
    return any(line.notation for key, line in figures.lines.items() if key.source == source)


def _calculation(document: Document, compilation: Compilation) -> None:
    document.section(Text("活動數據與計算方式", "Activity data, and how to check a result"))
    earlier = earlier_year(compilation)
    beside = earlier and any(line.key.source != PUBLISHED for line, _tonnes in earlier.figures.by_line())
    document.say(
        _CALCULATION.format(formulas=FORMULAS, factors=FACTORS),
        earlier and beside and _BESIDE.format(year=year_in_prose(earlier.year)),
        earlier and beside and not earlier.approved and _NOT_APPROVED,
    )
    for item in _READING:
        document.say(item, style="item")


def methods(document: Document, narrative: Narrative, basis: BasisTables) -> None:
    document.chapter(Text("邊界與方法", "Boundary and methods"))
    document.section(SECTIONS["boundary"])
    narrative.write(document, "boundary")
    for scope in _SCOPES:
        document.say(scope, style="item")
    _exclusions(document, basis)
    if any(line.key.source != PUBLISHED for line, *_rest in basis.worked):
        _calculation(document, basis.compilation)
    assumptions(document, basis.compilation)
