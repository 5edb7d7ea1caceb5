"""溫室氣體減量執行方案成果報告, in the three chapters that the Act's rules require."""

from basics.quantities.numbers import fixed
from basics.quantities.text import COMMA, NOTHING, SEMICOLON, Text
from inventory.compilation.checks.rules.gwp_mismatch import mismatch
from inventory.core.analysis.targets import COUNTY_PATH, against_the_path, verdict_of
from plans.documents import parts
from plans.documents import progress_tables as tables
from plans.documents.progress_tables import Tally, tally
from plans.documents.source_data import SourceData
from reports.document.blocks import Document
from reports.document.narrative import share_in_prose, year_in_prose


def _outcomes(sums: Tally) -> Text:
    said = {
        Text("{n} 項達成年度目標", "{n} met the year's target"): sums.met,
        Text("{n} 項未達年度目標", "{n} missed the year's target"): sums.missed,
        Text(
            "{n} 項因未訂目標或尚未填報而無法評量", "{n} could not be judged for lack of a target or a result"
        ): sums.unjudged,
    }
    outcomes = COMMA.join(words.format(n=count) for words, count in said.items() if count)
    waiting = Text("另有 {n} 項尚未開始", "{n} more had not begun").format(n=sums.waiting)
    among = Text("，其中 {outcomes}", ", of which {outcomes}").format(outcomes=outcomes)
    return SEMICOLON.join(
        [
            NOTHING.join([Text(f"{sums.measures} 項", str(sums.measures)), among if outcomes else ""]),
            waiting if sums.waiting else "",
        ]
    )


def _money(sums: Tally) -> Text:
    said = [
        sums.budget is not None
        and Text("預算數為{money}", "the budget was {money}").format(money=parts.money(sums.budget)),
        sums.spending is not None
        and Text("執行數為{money}", "{money} was spent").format(money=parts.money(sums.spending)),
    ]
    if sums.paired_rate is not None:
        rate = Text("執行率 {rate}", "which is {rate}")
        if sums.uneven:
            rate = Text(
                "其中兩者皆已填報的措施，預算數為{budget}，執行數為{spending}，執行率 {rate}",
                "and the measures that report both spent {spending} of {budget}, which is {rate}",
            )
        paired = {"budget": parts.money(sums.paired_budget or 0), "spending": parts.money(sums.paired_spending or 0)}
        said.append(rate.format(rate=share_in_prose(sums.paired_rate), **paired))
    if not any(said):
        return Text("各措施尚未填報經費。", "No measure has reported its money.")
    return Text("全年{said}。", "For the year, {said}.").format(said=Text("，", ", ").join(filter(None, said)))


def _key_figures(document: Document, sums: Tally) -> None:
    count = Text("項", "")
    figures: list[tuple[object, object, object]] = [(Text("推動的措施", "Measures"), sums.measures, count)]
    if sums.met or sums.missed:
        figures.append((Text("達成年度目標", "Met their targets"), sums.met, count))
    if sums.spending is not None:
        figures.append((Text("經費執行數", "Spent"), fixed(sums.spending, 0), Text("千元", "NT$1,000")))
    if sums.rate is not None:
        figures.append((Text("經費執行率", "Share of the budget spent"), share_in_prose(sums.rate), ""))
    document.key_figures(figures)


def _summary(document: Document, basis: SourceData) -> None:
    parts.chapter(document, basis, "summary")
    sums, about = tally(basis.rows), {"county": basis.county.label, "year": year_in_prose(basis.stored.year)}
    if basis.rows:
        _key_figures(document, sums)
        said = Text(
            "{county} {year}的減量措施共推動 {outcomes}。",
            "{county}'s measures under way in {year} numbered {outcomes}.",
        )
        document.say(said.format(outcomes=_outcomes(sums), **about), _money(sums))
        if left_out := sum(each.left_out for each in basis.measures):
            unplanned = Text(
                "其中 {n} 項標示「未納入計畫」：因已填報成果而列入本報告的統計，但不在排放量的推估之內。",
                "Measures marked “not in the plan”: {n}. They reported results and count in this report's sums, but not in the projection.",
            )
            document.say(unplanned.format(n=left_out), style="note")
    else:
        document.say(
            Text("{county} {year}沒有列管的減量措施。", "{county} lists no measure for {year}.").format(**about)
        )
    document.say(parts.total_in_words(basis))
    if (compilation := basis.compilation) and compilation.change is not None:
        document.say(mismatch(compilation.base, compilation.base_year), style="note")
    parts.officers_text(document, basis, "summary")
    parts.illustrations(document, basis)


def _results(document: Document, basis: SourceData) -> None:
    parts.chapter(document, basis, "results")
    parts.officers_text(document, basis, "results")
    if not basis.rows:
        document.say(Text("本年度沒有列管的減量措施。", "No measure is listed for this year."))
        return
    document.say(
        Text("各部門的執行成果彙整如{table}。", "{table} sums up each sector.").format(table=document.next_table)
    )
    document.table(tables.overview(basis.rows))
    for code, rows in tables.by_sector(basis.rows).items():
        document.section(parts.sector_heading(code))
        said = Text(
            "本部門共推動 {outcomes}（{table}）。",
            "This sector's measures under way numbered {outcomes} ({table}).",
        )
        document.say(said.format(outcomes=_outcomes(tally(rows)), table=document.next_table))
        document.table(tables.of_sector(code, rows))
        for row in (each for each in rows if each.remark):
            document.say(NOTHING.join([parts.name_of(row.measure), Text("：", ": "), row.remark]), style="item")
    document.section(Text("經費執行情形", "Budgets and spending"))
    table = tables.spending(basis.rows)
    each = Text("各措施的經費如{table}。", "{table} gives each measure's.").format(table=document.next_table)
    document.say(_money(tally(basis.rows)), table.rows and each)
    document.table(table)
    if (achieved := tables.achieved(basis.rows)).rows:
        document.section(Text("減量成效", "Reductions"))
        document.table(achieved)


def _against_the_path(basis: SourceData) -> Text:
    pathway, compilation = basis.pathway, basis.compilation
    if not (
        pathway and compilation and compilation.year in pathway.path and compilation.year > pathway.start.base_year
    ):
        return NOTHING
    aim = pathway.path[compilation.year]
    standing = against_the_path(compilation.year, pathway.actual[compilation.year] - aim, COUNTY_PATH)
    return Text(
        "依基準年至目標年的直線路徑，該年的排放量應降至 {aim}；{standing}。",
        "The straight path from the base year to the targets allows {aim} in that year. {standing}.",
    ).format(aim=parts.in_round(aim), standing=standing)


def _review(document: Document, basis: SourceData) -> None:
    parts.chapter(document, basis, "review")
    document.section(Text("溫室氣體排放現況", "Emissions"))
    parts.emissions(document, basis)
    document.say(_against_the_path(basis))
    if basis.outlook and verdict_of(basis.outlook.bridges):
        document.section(Text("減量目標達成情形的推估", "The projected way to the targets"))
        parts.projection(document, basis.outlook)
    document.section(Text("檢討與改善", "Review, and what will be done"))
    sums = tally(basis.rows)
    if sums.missed:
        said = Text(
            "本年度有 {n} 項措施未達目標，如{table}。", "Measures that missed the year's target: {n} ({table})."
        )
        document.say(said.format(n=sums.missed, table=document.next_table))
        document.table(tables.shortfalls(basis.rows))
    elif sums.met:
        document.say(Text("可評量的措施皆已達成年度目標。", "Every measure that can be judged met the year's target."))
    parts.officers_text(document, basis, "review")


def write_progress(document: Document, basis: SourceData) -> None:
    for write in (_summary, _results, _review):
        write(document, basis)
