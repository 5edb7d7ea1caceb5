"""The inventory by the GPC's reference numbers."""

from collections import defaultdict

from basics.quantities.gwp import CO2E
from basics.quantities.numbers import whole_tonnes
from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.core.engine.double_counts import keys_beside_figures
from inventory.core.engine.figures import Figures, add
from inventory.core.engine.lines import Emission, Line
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import BIOGENIC
from inventory.core.methods.other import PUBLISHED
from reports.tables.table import EMISSIONS, Cell, Column, Table, text_columns, tonnes
from reports.tables.totals import in_tonnes

_QUALITY = {1: Text("高", "High"), 2: Text("中", "Medium"), 3: Text("低", "Low")}
_NOT_COVERED = Text("未涵蓋", "Not covered")
_NOTES = (
    Text(
        "GPC 總量的邊界與盤查總量不同：BASIC+ 與屬地總量含林業移除量；屬地總量含發電（連同焚化廠售電的部分），不含範疇二。",
        "GPC totals have other boundaries than the inventory's. BASIC+ and the territorial total include the forest's removals. The territorial total includes power generation, with incinerators' share sold as power, and no scope 2.",
    ),
    Text(
        "本表的數據品質，以排放量加權後的第 1、2、3 級分別視為「高」、「中」、「低」。",
        "In this table, tiers 1, 2 and 3, weighted by emissions, are taken as high, medium and low quality.",
    ),
)

Part = tuple[Line, Emission, float]


def _quality(parts: list[Part], tier: str) -> Cell:
    weighted = [(points, abs(co2e)) for line, _each, co2e in parts if (points := getattr(line, tier))]
    weight = sum(co2e for _points, co2e in weighted)
    return Cell(str(_QUALITY[int(sum(points * co2e for points, co2e in weighted) / weight + 0.5)]) if weight else "")


def _by_reference(figures: Figures, place: str = "") -> dict[str, list[Part]]:
    found: dict[str, list[Part]] = defaultdict(list)
    for code in (place,) if place else (each for each in figures.catalogue.places if each != BIOGENIC):
        for line, emission, co2e in figures.emissions(Selection(code)):
            found[figures.catalogue.gpc_row(line.key.source, line.boundary, code)].append((line, emission, co2e))
    return found


def _figure(parts: list[Part], selection: Selection) -> Cell:
    value = add(co2e for line, each, co2e in parts if selection.gas in ("", line.key.catalogue.family(each.gas)))
    return Cell() if value is None else Cell(value, selection=selection)


def by_reference(compilation: Compilation, *, gases: bool = True) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    parts, biogenic = _by_reference(figures), _by_reference(figures, BIOGENIC)
    found = {catalogue.family(each.gas) for code in catalogue.gpc_rows for _line, each, _co2e in parts[code]}
    shown = [gas for gas in catalogue.gases if gases and gas in {"CO2", "CH4", "N2O", CO2E, *found}]
    keys: dict[str, set[str]] = defaultdict(set)
    contradicted = keys_beside_figures(figures)
    for line in figures.lines.values():
        if line.notation and line.key not in contradicted:
            keys[catalogue.gpc_row(line.key.source, line.boundary, line.place)].add(line.notation)
    columns = [
        *text_columns(Text("範疇", "Scope"), Text("註記代號", "Notation key")),
        in_tonnes(EMISSIONS),
        *(in_tonnes(catalogue.gases[gas]) for gas in shown),
        *([Column(f"{catalogue.places[BIOGENIC]} (t)")] if gases else []),
        *text_columns(Text("活動數據", "Activity data"), Text("排放係數", "Emission factor")),
    ]
    table = Table(
        Text("依 GPC 編號列示的排放清冊", "Inventory by GPC reference"), Text("GPC 編號", "GPC reference"), columns
    )
    uncovered = [code for code in catalogue.gpc_rows if not (parts[code] or keys[code])]
    for sector, label in catalogue.gpc_sectors.items():
        table.add(f"{sector} {label}", weight="subtotal")
        for code, row in catalogue.gpc_rows.items():
            if row.sector == sector:
                selection = Selection(gpc=code)
                table.add(
                    f"{code} {row.label}",
                    Cell(row.scope),
                    Cell(str(_NOT_COVERED) if code in uncovered else ", ".join(sorted(keys[code]))),
                    *(_figure(parts[code], selection.narrowed(gas=gas)) for gas in ("", *shown)),
                    *([_figure(biogenic[code], selection.narrowed(place=BIOGENIC))] if gases else []),
                    _quality(parts[code], "tier"),
                    _quality(parts[code], "factor_tier"),
                    depth=1,
                )
    table.note(_NOTES[1])
    if uncovered:
        note = Text("本次盤查未涵蓋下列項目：{rows}。", "The county's data do not cover these rows: {rows}.")
        table.note(note.format(rows=", ".join(uncovered)))
    return table


def totals(compilation: Compilation) -> Table:
    figures, catalogue = compilation.figures, compilation.catalogue
    table = Table(Text("GPC 總量", "GPC totals"), Text("項目", "Item"), [in_tonnes(EMISSIONS)])
    table.note(_NOTES[0])
    for code, label in catalogue.gpc_totals.items():
        table.add(label, tonnes(figures, Selection(gpc=code)))
    if published := figures.sum(Selection(source=PUBLISHED)):
        note = Text(
            "另有 {tonnes} 公噸 CO₂e 僅有類別總量，無法歸入 GPC 各列，未計入以上總量。",
            "Another {tonnes} t CO₂e is known only by group. It fits no GPC row and is not in these totals.",
        )
        table.note(note.format(tonnes=whole_tonnes(published)))
    return table
