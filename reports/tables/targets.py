"""Targets, the gap to them, and the measures meant to close it."""

from collections.abc import Callable

from factors.text import Text
from factors.years import ROC_OFFSET, year_label
from inventory.analysis.targets import NATIONAL, NATIONAL_BASE_YEAR, NATIONAL_MARGINS, level, path
from inventory.compilation import Compilation
from inventory.engine.figures import add, ratio
from inventory.models import Measure
from inventory.pathways.county_plan import MEASURE_FIELDS, TARGET_FIELDS, CountyPlan
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.totals import in_tonnes
from reports.tables.years import by_year, partial_note

_LEVEL, _GAP = Text("目標排放量", "Target level"), Text("尚須減量", "Gap")
_PAST = Text("不晚於基準年", "Not after the base year")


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
                "國家目標以 2005 年為基準。本縣市沒有已核定的 2005 年盤查，因此不換算為排放量。",
                "The nation's targets are set against 2005. The county has no approved inventory of 2005, so they are not turned into tonnes.",
            )
        return Text(
            "國家目標以 2005 年為基準。本縣市沒有 2005 年的盤查，因此不換算為排放量。",
            "The nation's targets are set against 2005. The county has no inventory of 2005, so they are not turned into tonnes.",
        )

    def targets(self) -> Table:
        columns = [
            Column(str(Text("較基準年減量", "Reduction"))),
            *map(in_tonnes, (_LEVEL, _GAP, Text("措施尚可減量", "Still expected of measures"))),
            Column(str(Text("措施可彌補", "Share of the gap covered"))),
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
            "尚須減量為本年度總量減去目標排放量，負值表示已低於目標。措施尚可減量為目標年以前完成、規劃中或執行中的措施，其預期減量扣除已達成者；假設已達成的減量已反映於盤查。",
            "The gap is this year's total less the target level; a negative one is already met. Measures count if they are planned or under way and end by the target year, less what they have achieved, which is assumed to show in the inventory.",
        )
        table.notes += [str(note), *self.cautions(self.compilation.base_year)]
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
            "將國家的減量比例套用於本縣市 2005 年的總量，未計林業移除；這不是本縣市的目標。",
            "The nation's percentages are applied to the county's total of 2005, without the forest. They are not the county's targets.",
        )
        table.notes.append(str(self.no_national_base or applied))
        if self.national_base:
            table.notes += self.cautions(NATIONAL_BASE_YEAR)
        return table


def measures(plan: CountyPlan, url: Callable[[int], str] = lambda pk: "") -> Table:
    amounts = ("central_budget", "county_budget", "expected", "achieved")
    words = (MEASURE_FIELDS["agency"], Text("期程", "Period"), MEASURE_FIELDS["status"])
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
            *(Cell(add(each[name] for each in rows), Style.WHOLE) for name in amounts),
            weight=weight,
        )

    for area in dict.fromkeys(each["area"] for each in plan.measures):
        summed(area, rows := [each for each in plan.measures if each["area"] == area], "subtotal")
        for each in rows:
            years = [str(each[end] - offset) if each[end] else "" for end in ("first_year", "last_year")]
            status = Cell(str(Measure.Status(each["status"]).label), url=url(each["id"]))
            figures = (Cell(each[name], Style.WHOLE) for name in amounts)
            table.add(
                each["name"], Cell(each["agency"]), Cell("–".join(dict.fromkeys(years))), status, *figures, depth=1
            )
    if plan.measures:
        summed(Text("合計", "Total"), plan.measures, "total")
    return table
