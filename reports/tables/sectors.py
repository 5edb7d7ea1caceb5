"""One table a sector, down to its lines."""

from basics.quantities.text import DOT, Text
from inventory.compilation import Compilation
from inventory.core.engine.figures import add
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection
from inventory.core.estimate.overlay import OTHER_SITES
from inventory.core.methods.declaration import CO2_PER_C
from inventory.core.methods.groups import FOREST
from inventory.core.methods.other import PUBLISHED
from reports.confidential import listed
from reports.tables.table import EMISSIONS, SOURCE, SUM, Cell, Column, Style, Table, line_cell, share, tonnes
from reports.tables.totals import in_tonnes, present


def _label(line: Line, category: str, sites_named: bool) -> object:
    """A line's label, without the source's name where the row above already gives it."""
    key = line.key
    if line.rest and sites_named:
        return DOT.join([key.label, OTHER_SITES])
    repeated = key.source_label == key.catalogue.categories[category] and (key.item or key.name)
    return DOT.join([key.item_label, key.name]) if repeated else key.label


def of_sector(sector: str, compilation: Compilation) -> Table:
    figures, catalogue = listed(compilation), compilation.catalogue
    parts = catalogue.parts if sector == "agriculture" else {}
    shares = (Text("占部門", "Share of sector"), Text("占總量", "Share of total"))
    columns = [*map(in_tonnes, (*parts.values(), EMISSIONS)), *map(Column, shares)]
    table = Table(Text("{sector}部門", "{sector} sector").format(sector=catalogue.sectors[sector]), SOURCE, columns)
    everything = Selection(sector=sector)
    whole, sites_named = figures.sum(everything), any(line.site for line in figures.lines.values())

    def row(label: object, selection: Selection, cell: Cell, depth: int = 0, weight: str = "") -> None:
        by_part = (tonnes(figures, selection.narrowed(part=part), cell.style) for part in parts)
        table.add(label, *by_part, cell, share(cell, whole), share(cell, figures.total), depth=depth, weight=weight)

    groups = catalogue.groups_of(sector)
    for category, label in catalogue.categories.items():
        in_category = everything.narrowed(category=category)
        if not present(figures, in_category):
            continue
        row(label, in_category, tonnes(figures, in_category), weight="subtotal")
        for group in groups:
            in_group = Selection(group, category=category)
            lines = figures.by_line(in_group)
            divided = len(groups) > 1 and category != PUBLISHED
            if lines and divided:
                row(catalogue.groups[group], in_group, tonnes(figures, in_group), depth=1, weight="subtotal")
            for line, value in lines:
                selection = Selection.of(line)
                row(
                    _label(line, category, sites_named), selection, line_cell(line, value, selection), depth=1 + divided
                )
    if table.rows:
        row(SUM, everything, tonnes(figures, everything), weight="total")
    return table


def forest(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    sources = [source for source in catalogue.sources.values() if source.place == FOREST]
    types = {item.code: item.label for source in sources for item in source.items}
    heads = (*(source.label for source in sources), Text("淨變化", "Net"))
    columns = [Column(Text("{head}（公噸 CO₂）", "{head} (t CO₂)").format(head=head)) for head in heads]
    table = Table(
        Text("林業部門碳貯存變化量", "Change in the forest's carbon stock"), Text("林型", "Forest type"), columns
    )
    everything = Selection(FOREST)

    def cell(selection: Selection) -> Cell:
        lines = figures.by_line(selection)
        value = add(value for _line, value in lines)
        keys = dict.fromkeys(line.notation for line, _value in lines if line.notation)
        return Cell(", ".join(keys) or None if value is None else value, Style.TOTAL, selection if lines else None)

    for item, label in (*types.items(), ("", str(Text("未分項", "Not itemised")))):
        of_type = everything.narrowed(item=item)
        if present(figures, of_type):
            table.add(label, *(cell(of_type.narrowed(source=s.code)) for s in sources), tonnes(figures, of_type))
    if present(figures, published := everything.narrowed(source=PUBLISHED)):
        table.add(catalogue.categories[PUBLISHED], *[Cell()] * len(sources), cell(published))
    if table.rows:
        sums = [*(cell(everything.narrowed(source=s.code)) for s in sources), tonnes(figures, everything)]
        table.add(SUM, *sums, weight="total")
        carbon = (Cell(each.value / CO2_PER_C.value if isinstance(each.value, float) else None) for each in sums)
        table.add(Text("換算為碳（公噸，CO₂ × 12/44）", "As carbon (t C, × 12/44)"), *carbon)
        table.note(
            Text(
                "移除量以負值表示。林業另行列示，未自總排放量扣除。",
                "Removals are negative. The forest is reported apart and does not lower the total.",
            )
        )
    return table
