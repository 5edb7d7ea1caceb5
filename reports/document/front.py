"""The chapters before the results: the county, the standard, and the methods."""

from factors.numbers import fixed, plain
from factors.text import Text
from inventory.compilation import Compilation
from inventory.methods.reported import REPORTED
from inventory.narrative.passages import SECTIONS
from reports.document.blocks import Document
from reports.document.estimated import assumptions
from reports.document.narrative import Narrative, in_prose, year_in_prose
from reports.tables.basis import Basis

_SCOPES = (
    Text(
        "範疇一：轄內直接排放，包括燃料燃燒、工業製程、農業及廢棄物處理。",
        "Scope 1: emitted inside the county, by burning fuel, industrial processes, farming and treating waste.",
    ),
    Text(
        "範疇二：轄內使用外購電力與蒸汽的間接排放。",
        "Scope 2: caused by purchased electricity and steam used in the county.",
    ),
    Text(
        "範疇三：發生於轄外的其他間接排放，另行列示，不計入總量。",
        "Scope 3: other indirect emissions outside the county. They are shown apart and are not in the total.",
    ),
)


def profile(document: Document, compilation: Compilation, narrative: Narrative) -> None:
    county = compilation.inventory.county.label
    document.chapter(Text("{county}概況", "About {county}").format(county=county))
    document.section(SECTIONS["purpose"])
    document.passage(narrative.text("purpose"))
    population, written = compilation.figures.statistics.get("population"), narrative.text("profile")
    if population or written:
        document.section(SECTIONS["profile"] if written else Text("人口", "Population"))
        document.passage(written)
    if population:
        sentence = Text("{county} {year}的人口為 {people} 人。", "In {year}, {county} had {people} inhabitants.")
        document.say(sentence.format(county=county, year=year_in_prose(compilation.year), people=fixed(population, 0)))


def _base_total(compilation: Compilation) -> Text:
    if compilation.base_left_out:
        return Text("該年的盤查於本報告送審時尚未核定。", "It was not approved when this report was submitted.")
    if not compilation.base or compilation.base.total is None:
        return Text("該年尚無排放量。", "It has no total yet.")
    return Text("該年總排放量為 {total} 公噸 CO₂e。", "Its total is {total} t CO₂e.")


def standard(document: Document, compilation: Compilation, narrative: Narrative, basis: Basis) -> None:
    document.chapter(Text("盤查標準與基準年", "Standard and base year"))
    document.section(Text("盤查標準", "Standard"))
    document.say(
        Text(
            "本盤查的部門分類與計算方法參照環境部《縣市層級溫室氣體排放量盤查作業指引》及 IPCC 國家溫室氣體清冊指南，實際採用的算式列於第三章。附錄另依城市溫室氣體盤查議定書（GPC）的編號列示。",
            "Sectors and methods are modelled on the Ministry of Environment's guideline for county inventories and on the IPCC's guidelines for national inventories. Chapter 3 gives the formulas that were used. The appendix lists the same emissions by the numbers of the Global Protocol for Community-Scale Inventories (GPC).",
        )
    )
    document.section(Text("溫室氣體與全球暖化潛勢", "Gases and their warming potentials"))
    document.say(
        Text(
            "盤查對象為二氧化碳（CO₂）、甲烷（CH₄）、氧化亞氮（N₂O）、氫氟碳化物（HFCs）、全氟碳化物（PFCs）、六氟化硫（SF₆）及三氟化氮（NF₃）。各氣體的質量乘以 IPCC {gwp} 的百年全球暖化潛勢（{table}），換算為二氧化碳當量（CO₂e）。",
            "The inventory is of carbon dioxide (CO₂), methane (CH₄), nitrous oxide (N₂O), hydrofluorocarbons (HFCs), perfluorocarbons (PFCs), sulphur hexafluoride (SF₆) and nitrogen trifluoride (NF₃). Each gas's mass times its 100-year potential in IPCC {gwp} ({table}) gives its carbon dioxide equivalent (CO₂e).",
        ).format(gwp=compilation.gwp, table=document.next_table)
    )
    document.table(basis.potentials())
    document.section(SECTIONS["base_year"])
    total = compilation.base.total if compilation.base else None
    sentences = Text("", " ").join(
        [
            Text("基準年為 {year}。", "The base year is {year}."),
            _base_total(compilation),
            Text(
                "邊界、方法或係數改變，使基準年排放量變動超過 {threshold}% 時，應重新計算基準年。",
                "It is due for recalculation when a change of boundary, method or factor moves it by more than {threshold}%.",
            ),
        ]
    )
    about = {"year": year_in_prose(compilation.base_year), "threshold": plain(compilation.threshold)}
    document.say(sentences.format(total=in_prose(total), **about))
    document.passage(narrative.text("base_year"))


def methods(document: Document, narrative: Narrative, basis: Basis) -> None:
    document.chapter(Text("邊界與方法", "Boundary and methods"))
    document.section(SECTIONS["boundary"])
    document.passage(narrative.text("boundary"))
    for scope in _SCOPES:
        document.say(scope, style="item")
    sections = (
        (
            Text("未量化的排放源", "Exclusions"),
            basis.exclusions(),
            Text(
                "{table} 列出以註記代號表示的排放源及其理由。",
                "{table} lists the sources that have a notation key in place of a figure, with the reasons.",
            ),
        ),
        (
            Text("活動數據來源", "Data sources"),
            basis.data_sources(),
            Text(
                "各排放源的計算方法與資料來源如{table}；等級的定義見第五章。",
                "{table} gives each source's method and where its data come from. Chapter 5 defines the tiers.",
            ),
        ),
        (
            Text("計算公式", "Formulas"),
            basis.formulas(),
            Text(
                "{table} 為本年度實際採用的算式，結果以公噸計。",
                "{table} gives the formulas used this year. Their results are in tonnes.",
            ),
        ),
        (
            Text("排放係數", "Factors"),
            basis.factors(numbered=True),
            Text(
                "採用的係數如{table}，方括號內為參考文獻的編號。",
                "{table} gives the factors used. Numbers in brackets refer to the references.",
            ),
        ),
    )
    for title, table, introduction in sections:
        if table.rows:
            document.section(title)
            document.say(introduction.format(table=document.next_table))
            document.table(table)
    if any(line.method == REPORTED for line, *_rest in basis.worked):
        document.say(
            Text(
                "直接採用申報或已公布排放量的項目，不經上述算式與係數。",
                "Entries that are taken as reported or as published use no formula and no factor.",
            ),
            style="note",
        )
    assumptions(document, basis.compilation)
