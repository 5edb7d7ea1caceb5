"""The total, divided by sector, scope and gas, and what stays outside it."""

from django.utils.translation import gettext as _

from inventory.compilation import Compilation
from inventory.engine.figures import Figures, add
from inventory.engine.selection import TOTAL, Selection
from inventory.methods.declaration import MASS
from inventory.methods.groups import (
    SCOPE_3,
    UNKNOWN_SCOPE,
)
from reports.tables.table import Cell, Column, Table, share, tonnes


def in_tonnes(head: object) -> Column:
    return Column(_("%(head)s (t CO₂e)") % {"head": head})


def present(figures: Figures, selection: Selection) -> bool:
    return bool(figures.by_line(selection))


def scopes_in_total(figures: Figures) -> list[str]:
    return ["1", "2", *([UNKNOWN_SCOPE] if present(figures, Selection(scope=UNKNOWN_SCOPE)) else [])]


def by_sector_and_scope(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    scopes = scopes_in_total(figures)
    columns = [*(in_tonnes(catalogue.scopes[scope]) for scope in scopes), in_tonnes(_("Total")), Column(_("Share"))]
    table = Table(_("Emissions by sector and scope"), _("Sector"), columns)

    def row(label: object, selection: Selection, depth: int = 0, weight: str = "") -> None:
        whole = tonnes(figures, selection)
        by_scope = (tonnes(figures, selection.narrowed(scope=scope)) for scope in scopes)
        table.add(label, *by_scope, whole, share(whole, figures.total), depth=depth, weight=weight)

    for sector, label in catalogue.sectors.items():
        if not (groups := catalogue.groups_of(sector)):
            continue
        row(label, Selection(sector=sector), weight="subtotal")
        if len(groups) > 1:
            parts = {catalogue.groups[group]: Selection(group) for group in groups}
        else:
            parts = {name: Selection(sector=sector, category=code) for code, name in catalogue.categories.items()}
            parts = {name: part for name, part in parts.items() if present(figures, part)}
        for name, part in parts.items() if len(parts) > 1 else ():
            row(name, part, depth=1)
    row(_("Total"), TOTAL, weight="total")
    return table


def by_group(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    table = Table(_("Emissions by group"), _("Group"), [in_tonnes(_("Emissions")), Column(_("Share"))])
    for label, selection in (
        *((name, Selection(group)) for group, name in catalogue.groups.items()),
        (_("Total"), TOTAL),
    ):
        cell = tonnes(figures, selection)
        table.add(label, cell, share(cell, figures.total), weight="total" if selection == TOTAL else "")
    return table


def by_scope(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    table = Table(_("Emissions by scope"), _("Scope"), [in_tonnes(_("Emissions")), Column(_("Share"))])
    for scope in scopes_in_total(figures):
        cell = tonnes(figures, Selection(scope=scope))
        table.add(catalogue.scopes[scope], cell, share(cell, figures.total))
    whole = tonnes(figures, TOTAL)
    table.add(_("Total"), whole, share(whole, figures.total), weight="total")
    table.notes.append(_("Scope 1 is emitted inside the county. Scope 2 is purchased electricity and steam."))
    return table


def apart(compilation: Compilation) -> Table:
    table = Table(_("Reported apart from the total"), _("Item"), [in_tonnes(_("Amount"))])
    for place in (*compilation.catalogue.apart, SCOPE_3):
        table.add(compilation.catalogue.places[place], tonnes(compilation.figures, Selection(place)))
    table.notes.append(
        _(
            "Removals are negative. Power generation stays apart, since the electricity used in the county is counted in scope 2 by the grid factor."
        )
    )
    return table


def by_gas(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    columns = [Column(_("Mass (t)")), in_tonnes(_("Emissions")), Column(_("Share"))]
    table = Table(_("Emissions by gas"), _("Gas"), columns)
    for gas, label in catalogue.gases.items():
        selection = Selection(gas=gas)
        mass = add(each.tonnes for _line, each, _co2e in figures.emissions(selection) if each.basis == MASS)
        cell = tonnes(figures, selection)
        table.add(label, Cell(mass), cell, share(cell, figures.total))
    whole = tonnes(figures, TOTAL)
    table.add(_("Total"), Cell(), whole, share(whole, figures.total), weight="total")
    table.notes.append(_("The grid factor, and any figure reported in CO₂e, gives no mass of gas."))
    return table
