"""One year against others, all under one GWP set."""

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
from reports.tables.table import Cell, Column, Style, Table
from reports.tables.totals import in_tonnes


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
        Column(str(Text("增減率", "Change"))),
    ]
    table = Table(str(Text("與基準年比較", "Comparison with the base year")), str(Text("類別", "Group")), columns)

    def row(label: object, *parts: Selection, weight: str = "") -> None:
        then, now = add(map(base.sum, parts)), add(map(figures.sum, parts))
        compared, selection = None if compilation.base_unlike else then, parts[0] if len(parts) == 1 else None
        table.add(
            label,
            Cell(then, selection=None if then is None else selection, year=year),
            Cell(now, selection=None if now is None else selection),
            Cell(None if compared is None or now is None else now - compared),
            _rate(now, compared),
            weight=weight,
        )

    grouping = compilation.alongside(compilation.base_coverage)
    for head, label in grouping.labels.items():
        row(label, *grouping.selections(head))
    row(Text("合計", "Total"), TOTAL, weight="total")
    row(Text("林業（不計入總量）", "Forest (apart from the total)"), Selection(FOREST))
    notes = (compilation.base_left_out, mismatch(base, year), compilation.base_gap, *grouping.notes)
    table.notes += [str(note) for note in notes if note]
    if not base.complete:
        table.notes.append(str(Text("基準年的資料不完整。", "The base year is incomplete.")))
    return table


def by_year(compilation: Compilation) -> dict[int, Summary]:
    return compilation.year_summaries


def partial_note(years: dict[int, Summary]) -> Text | None:
    partial = [year_label(year) for year, summary in years.items() if summary.partial]
    return (
        Text("不完整總量：{years}。", "Partial sums: {years}.").format(years=COMMA.join(partial)) if partial else None
    )


def trend_notes(years: dict[int, Summary], gwp: str) -> list[str]:
    notes = []
    if foreign := [year_label(year) for year, summary in years.items() if summary.foreign_sets]:
        note = Text(
            "下列年度全部或部分以其他 GWP 版本計算，未換算為 {gwp}：{years}。",
            "Stated wholly or partly in another GWP set, and not restated in {gwp}: {years}.",
        )
        notes.append(str(note.format(gwp=gwp, years=COMMA.join(foreign))))
    if incomplete := [year_label(year) for year, summary in years.items() if not summary.complete]:
        notes.append(
            str(Text("資料不完整的年度：{years}。", "Incomplete: {years}.").format(years=COMMA.join(incomplete)))
        )
    if partial := partial_note(years):
        notes.append(str(partial))
    if published := published_note((year, each.publications) for year, each in years.items()):
        notes.append(str(published))
    notes += map(str, notes_on_years({year: each.reliance for year, each in years.items() if each.reliance}))
    return notes


def trend(compilation: Compilation) -> Table:
    return trend_of(by_year(compilation), compilation.base_year, compilation.gwp, compilation.catalogue)


def trend_of(years: dict[int, Summary], base_year: int, gwp: str, catalogue: Catalogue = TODAY) -> Table:
    groups = [group for group in catalogue.groups if any(each.places.get(group) is not None for each in years.values())]
    columns = [
        *(in_tonnes(catalogue.places[group]) for group in groups),
        in_tonnes(Text("合計", "Total")),
        Column(str(Text("較基準年增減", "Change from base year"))),
    ]
    table = Table(
        str(Text("歷年排放量", "Emissions by year")),
        str(Text("年度", "Year")),
        columns,
        notes=trend_notes(years, gwp),
        slug="trend",
    )
    base = years.get(base_year)
    for year, summary in years.items():
        figures = [*((summary.places.get(group), Selection(group)) for group in groups), (summary.total, TOTAL)]
        table.add(
            year_label(year),
            *(Cell(value, selection=None if value is None else part, year=year) for value, part in figures),
            Cell(summary.change_from(base), Style.CHANGE),
        )
    return table


def per_person(compilation: Compilation) -> Table:
    columns = [
        in_tonnes(Text("合計", "Total")),
        Column(str(Text("人口數", "Population"))),
        in_tonnes(Text("人均排放", "Per person")),
    ]
    table = Table(str(Text("人均排放量", "Emissions per person")), str(Text("年度", "Year")), columns)
    for year, summary in by_year(compilation).items():
        if summary.population is not None:
            total = Cell(summary.total, selection=None if summary.total is None else TOTAL, year=year)
            table.add(
                year_label(year), total, Cell(summary.population, Style.WHOLE), Cell(summary.per_person, Style.GRADE)
            )
    table.notes = trend_notes(by_year(compilation), compilation.gwp)
    return table
