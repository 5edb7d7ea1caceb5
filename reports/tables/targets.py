"""Targets, the gap to them, and the measures meant to close it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from basics.quantities.numbers import plain
from basics.quantities.text import NOTHING, Text, quoted
from basics.quantities.years import ROC_OFFSET, runs_label, year_label
from inventory.compilation import Compilation
from inventory.compilation.plan.county_plan import CountyPlan
from inventory.core.analysis.targets import (
    DISTANCE,
    GAP,
    GAP_AT_PRESENT_GRID,
    GRID,
    GROWTH,
    MEASURES,
    NATIONAL,
    NATIONAL_BASE_YEAR,
    NATIONAL_MARGINS,
    Bridge,
    bridges_of,
    level,
    path,
    verdict_of,
)
from inventory.core.engine.decay import HORIZON
from inventory.core.engine.figures import add
from inventory.core.estimate.caveats import notes_on_years
from inventory.core.projection.six_sectors import sector_rank
from inventory.models import Measure
from inventory.records.plan_fields import MEASURE_FIELDS, TARGET_FIELDS, marked_name
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.totals import in_tonnes
from reports.tables.years import by_year, partial_note

_LEVEL = Text("目標排放量", "Target level")
_PAST = Text(
    "{year}的目標未列入計算：目標年須在基準年之後。",
    "The target for {year} is not used: its year is not after the base year.",
)
_BASIS = Text("{year} 目標的依據或說明：{basis}。", "On the target for {year}: {basis}.")
_BRIDGE = Text(
    "推估差距＝目前與目標的距離＋活動量成長－電力係數下降－地方的措施；負值表示低於目標。活動量成長含掩埋場排放的自然增減。以上為情境推估，非盤查結果。",
    "The projected gap is today's distance plus growth, less the cleaner grid and the measures; a negative one is below the target. Growth includes what landfills gain or lose. It is a projection, not an inventory.",
)
_FACTOR = Text("假設的電力排碳係數（公斤 CO₂e/度）", "Assumed grid factor (kg CO₂e/kWh)")
_FACTOR_FROM = Text("{years} 的電力排碳係數依據：{source}。", "The grid factor of {years} rests on: {source}.")
NOT_PROJECTED = Text(
    "能否達成目標，由最近一個完整的年度推估，見減量路徑。",
    "Whether a target will be met is projected from the latest whole year, in the county's pathway.",
)
_AS_FROZEN = Text(
    "此版本送審時未推估成長與電力係數，措施為當時預計的減量。",
    "When this version was submitted, growth and the grid were not projected. The measures' tonnes are those expected then.",
)
_ACHIEVED_IN = Text(
    "已達成年減量為主辦機關填報的 {year}成果。",
    "The achieved reductions are those that the lead agencies report for {year}.",
)
_PROJECTED = Text(
    "標示 * 者依排放源計算，其預期年減量為結束年的情境推估值（自本年度起算，非盤查結果）；與其他措施重疊的減量已按比例分攤。",
    "A measure marked * is tied to sources. Its expected reduction is that of its last year, projected from this year with overlaps shared out. It is a projection, not an inventory.",
)
_UNPROJECTED = Text("{name}未列預期年減量：{why}", "{name} has no expected reduction: {why}")
LEFT_OUT = Text("（未納入計畫）", " (not in the plan)")
_NOT_SUMMED = Text("未納入計畫的措施不計入合計。", "A measure that is not in the plan is not in the sums.")
MADE_UP = Text(
    "標示「示例」的措施，其內容與數值皆為虛構，僅供說明操作。",
    "The measures marked as illustrations are made up, with all their figures, to show how this works.",
)


def bridge_table(
    bridges: Sequence[Bridge], start: int, base_year: int, explain: Callable[[str, int], str] = lambda figure, year: ""
) -> Table:
    """The steps from the start year's total to each target. `explain` gives the address of a figure's explanation."""
    title = Text(
        "由 {start} 到各目標年（基準年 {base}，公噸 CO₂e）", "From {start} to the targets, against {base} (t CO₂e)"
    )
    columns = [Column(str(year_label(each.year))) for each in bridges]
    table = Table(
        str(title.format(start=year_label(start), base=year_label(base_year))),
        str(Text("項目", "Item")),
        columns,
        slug="targets",
    )

    def row(label: Text, values: list[float | None], figure: str = "", weight: str = "") -> None:
        urls = (explain(figure, each.year) if figure and each.steps else "" for each in bridges)
        if any(value is not None for value in values):
            table.add(
                label,
                *(
                    Cell(value, Style.WHOLE, url="" if value is None else url)
                    for value, url in zip(values, urls, strict=True)
                ),
                weight=weight,
            )

    if not bridges:
        return table
    steps = [each.steps if each.gap is not None else None for each in bridges]
    more, less = Text("加：{what}", "Plus: {what}"), Text("減：{what}", "Less: {what}")
    table.add(
        Text("較基準年減量", "Reduction from the base year"),
        *(Cell(each.reduction / 100, Style.SHARE) for each in bridges),
    )
    row(Text("{year} 排放量", "Emissions in {year}").format(year=year_label(start)), [each.today for each in bridges])
    row(_LEVEL, [each.level for each in bridges], "target")
    row(DISTANCE, [each.distance for each in bridges], weight="subtotal")
    row(more.format(what=GROWTH), [each and each.growth for each in steps], "baseline")
    row(less.format(what=GRID), [each and each.grid for each in steps], "grid")
    row(less.format(what=MEASURES), [each and each.measures for each in steps], "total")
    row(GAP, [each.gap for each in bridges], "total", "total")
    row(GAP_AT_PRESENT_GRID, [each.gap_at_present_grid for each in bridges])
    if verdict_of(bridges):
        factors = [each and each.factor for each in steps]
        if any(factors):
            table.add(_FACTOR, *(Cell(each and plain(round(each, 3))) for each in factors))
        by_source = defaultdict(list)
        for bridge in bridges:
            if bridge.steps and bridge.steps.factor:
                by_source[bridge.steps.source].append(bridge.year)
        sources = (_FACTOR_FROM.format(years=runs_label(years), source=source) for source, years in by_source.items())
        table.notes += [str(_BRIDGE), *map(str, sources)]
    return table


def target_notes(targets: Iterable[Mapping[str, Any]], base_year: int) -> Iterator[str]:
    """Where each target is laid down, and which are not used."""
    by_basis: dict[str, list[int]] = {}
    for each in targets:
        if each["year"] <= base_year:
            yield str(_PAST.format(year=year_label(each["year"])))
        elif basis := each["basis"].rstrip("。."):
            by_basis.setdefault(basis, []).append(each["year"])
    for basis, years in by_basis.items():
        yield str(_BASIS.format(year=runs_label(years), basis=basis))


class Progress:
    """This year's total against the county's targets, and against the nation's for reference."""

    def __init__(self, compilation: Compilation, reductions: dict[int, float] | None = None) -> None:
        """`reductions` are today's targets, for a page that draws them in place of those that a submission froze."""
        self.reductions = compilation.reductions if reductions is None else reductions
        self.compilation, self.total = compilation, compilation.figures.total
        self.years = by_year(compilation)
        self.actual = {year: each.total for year, each in self.years.items() if each.total is not None}
        self.base, self.national_base = self.actual.get(compilation.base_year), self.actual.get(NATIONAL_BASE_YEAR)
        self.path = path(compilation.base_year, self.base, self.reductions) if self.base else {}
        self.national_path = path(NATIONAL_BASE_YEAR, self.national_base, NATIONAL) if self.national_base else {}

    def unlike(self, since: int) -> Text | None:
        """Says so where this year and that one cover different sources."""
        own, other = self.years[self.compilation.year], self.years.get(since)
        if not other or None in (own.total, other.total) or own.compares_with(other):
            return None
        return Text(
            "本年度與 {year} 涵蓋的排放源不同，因此不列出與目標的差距。",
            "This year and {year} do not cover the same sources, so no gap to the targets is stated.",
        ).format(year=year_label(since))

    def above(self, aim: float | None, since: int | None = None) -> float | None:
        """This year's total less a level that is set against the year `since`, by default the base year."""
        if aim is None or self.total is None or self.unlike(since or self.compilation.base_year):
            return None
        return self.total - aim

    def cautions(self, since: int) -> list[str]:
        """The notes for a table of levels that are set against that year."""
        partial = {year: each for year, each in self.years.items() if year in (since, self.compilation.year)}
        estimated = notes_on_years({year: each.reliance for year, each in partial.items() if each.reliance})
        return [str(note) for note in (self.unlike(since), partial_note(partial), *estimated) if note]

    @property
    def no_national_base(self) -> Text | None:
        if self.national_base:
            return None
        if self.compilation.publishing:
            return Text(
                "國家目標以 2005 年為基準。因尚無已核定的 2005 年盤查結果，未換算為排放量。",
                "The nation's targets are set against 2005. The county has no approved inventory of 2005, so they are not turned into tonnes.",
            )
        return Text(
            "國家目標以 2005 年為基準。因尚無 2005 年的盤查結果，未換算為排放量。",
            "The nation's targets are set against 2005. The county has no inventory of 2005, so they are not turned into tonnes.",
        )

    def bridges(self, *, projected: bool = True) -> list[Bridge]:
        """Without `projected` they have only today's distance, which is quick."""
        own = self.compilation
        today = None if self.unlike(own.base_year) else self.total
        return bridges_of(
            own.base_year, self.base, today, self.reductions, own.plan.steps if projected and not own.partial else {}
        )

    def targets(self) -> Table:
        own, bridges = self.compilation, self.bridges()
        table = bridge_table(bridges, own.year, own.base_year)
        if bridges and own.plan.outlook is None:
            table.add(MEASURES, *(Cell(own.plan.still_expected(each.year), Style.WHOLE) for each in bridges))
            table.notes.append(str(_AS_FROZEN))
        if bridges and own.plan.outlook == {}:
            table.notes.append(str(NOT_PROJECTED))
        if any(each.year > HORIZON for each in bridges):
            table.notes.append(
                str(Text("推估只到 {end}。", "The projection ends in {end}.").format(end=year_label(HORIZON)))
            )
        table.notes += [*target_notes(own.plan.targets, own.base_year), *self.cautions(own.base_year)]
        return table

    def national(self) -> Table:
        columns = [Column(str(Text("較 2005 年減量", "Reduction from 2005")))]
        columns += map(in_tonnes, (_LEVEL, DISTANCE) if self.national_base else ())
        title = Text("國家目標（供參考）", "The nation's targets, for reference")
        table = Table(str(title), str(TARGET_FIELDS["year"]), columns, slug="national-targets")
        for year, reduction in NATIONAL.items():
            stated = (
                f"{reduction:g} ± {NATIONAL_MARGINS[year]}%"
                if year in NATIONAL_MARGINS
                else str(Text("淨零", "Net zero"))
            )
            aims = [level(self.national_base, reduction)] if self.national_base else []
            gaps = [self.above(aim, NATIONAL_BASE_YEAR) for aim in aims]
            table.add(year_label(year), Cell(stated), *(Cell(each, Style.WHOLE) for each in (*aims, *gaps)))
        applied = Text(
            "將國家的減量比例套用於 2005 年的總排放量，未計林業移除；僅供參考，並非地方自訂的目標。",
            "The nation's percentages are applied to the county's total of 2005, without the forest. They are not the county's targets.",
        )
        table.notes.append(str(self.no_national_base or applied))
        if self.national_base:
            table.notes += self.cautions(NATIONAL_BASE_YEAR)
        return table


def _name(measure: dict[str, Any]) -> Text:
    name = marked_name(measure["name"], measure.get("illustration", False))
    return NOTHING.join([name, LEFT_OUT if measure.get("left_out") else "", " *" if "does" in measure else ""])


def agencies(lead: str, others: str) -> str:
    """The lead agency with the co-agencies in brackets, as county plans print them."""
    return str(Text("{lead}（{others}）", "{lead} ({others})").format(lead=lead, others=others)) if others else lead


def measures(plan: CountyPlan, url: Callable[[int], str] = lambda pk: "") -> Table:
    amounts = ("central_budget", "county_budget", "expected", "achieved")
    with_others = any(each.get("co_agencies") for each in plan.measures)
    who = Text("主（協）辦機關", "Lead agency (co-agencies)") if with_others else MEASURE_FIELDS["agency"]
    words = (who, Text("期程", "Period"), MEASURE_FIELDS["status"])
    columns = [
        *(Column(str(head), numeric=False) for head in words),
        *(Column(str(MEASURE_FIELDS[name])) for name in amounts),
    ]
    table = Table(str(Text("減量措施", "Measures")), str(MEASURE_FIELDS["name"]), columns, slug="measures")
    offset = 0 if Text.english() else ROC_OFFSET

    def summed(label: object, rows: list[dict[str, float | None]], weight: str) -> None:
        table.add(
            label,
            *[Cell()] * len(words),
            *(Cell(add(each[name] for each in rows if not each.get("left_out")), Style.WHOLE) for name in amounts),
            weight=weight,
        )

    by_sector = sorted(plan.measures, key=lambda each: sector_rank(each.get("sector", "")))
    for area in dict.fromkeys(each["area"] for each in by_sector):
        summed(area, rows := [each for each in plan.measures if each["area"] == area], "subtotal")
        for each in rows:
            years = [str(each[end] - offset) if each[end] else "" for end in ("first_year", "last_year")]
            status = Cell(str(Measure.Status(each["status"]).label))
            figures = (Cell(each[name], Style.WHOLE) for name in amounts)
            agency = Cell(agencies(each["agency"], each.get("co_agencies", "")))
            period = Cell("–".join(dict.fromkeys(years)))
            table.add(_name(each), agency, period, status, *figures, depth=1, url=url(each["id"]))
    if plan.measures:
        summed(Text("合計", "Total"), plan.measures, "total")
    notes = {"does": _PROJECTED, "left_out": _NOT_SUMMED, "illustration": MADE_UP}
    table.notes += (str(note) for key, note in notes.items() if any(each.get(key) for each in plan.measures))
    dated = {each["achieved_in"] for each in plan.measures if "achieved_in" in each and each["achieved"] is not None}
    table.notes += (str(_ACHIEVED_IN.format(year=year_label(year))) for year in dated)
    for each in by_sector:
        if why := each.get("unprojected"):
            table.notes.append(str(_UNPROJECTED.format(name=quoted(each["name"]), why=Text(*why))))
    return table
