"""The total, divided by sector, scope and gas, and what stays outside it."""

from collections.abc import Mapping

from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.core.engine.coverage import PARTIAL_SUM
from inventory.core.engine.figures import Figures, add
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.methods.declaration import MASS
from inventory.core.methods.groups import SCOPE_3, UNKNOWN_SCOPE
from reports.tables.table import EMISSIONS, GROUP, SHARE, SUM, Cell, Column, Table, share, tonnes


def in_tonnes(head: object) -> Column:
    return Column(Text("{head}（公噸 CO₂e）", "{head} (t CO₂e)").format(head=head))


def total_label(compilation: Compilation) -> Text:
    return PARTIAL_SUM if compilation.partial else TOTAL.label


def present(figures: Figures, selection: Selection) -> bool:
    return bool(figures.by_line(selection))


def scopes_in_total(figures: Figures) -> list[str]:
    return ["1", "2", *([UNKNOWN_SCOPE] if present(figures, Selection(scope=UNKNOWN_SCOPE)) else [])]


def by_sector_and_scope(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    scopes = scopes_in_total(figures)
    columns = [*(in_tonnes(catalogue.scopes[scope]) for scope in scopes), in_tonnes(SUM), Column(SHARE)]
    table = Table(Text("各部門與範疇排放量", "Emissions by sector and scope"), Text("部門", "Sector"), columns)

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
    row(SUM, TOTAL, weight="total")
    return table


def _parts_of_total(title: Text, stub: Text, figures: Figures, parts: Mapping[Selection, Text]) -> Table:
    table = Table(title, stub, [in_tonnes(EMISSIONS), Column(SHARE)])
    for selection, label in (*parts.items(), (TOTAL, SUM)):
        cell = tonnes(figures, selection)
        table.add(label, cell, share(cell, figures.total), weight="total" if selection == TOTAL else "")
    return table


def by_group(compilation: Compilation) -> Table:
    parts = {Selection(group): name for group, name in compilation.catalogue.groups.items()}
    return _parts_of_total(Text("各類別排放量", "Emissions by group"), GROUP, compilation.figures, parts)


def by_scope(compilation: Compilation) -> Table:
    figures = compilation.figures
    parts = {Selection(scope=scope): compilation.catalogue.scopes[scope] for scope in scopes_in_total(figures)}
    table = _parts_of_total(Text("各範疇排放量", "Emissions by scope"), Text("範疇", "Scope"), figures, parts)
    table.note(
        Text(
            "範疇一為轄內的直接排放；範疇二為使用外購電力與蒸汽的間接排放。",
            "Scope 1 is emitted inside the county. Scope 2 is purchased electricity and steam.",
        )
    )
    return table


def apart(compilation: Compilation) -> Table:
    table = Table(
        Text("另行列示的項目", "Reported apart from the total"),
        Text("項目", "Item"),
        [in_tonnes(Text("數量", "Amount"))],
    )
    for place in (*compilation.catalogue.apart, SCOPE_3):
        table.add(compilation.catalogue.places[place], tonnes(compilation.figures, Selection(place)))
    table.note(
        Text(
            "移除量以負值表示。轄內用電的排放已依電力排碳係數計入範疇二，為免重複計算，發電的排放另行列示。",
            "Removals are negative. Power generation stays apart, since the electricity used in the county is counted in scope 2 by the grid factor.",
        )
    )
    return table


def by_gas(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    columns = [Column(Text("氣體質量（公噸）", "Mass (t)")), in_tonnes(EMISSIONS), Column(SHARE)]
    table = Table(Text("各氣體排放量", "Emissions by gas"), Text("氣體", "Gas"), columns)
    for gas, label in catalogue.gases.items():
        selection = Selection(gas=gas)
        mass = add(each.tonnes for _line, each, _co2e in figures.emissions(selection) if each.basis == MASS)
        cell = tonnes(figures, selection)
        table.add(label, Cell(mass), cell, share(cell, figures.total))
    whole = tonnes(figures, TOTAL)
    table.add(SUM, Cell(), whole, share(whole, figures.total), weight="total")
    table.note(
        Text(
            "用電的排放及以 CO₂e 填報的數值無法區分氣體種類，列為「未區分氣體種類」。",
            "The grid factor, and any figure reported in CO₂e, gives no mass of gas.",
        )
    )
    return table
