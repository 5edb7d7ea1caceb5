"""The total, divided by the six sectors of the Climate Change Response Act."""

from dataclasses import replace

from django.utils.translation import gettext as _

from factors.text import Text
from factors.years import year_label
from inventory.compilation import Compilation
from inventory.engine.figures import Figures, add, change
from inventory.engine.selection import TOTAL, Selection
from inventory.pathways.sectors import SIX_SECTORS, sector_label, sector_of_group
from reports.tables.table import Cell, Column, Style, Table, share, tonnes
from reports.tables.totals import in_tonnes

_NOTE = Text(
    "製造部門為工業的能源使用與工業製程，農業部門為農林漁牧的能源使用與農業，環境部門為廢棄物。電力的排放計入用電的部門，因此能源部門不另列排放量。不含林業移除。",
    "Manufacturing is industry's energy and its processes, agriculture includes farm and fishery energy, and environment is waste. Electricity counts where it is used, so the energy sector has no figure of its own. The forest is left out.",
)


def groups_by_sector(figures: Figures) -> dict[str, list[str]]:
    """The inventory's groups under each sector. A blank sector takes any that the Act's six do not."""
    found: dict[str, list[str]] = {code: [] for code in SIX_SECTORS}
    for group in figures.catalogue.groups:
        found.setdefault(sector_of_group(group), []).append(group)
    return found


def sector_tonnes(figures: Figures) -> dict[str, float | None]:
    by_place = figures.by_place()
    return {code: add(map(by_place.get, groups)) for code, groups in groups_by_sector(figures).items()}


def by_six_sectors(compilation: Compilation) -> Table:
    figures, base_year = compilation.figures, compilation.base_year
    base = compilation.comparable_base if base_year != compilation.year else None
    columns = [in_tonnes(year_label(compilation.year)), Column(_("Share"))]
    if base:
        since = Text("基準年 {year}", "Base year {year}").format(year=year_label(base_year))
        columns += [in_tonnes(since), Column(str(Text("較基準年增減", "Change")))]
    table = Table(str(Text("六大部門排放量", "Emissions by the Act's six sectors")), _("Sector"), columns)

    def row(label: object, now: Cell, then: Cell, depth: int = 0, weight: str = "") -> None:
        cells = [now, share(now, figures.total)]
        if base:
            known = isinstance(now.value, float) and isinstance(then.value, float)
            cells += [
                then,
                Cell(change(float(now.value or 0), float(then.value or 0)) if known else None, Style.CHANGE),
            ]
        table.add(label, *cells, depth=depth, weight=weight)

    def selected(selection: Selection) -> tuple[Cell, Cell]:
        return tonnes(figures, selection), replace(tonnes(base or figures, selection), year=base_year)

    now, then = sector_tonnes(figures), sector_tonnes(base or figures)
    for code, groups in groups_by_sector(figures).items():
        if len(groups) == 1:
            row(sector_label(code), *selected(Selection(groups[0])), weight="subtotal")
            continue
        row(sector_label(code), Cell(now[code]), Cell(then.get(code)), weight="subtotal")
        for group in groups:
            row(figures.catalogue.groups[group], *selected(Selection(group)), depth=1)
    row(_("Total"), *selected(TOTAL), weight="total")
    table.notes.append(str(_NOTE))
    return table
