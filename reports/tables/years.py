"""One year against others, all under one GWP set."""

from collections.abc import Iterable

from basics.quantities.text import COMMA, Text
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.compilation.checks.rules.gwp_mismatch import mismatch
from inventory.core.engine.as_published import published_note
from inventory.core.engine.catalogue import TODAY, Catalogue
from inventory.core.engine.figures import Figures, add, change
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.estimate.caveats import notes_on_years
from inventory.core.methods.groups import FOREST
from inventory.records.summaries import Summary
from reports.tables.table import GROUP, SUM, YEAR, Cell, Column, Style, Table, explained
from reports.tables.totals import in_tonnes

NOT_RESTATED = Text(
    "下列年度全部或部分以其他 GWP 版本計算，未換算為 {gwp}：{years}。",
    "Stated wholly or partly in another GWP set, and not restated in {gwp}: {years}.",
)
_INCOMPLETE = Text("資料不完整的年度：{years}。", "Incomplete: {years}.")
_PARTIAL = Text("不完整總量：{years}。", "Partial sums: {years}.")


def _rate(now: float | None, then: float | None) -> Cell:
    """The change as a share. That of a removal is in words, since its sign would be read the wrong way round."""
    if now is None or then is None or then >= 0 or now == then:
        return Cell(change(now, then), Style.CHANGE)
    if now > 0:
        return Cell(str(Text("轉為淨排放", "Now a net source")))
    grown = Text("移除量增加 {share}", "Removals up {share}")
    shrunk = Text("移除量減少 {share}", "Removals down {share}")
    return Cell(str((grown if now < then else shrunk).format(share=Style.SHARE.format(abs(now / then - 1)))))


def base_year(compilation: Compilation) -> Table:
    figures, year = compilation.figures, compilation.base_year
    base = compilation.base or Figures((), {}, compilation.gwp)
    columns = [
        in_tonnes(Text("基準年 {year}", "Base year {year}").format(year=year_label(year))),
        in_tonnes(year_label(compilation.inventory.year)),
        in_tonnes(Text("增減量", "Difference")),
        Column(Text("增減率", "Change")),
    ]
    table = Table(Text("與基準年比較", "Comparison with the base year"), GROUP, columns)

    def row(label: object, *parts: Selection, weight: str = "") -> None:
        then, now = add(map(base.sum, parts)), add(map(figures.sum, parts))
        compared, selection = None if compilation.base_unlike else then, parts[0] if len(parts) == 1 else None
        cells = (explained(then, selection, year), explained(now, selection))
        difference = Cell(None if compared is None or now is None else now - compared)
        table.add(label, *cells, difference, _rate(now, compared), weight=weight)

    grouping = compilation.alongside(compilation.base_coverage)
    for head, label in grouping.labels.items():
        row(label, *grouping.selections(head))
    row(SUM, TOTAL, weight="total")
    row(Text("林業（不計入總量）", "Forest (apart from the total)"), Selection(FOREST))
    table.note(compilation.base_left_out, mismatch(base, year), compilation.base_gap, *grouping.notes)
    if not base.complete:
        table.note(Text("基準年的資料不完整。", "The base year is incomplete."))
    return table


def by_year(compilation: Compilation) -> dict[int, Summary]:
    return compilation.year_summaries


def _naming(note: Text, years: Iterable[int], **more: object) -> Text | None:
    named = COMMA.join(map(year_label, years))
    return note.format(years=named, **more) if named else None


def partial_note(years: dict[int, Summary]) -> Text | None:
    return _naming(_PARTIAL, (year for year, each in years.items() if each.partial))


def trend_notes(years: dict[int, Summary], gwp: str) -> list[str]:
    notes = (
        _naming(NOT_RESTATED, (year for year, each in years.items() if each.foreign_sets), gwp=gwp),
        _naming(_INCOMPLETE, (year for year, each in years.items() if not each.complete)),
        partial_note(years),
        published_note((year, each.publications) for year, each in years.items()),
        *notes_on_years({year: each.reliance for year, each in years.items() if each.reliance}),
    )
    return [str(note) for note in notes if note]


def trend(compilation: Compilation) -> Table:
    return trend_of(by_year(compilation), compilation.base_year, compilation.gwp, compilation.catalogue)


def trend_of(years: dict[int, Summary], base_year: int, gwp: str, catalogue: Catalogue = TODAY) -> Table:
    groups = [group for group in catalogue.groups if any(each.places.get(group) is not None for each in years.values())]
    columns = [
        *(in_tonnes(catalogue.places[group]) for group in groups),
        in_tonnes(SUM),
        Column(Text("較基準年增減", "Change from base year")),
    ]
    table = Table(Text("歷年排放量", "Emissions by year"), YEAR, columns, notes=trend_notes(years, gwp), slug="trend")
    base = years.get(base_year)
    for year, summary in years.items():
        cells = (explained(summary.places.get(group), Selection(group), year) for group in groups)
        moved = Cell(summary.change_from(base), Style.CHANGE)
        table.add(year_label(year), *cells, explained(summary.total, TOTAL, year), moved)
    return table


def per_person(compilation: Compilation) -> Table:
    columns = [in_tonnes(SUM), Column(Text("人口數", "Population")), in_tonnes(Text("人均排放", "Per person"))]
    table = Table(Text("人均排放量", "Emissions per person"), YEAR, columns)
    for year, summary in by_year(compilation).items():
        if summary.population is not None:
            total = explained(summary.total, TOTAL, year)
            table.add(
                year_label(year), total, Cell(summary.population, Style.WHOLE), Cell(summary.per_person, Style.GRADE)
            )
    table.notes = trend_notes(by_year(compilation), compilation.gwp)
    return table
