"""The Energy Administration's energy balance in heat units: a row a sector, a column a fuel.

It is read by its labels alone. Row and column codes differ between copies, and indentation is lost in text files.
"""

import re
from decimal import Decimal

from basics.quantities.counties import NATION
from basics.quantities.numbers import narrow
from basics.quantities.text import Refusal, Text, fold, quoted
from basics.sheets.cells import SheetRow, Unreadable
from basics.sheets.reading import Headed
from factors.library.observations import Observation
from factors.library.series import SERIES
from inventory.uploads.layouts.layout import Layout
from inventory.uploads.reading.collecting import NOT_AN_AMOUNT, Collector
from inventory.uploads.reading.headings import split_unit, title_of, unit_in_title
from inventory.uploads.reading.observations import located
from inventory.uploads.reading.periods import period_in, period_in_title
from inventory.uploads.reading.rows import NO_FIGURE
from inventory.uploads.reading.table_cells import Spot, spot

BALANCE_UNITS = ("toe", "ktoe", "公秉油當量", "千公秉油當量")
"""Those that the upload page offers."""

_SECTORS = {
    "industry": "工業部門",
    "road": "公路",
    "rail": "鐵路",
    "agriculture": "農牧及林業",
    "fishery": "漁業",
    "services": "服務業部門",
    "residential": "住宅部門",
}
# Each under its name since 2018 and its name before. A parent stands above its parts, so the first match is it.
_HEAVY_INDUSTRIES = {
    Text("紡織", "textiles"): "紡織.*",
    Text("紙漿及紙", "paper"): "紙漿.*",
    Text("化學材料", "chemical materials"): "化學材料.*",
    Text("非金屬礦物", "non-metallic minerals"): "非金屬礦物.*",
    Text("基本金屬", "basic metals"): "基本金屬.*|金屬基本.*",
    Text("電子產品", "electronics"): "電子產品.*|電腦.*電子.*",
}
_FUELS = {
    "lpg": "液化石油氣",
    "gasoline": "車用汽油",
    "kerosene": "煤油",
    "diesel": "柴油",
    "fuel_oil": "燃料油",
    "natural_gas": "天然氣",
}
_LEFT_OUT = Text(
    "只載入推估會用到的油品、天然氣與鐵路用電；煤、航空燃油與服務業的汽油未載入",
    "Only the oil, gas and rail electricity that estimates use are taken. Coal, jet fuel and services' gasoline are left out",
)


def _labels(row: SheetRow) -> list[str]:
    """A row's Chinese words, without any line number in front or English behind."""
    return [re.sub(r"^[\da-z.]+|[a-z][a-z,&.()-]*$", "", fold(cell)) for cell in row.cells if not cell.isascii()]


def _consumption(table: Headed) -> list[SheetRow]:
    """The rows from industry down. Their labels come again under non-energy use, which is not burnt."""
    rows: list[SheetRow] = []
    for row in table.body():
        labels = _labels(row)
        if rows and "非能源消費" in labels:
            break
        if rows or _SECTORS["industry"] in labels:
            rows.append(row)
    return rows


def _first(rows: list[SheetRow], pattern: str) -> SheetRow | None:
    return next((row for row in rows if any(re.fullmatch(pattern, label) for label in _labels(row))), None)


def _is_balance(table: Headed) -> bool:
    rows = _consumption(table)
    return all(_first(rows, _SECTORS[sector]) for sector in ("road", "services", "residential"))


def _figure(collector: Collector, at: Spot) -> Decimal | None:
    """A cell's figure. None, with a remark or a fault, for a cell that has no usable figure."""
    if not narrow(at.text):
        collector.reading.remark(NO_FIGURE, at.place)
    elif isinstance(at.text, Unreadable) or at.figure is None or at.figure < 0 or at.text.endswith("%"):
        collector.refuse_text(at, NOT_AN_AMOUNT.format(text=quoted(at.text)))
    else:
        return at.figure
    return None


def _light_industry(collector: Collector, whole: Spot, heavy: list[Spot]) -> Decimal | None:
    """Industry without the branches whose large plants are registered. A blank branch used none."""
    used = [at for at in heavy if at.text]
    total, parts = _figure(collector, whole), [_figure(collector, at) for at in used]
    if total is None or None in parts:
        return None
    rest = total - sum(filter(None, parts), Decimal(0))
    if rest < -len(heavy):  # more than rounding explains
        collector.refuse(whole, Text("工業部門小於其下各業之和。", "Industry is less than the sum of its branches."))
        return None
    return max(rest, Decimal(0))


def _uses(collector: Collector, table: Headed) -> dict[str, tuple[Decimal | None, list[Spot]]]:
    """Each item's figure, with the cells that gave it."""
    rows = _consumption(table)
    sectors = {sector: _first(rows, label) for sector, label in _SECTORS.items()}
    heavy = {name: _first(rows, pattern) for name, pattern in _HEAVY_INDUSTRIES.items()}
    named = {_SECTORS[sector]: row for sector, row in sectors.items()} | heavy
    for name in (name for name, row in named.items() if not row):
        cause = Text("能源平衡表缺少「{name}」這一列。", "The balance has no row for {name}.")
        collector.refuse(Spot(table.sheet, rows[0], 0), cause.format(name=name))
    uses: dict[str, tuple[Decimal | None, list[Spot]]] = {}
    for sector, row in sectors.items():
        if not row or (sector == "industry" and not all(heavy.values())):
            continue
        for carrier in (*_FUELS, "electricity") if sector == "rail" else _FUELS:
            if carrier not in table.columns or (sector, carrier) == ("services", "gasoline"):
                continue
            at = spot(table, row, carrier)
            if sector == "industry":
                parts = [spot(table, each, carrier) for each in heavy.values() if each]
                uses[f"light_industry.{carrier}"] = (_light_industry(collector, at, parts), [at, *parts])
            else:
                uses[f"{sector}.{carrier}"] = (_figure(collector, at), [at])
    return uses


def _stated_unit(table: Headed) -> str:
    """The unit that is stated in the title or the header's corner, with or without its English."""
    text = title_of(table.sheet, table.header) + "\n" + "\n".join(fold(cell) for cell in table.header.cells)
    named = re.search("千?公[噸秉]油當量", text)
    return named[0] if named else unit_in_title(text) or split_unit(fold(table.header.at(table.columns["diesel"])))[1]


def _balance(collector: Collector, tables: list[Headed]) -> None:
    read_in: dict[int, str] = {}
    for table in tables:
        stated = period_in_title(title_of(table.sheet, table.header)) or period_in(table.sheet.name)
        said = collector.ask(year=stated and stated[0], unit=_stated_unit(table))
        year, unit, corner = int(said["year"]), said["unit"], Spot(table.sheet, table.header, 0)
        try:
            SERIES["energy_use"].convert("road.diesel", Decimal(0), unit)
        except Refusal as refusal:
            collector.refuse(corner, refusal.message)
            continue
        if stated and stated[1]:
            collector.refuse(corner, Text("請上傳全年的能源平衡表。", "Upload the balance of a whole year."))
        elif year in read_in:
            again = Text("與工作表{first}是同一年度。", "This is the same year as the sheet {first}.")
            collector.refuse(corner, again.format(first=quoted(read_in[year])))
        elif collector.takes_year(year):
            read_in[year] = table.sheet.name
            collector.reading.remark(_LEFT_OUT)
            for item, (number, spots) in _uses(collector, table).items():
                if number is not None:
                    found = Observation("energy_use", item, NATION, str(year), f"{number:f}", unit, collector.reference)
                    collector.reading.observations.append(located(found, collector.origin_of(spots)))


ENERGY_BALANCE = Layout(
    Text("全國能源平衡表（熱值單位）", "The national energy balance, in heat units"),
    "經濟部能源署 能源平衡表",
    _balance,
    {
        name + "?" * (name == "kerosene"): rf"(\d+\.?)?{label}[a-z]*"
        for name, label in (_FUELS | {"electricity": "電力"}).items()
    },
    also=_is_balance,
    first_wins=True,
)
