"""Targets, the gap to them, and the measures meant to close it."""

from collections.abc import Callable
from typing import Any

from basics.quantities.text import NOTHING, Text, quoted
from basics.quantities.years import ROC_OFFSET, year_label
from inventory.compilation import Compilation
from inventory.compilation.plan.county_plan import CountyPlan
from inventory.core.analysis.targets import NATIONAL, NATIONAL_BASE_YEAR, NATIONAL_MARGINS, level, path
from inventory.core.engine.decay import HORIZON
from inventory.core.engine.figures import add, ratio
from inventory.core.projection.six_sectors import sector_rank
from inventory.models import Measure
from inventory.records.plan_fields import MEASURE_FIELDS, TARGET_FIELDS, marked_name
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.totals import in_tonnes
from reports.tables.years import by_year, partial_note

_LEVEL, _GAP = Text("目標排放量", "Target level"), Text("尚須減量", "Gap")
_PAST = Text("未列入計算：目標年須在基準年之後", "Not used: its year is not after the base year")
_COUNTED_AS_PROJECTED = Text(
    "依排放源計算的措施，則計入其在目標年的情境推估減量（自本年度起算，非盤查結果）。電力係數下降的效果不在其中。",
    "A measure that is tied to sources counts with its tonnes in the target year, projected from this year. They are a projection, not an inventory, and leave out what the cleaner grid takes off.",
)
_PROJECTED = Text(
    "標示 * 者依排放源計算，其預期年減量為結束年的情境推估值（自本年度起算，非盤查結果）；與其他措施重疊的減量已按比例分攤。",
    "A measure marked * is tied to sources. Its expected reduction is that of its last year, projected from this year with overlaps shared out. It is a projection, not an inventory.",
)
_HELD = Text(
    "推估只到 {end}；更晚的目標年，假設依排放源計算的措施維持該年的減量。",
    "The projection ends in {end}. For a later target, the measures that are tied to sources are assumed to hold that year's tonnes.",
)
_NOT_COUNTED = Text(
    "有 {n} 項依排放源計算的措施無法自本年度推估，未計入措施預計再減量；原因見「減量措施」表的說明。",
    "Measures that are tied to sources, cannot be projected from this year and are not counted: {n}. The table of measures says why.",
)
_UNPROJECTED = Text("{name}未列預期年減量：{why}", "{name} has no expected reduction: {why}")
LEFT_OUT = Text("（未納入計畫）", " (not in the plan)")
_NOT_SUMMED = Text("未納入計畫的措施不計入合計。", "A measure that is not in the plan is not in the sums.")
MADE_UP = Text(
    "標示「示例」的措施，其內容與數值皆為虛構，僅供說明操作。",
    "The measures marked as illustrations are made up, with all their figures, to show how this works.",
)


class Progress:
    """This year's total against the county's targets, and against the nation's for reference."""

    def __init__(self, compilation: Compilation, plan: CountyPlan | None = None) -> None:
        self.compilation, self.plan, self.total = compilation, plan or compilation.plan, compilation.figures.total
        self.years = by_year(compilation)
        self.actual = {year: each.total for year, each in self.years.items() if each.total is not None}
        self.base, self.national_base = self.actual.get(compilation.base_year), self.actual.get(NATIONAL_BASE_YEAR)
        self.path = path(compilation.base_year, self.base, self.plan.reductions) if self.base else {}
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
        return [str(note) for note in (self.unlike(since), partial_note(partial)) if note]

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

    def targets(self) -> Table:
        columns = [
            Column(str(Text("較基準年減量", "Reduction"))),
            *map(in_tonnes, (_LEVEL, _GAP, Text("措施預計再減量", "Still expected of measures"))),
            Column(str(Text("措施減量占缺口比率", "Share of the gap covered"))),
            Column(str(TARGET_FIELDS["basis"]), numeric=False),
        ]
        title = Text("減量目標（基準年 {year}）", "Targets against {year}").format(
            year=year_label(self.compilation.base_year)
        )
        table = Table(str(title), str(TARGET_FIELDS["year"]), columns, slug="targets")
        for target in self.plan.targets:
            year, stated = target["year"], Cell(target["reduction"] / 100, Style.SHARE)
            if year <= self.compilation.base_year:
                table.add(year_label(year), stated, *[Cell(None)] * 4, Cell(str(_PAST)))
                continue
            aim, expected = self.path.get(year), self.plan.still_expected(year)
            gap = self.above(aim)
            covered = ratio(expected, gap) if gap and gap > 0 else None
            cells = (Cell(each, Style.WHOLE) for each in (aim, gap, expected))
            table.add(year_label(year), stated, *cells, Cell(covered, Style.SHARE), Cell(target["basis"]))
        note = Text(
            "尚須減量為本年度總量減去目標排放量，負值表示已低於目標。措施預計再減量為目標年以前完成、規劃中或執行中的措施，其預期減量扣除已達成者；假設已達成的減量已反映於盤查。",
            "The gap is this year's total less the target level; a negative one is already met. Measures count if they are planned or under way and end by the target year, less what they have achieved, which is assumed to show in the inventory.",
        )
        table.notes += [str(note), *([str(_COUNTED_AS_PROJECTED)] if self.plan.projects else ())]
        if self.plan.projects and any(year > HORIZON for year in self.plan.reductions):
            table.notes.append(str(_HELD.format(end=year_label(HORIZON))))
        uncounted = sum("unprojected" in each and "projected" not in each for each in self.plan.measures)
        if uncounted and self.plan.targets:
            table.notes.append(str(_NOT_COUNTED.format(n=uncounted)))
        table.notes += self.cautions(self.compilation.base_year)
        return table

    def national(self) -> Table:
        columns = [Column(str(Text("較 2005 年減量", "Reduction from 2005")))]
        columns += map(in_tonnes, (_LEVEL, _GAP) if self.national_base else ())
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
    for each in by_sector:
        if why := each.get("unprojected"):
            table.notes.append(str(_UNPROJECTED.format(name=quoted(each["name"]), why=Text(*why))))
    return table
