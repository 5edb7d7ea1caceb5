"""The Energy Administration's petrol-station sales and national oil balance."""

from basics.quantities.text import Text, fold
from basics.quantities.years import year_label
from basics.sheets.cells import SheetRow
from basics.sheets.reading import Headed
from inventory.core.engine.entries import EntryKey
from inventory.entering.vocabulary import item_names
from inventory.uploads.layouts.layout import COUNTY, Layout, is_loaded, read_counties
from inventory.uploads.reading.collecting import Collector
from inventory.uploads.reading.headings import title_of
from inventory.uploads.reading.periods import Period, is_whole_year, part_of_year, period_in, period_in_title
from inventory.uploads.reading.table_cells import Spot, spot

_SECTORS = {"住宅部門": "residential", "服務業部門": "services", "農牧及林業": "agriculture", "漁業": "fishery"}
_SHEET_FUELS = {"航空燃油-煤油型": "jet_fuel"}
_SUBSET = Text("括號內的工作表已含在其他油品中，未載入", "Sheets in brackets are parts of others, and are left out")
_UNKNOWN = Text("係數表沒有的油品未載入", "Products that the factor table lacks are left out")
_SHORT_YEAR = Text("未滿 12 個月的年度未載入", "Years with fewer than 12 months are left out")


def _stations(collector: Collector, tables: list[Headed]) -> None:
    for table in tables:
        title = title_of(table.sheet, table.header)
        if span := part_of_year(title):
            collector.refuse_span(spot(table, table.header, "gasoline"), span)
            continue
        year, month = period_in_title(title) or (None, None)
        if is_whole_year(title):
            period: Period = (int(collector.ask(year=year)["year"]), None)
        else:
            said = collector.ask(year=year, month=month)
            period = (int(said["year"]), int(said["month"]))
        fuels = {fuel: (EntryKey("fuel.road", fuel), "kL") for fuel in ("gasoline", "diesel")}
        for row in read_counties(collector, table, fuels, period):
            if "total" in table.columns and is_loaded(collector, table, row, period):
                collector.check_sum((spot(table, row, fuel) for fuel in fuels), spot(table, row, "total"))


def _final_use(table: Headed) -> dict[str, SheetRow]:
    """The sectors' rows. Some labels come again under non-energy use, which is not burnt."""
    rows: dict[str, SheetRow] = {}
    for row in table.body():
        label = fold(spot(table, row, "label").text)
        if label == "非能源消費":
            break
        if label in _SECTORS:
            rows.setdefault(_SECTORS[label], row)
    return rows


def _balance(collector: Collector, tables: list[Headed]) -> None:
    for table in tables:
        name = table.sheet.name or collector.ask(fuel=None)["fuel"]
        fuel = _SHEET_FUELS.get(fold(name)) or item_names("fuel.residential").codes.get(fold(name))
        if not fuel:
            collector.reading.remark(_SUBSET if fold(name).startswith("(") else _UNKNOWN, name)
            continue
        years: dict[int, dict[int | None, int]] = {}
        for column, heading in enumerate(table.header.cells):
            if period := period_in(heading):
                years.setdefault(period[0], {})[period[1]] = column
        for year, months in years.items():
            if not collector.takes_year(year):
                continue
            if None not in months and len(months) < 12:
                collector.reading.remark(_SHORT_YEAR, year_label(year))
                continue
            columns = [months[None]] if None in months else list(months.values())
            for sector, row in _final_use(table).items():
                spots = [Spot(table.sheet, row, column) for column in columns]
                if any(each.figure != 0 for each in spots):
                    collector.add_national(f"national.fuel.{sector}.{fuel}", year, spots, "kL")


STATIONS = Layout(
    Text("各縣市加油站汽、柴油銷售量", "Petrol-station sales by county"),
    "經濟部能源署 各縣市汽車加油站汽、柴油銷售量統計表",
    _stations,
    {"county": COUNTY, "stations": "站數", "gasoline": "汽油", "diesel": "柴油", "total?": "合計"},
)
BALANCE = Layout(
    Text("全國油品平衡表", "The national oil balance"),
    "經濟部能源署 能源平衡表",
    _balance,
    {"label": "日期"},
    tier=3,
    also=lambda table: len(_final_use(table)) == len(_SECTORS) and any(map(period_in, table.header.cells)),
)
