"""The Ministry of the Interior's population tables."""

import re
from collections.abc import Iterator

from basics.quantities.counties import COUNTIES
from basics.quantities.text import Text, fold
from basics.sheets.cells import SheetRow
from basics.sheets.reading import Headed
from inventory.core.engine.entries import EntryKey
from inventory.uploads.layouts.layout import COUNTY, Layout, read_counties
from inventory.uploads.reading.collecting import Collector
from inventory.uploads.reading.headings import is_subtotal, is_total, title_of
from inventory.uploads.reading.periods import Period, period_in, period_in_title
from inventory.uploads.reading.table_cells import Spot, spot

_REFERENCE = "內政部戶政司 人口統計"
_KEY, _NATIONAL = EntryKey("statistic", "population"), "national.population"
_ISLANDS = Text("沒有人口數的群島未載入", "Islands without a population are left out")


def _areas(table: Headed) -> Iterator[tuple[Spot, Spot]]:
    """Each area's name and its population. The name stands on any of its three rows: both sexes, men, women."""
    rows = list(table.body())
    sexes = [fold(spot(table, row, "sex").text) for row in rows]
    for index, row in enumerate(rows):
        if sexes[index] in ("計", "合計", "總計"):
            below = [each for each in range(index + 1, min(index + 3, len(rows))) if sexes[each] in ("男", "女")]
            names = [spot(table, rows[each], "county") for each in (index, *below)]
            yield next((name for name in names if name.text), names[0]), spot(table, row, "total")


def _by_age(collector: Collector, tables: list[Headed]) -> None:
    for table in tables:
        stated = period_in_title(title_of(table.sheet, table.header)) or period_in(table.sheet.name)
        year = int(collector.ask(year=stated and stated[0])["year"])
        month = stated[1] if stated else None
        if not collector.takes_year(year):
            continue
        areas = [(name, total) for name, total in _areas(table) if not is_subtotal(name.text)]
        for name, total in areas:
            if is_total(name.text):
                collector.check_sum((each for other, each in areas if not is_total(other.text)), total)
                if month in (None, 12):
                    collector.add_national(_NATIONAL, year, [total], "person")
            elif county := collector.county_taken(name):
                collector.add(total, county, (year, month), _KEY, "person", part=name.text)


def _by_township(collector: Collector, tables: list[Headed]) -> None:
    for table in tables:
        years: dict[Period | None, list[SheetRow]] = {}
        for row in read_counties(collector, table, {"people": (_KEY, "person")}, townships=True):
            if collector.names.leading(spot(table, row, "county").label):
                years.setdefault(period_in(spot(table, row, "period").label), []).append(row)
        for period, rows in years.items():
            people = [spot(table, row, "people") for row in rows]
            labels = [fold(spot(table, row, "county").label) for row in rows]
            # The nation is the sum only of a file that has every county, by township alone.
            whole = len({label[:3] for label in labels}) == len(COUNTIES) and all(len(label) > 3 for label in labels)
            whole = whole and all(each.figure is not None for each in people)
            if whole and period and period[1] in (None, 12) and collector.wanted.takes_year(period[0]):
                collector.add_national(_NATIONAL, period[0], people, "person")
        for at in (spot(table, row, "county") for row in table.body()):
            if fold(at.label) in ("東沙群島", "南沙群島"):
                collector.reading.remark(_ISLANDS, at.place)


BY_AGE = Layout(
    Text("各縣市人口數按性別及年齡分", "Population by county, sex and age"),
    _REFERENCE,
    _by_age,
    {"county": COUNTY, "sex": "性別", "total": "總計"},
    also=lambda table: bool(
        re.search(r"人口|\d[~-]\d", title_of(table.sheet, table.header) + fold("|".join(table.header.cells)))
    ),
    first_wins=True,
)
BY_TOWNSHIP = Layout(
    Text("各鄉鎮市區人口", "Population by township"),
    _REFERENCE,
    _by_township,
    {"period": "statistic_yyy|統計年", "county": "site_id|區域別", "people": "people_total|年底人口數"},
)
