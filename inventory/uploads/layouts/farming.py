"""Rice areas and fishing vessels. Neither file says its year."""

import re

from basics.quantities.text import Text, fold
from basics.sheets.reading import Headed
from inventory.core.engine.entries import EntryKey
from inventory.uploads.layouts.layout import COUNTY, Layout, read_counties
from inventory.uploads.reading.collecting import Collector
from inventory.uploads.reading.headings import is_total, title_of
from inventory.uploads.reading.periods import period_in_title
from inventory.uploads.reading.table_cells import Spot, spot

CROPS = {"first_crop": re.compile(r"[一1]期|first"), "second_crop": re.compile(r"[二2]期|second")}


def crop_in(text: str) -> str | None:
    found = [crop for crop, pattern in CROPS.items() if pattern.search(fold(text))]
    return found[0] if len(found) == 1 else None


def _rice(collector: Collector, tables: list[Headed]) -> None:
    for table in tables:
        title = title_of(table.sheet, table.header)
        stated = period_in_title(title)
        said = collector.ask(year=stated and stated[0], crop=crop_in(title))
        read_counties(collector, table, {"area": (EntryKey("rice", said["crop"]), "ha")}, (int(said["year"]), None))


def _grand_total(table: Headed) -> Spot | None:
    """The first block's total. A sheet that continues another starts with one kind of fishery instead."""
    above = [row for row in table.sheet.rows[:12] if row.number < table.header.number]
    kinds = next((row for row in above if any(fold(cell) == "漁業別" for cell in row.cells)), None)
    if not kinds or not any(fold(cell).startswith("總計") for cell in kinds.cells[: table.columns["power"] + 1]):
        return None
    row = next((row for row in table.body() if any(fold(cell) == "總計" for cell in row.cells[:3])), None)
    return spot(table, row, "power") if row else None


def _vessels(collector: Collector, tables: list[Headed]) -> None:
    stated = period_in_title(title_of(tables[0].sheet, tables[0].header))
    year = int(collector.ask(year=stated and stated[0])["year"])
    nation, counties = None, []
    for table in tables if collector.takes_year(year) else ():
        if not (total := _grand_total(table)):
            continue
        titles = (cell for row in table.sheet.rows[:3] for cell in row.cells[:2])
        area = next(
            (cell for cell in titles if (collector.names.known(cell) and not cell.isdigit()) or is_total(cell)),
            table.sheet.name,
        )
        if is_total(area):
            nation = total
            collector.add_national("national.vessel_power", year, [total], "hp")
        elif county := collector.county(total, area):
            counties.append(total)
            if collector.takes(county):
                collector.add(total, county, (year, None), EntryKey("statistic", "vessel_power"), "hp", part=area)
    if nation:
        collector.check_sum(counties, nation)


RICE = Layout(
    Text("稻作種植面積", "Rice areas"),
    "農業部農糧署 稻作種植及收穫面積",
    _rice,
    {"county": COUNTY, "area": "實際種植面積", "harvested": "收穫面積", "grain": "稻穀總產量"},
)
VESSELS = Layout(
    Text("動力漁船數量", "Powered fishing vessels"),
    "漁業署 漁業統計年報",
    _vessels,
    {"boats": "艘數", "tonnage": "噸數", "power": "馬力"},
    also=lambda table: "漁業別" in title_of(table.sheet, table.header),
    first_wins=True,
)
