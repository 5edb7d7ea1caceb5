"""The total, divided by the six sectors of the Climate Change Response Act."""

from collections.abc import Collection
from dataclasses import replace

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.compilation.checks.rules.gwp_mismatch import mismatch
from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.figures import Figures, change
from inventory.core.engine.selection import TOTAL, Selection
from reports.tables.table import SHARE, SUM, Cell, Column, Style, Table, share, tonnes
from reports.tables.totals import in_tonnes

_NOTE = Text(
    "製造部門為工業的能源使用與工業製程，農業部門為農林漁牧的能源使用與農業，環境部門為廢棄物。電力的排放計入用電的部門，因此能源部門不另列排放量。不含林業移除。",
    "Manufacturing is industry's energy and its processes, agriculture includes farm and fishery energy, and environment is waste. Electricity counts where it is used, so the energy sector has no figure of its own. The forest is left out.",
)


def groups_by_sector(figures: Figures) -> dict[str, list[str]]:
    groups, sector_of = figures.catalogue.groups, figures.catalogue.act_sector_of
    return {code: [each for each in groups if sector_of.get(each) == code] for code in figures.catalogue.act_sectors}


def sector_tonnes(figures: Figures) -> dict[str, float | None]:
    return {code: figures.sum(Selection(act_sector=code)) for code in figures.catalogue.act_sectors}


def _group_label(group: str, catalogue: Catalogue) -> Text:
    """A group's name, told apart from that of the sector above it."""
    label = catalogue.groups[group]
    if catalogue.sector_of(group) == "energy":
        return Text("{name}（能源使用）", "{name}").format(name=label)
    if group in catalogue.act_sectors:
        return Text("{name}（非能源）", "{name} (other than energy)").format(name=label)
    return label


def by_six_sectors(compilation: Compilation) -> Table:
    figures, base_year = compilation.figures, compilation.base_year
    base = compilation.comparable_base if base_year != compilation.year else None
    columns = [in_tonnes(year_label(compilation.year)), Column(SHARE)]
    if base:
        since = Text("基準年 {year}", "Base year {year}").format(year=year_label(base_year))
        columns += [in_tonnes(since), Column(Text("較基準年增減", "Change"))]
    table = Table(Text("六大部門排放量", "Emissions by the Act's six sectors"), Text("部門", "Sector"), columns)

    grouping = compilation.alongside(compilation.base_coverage)

    def row(label: object, selection: Selection, groups: Collection[str], depth: int = 0, weight: str = "") -> None:
        now = tonnes(figures, selection)
        cells = [now, share(now, figures.total)]
        if base:
            moved = None if grouping.divides(groups) else change(figures.sum(selection), base.sum(selection))
            cells += [replace(tonnes(base, selection), year=base_year), Cell(moved, Style.CHANGE)]
        table.add(label, *cells, depth=depth, weight=weight)

    for code, groups in groups_by_sector(figures).items():
        row(figures.catalogue.act_sectors[code], Selection(act_sector=code), groups, weight="subtotal")
        for group in groups if len(groups) > 1 else ():
            row(_group_label(group, figures.catalogue), Selection(group), [group], depth=1)
    row(SUM, TOTAL, figures.catalogue.groups, weight="total")
    table.note(_NOTE, base and mismatch(base, base_year), *(grouping.notes if base else ()))
    return table
