"""The statistics sheet as an upload."""

from basics.quantities.numbers import NIL, UNKNOWN, narrow
from basics.quantities.text import Text
from basics.sheets.cells import Unreadable
from basics.sheets.reading import Headed
from factors.statistics_sheet import read_rows
from inventory.core.engine.entries import Origin
from inventory.uploads.reading.rows import NO_FIGURE, READ_AS_ZERO, UNWANTED, Reading, Wanted

LABEL = Text("統計資料表", "A statistics sheet")


def read_tables(tables: list[Headed], wanted: Wanted, reading: Reading, origin: Origin) -> None:
    reading.layout, reading.strict = LABEL, True
    rows = []
    for table in tables:
        for row in table.body():
            cell = row.at(table.columns["value"])
            value = narrow(cell).lower()
            if not isinstance(cell, Unreadable) and value in ("", *UNKNOWN) and not table.overflow(row):
                reading.remark_at(NO_FIGURE, table.sheet.name, table.cell(row, "value"))
                continue
            if value in NIL:
                reading.remark_at(READ_AS_ZERO, table.sheet.name, table.cell(row, "value"))
            rows.append((table, row))
    observations, faults = read_rows(rows)
    reading.faults += faults
    for each in observations:
        reading.years.add(each.year)
        of_another_county = wanted.county and each.county not in ("", wanted.county.code)
        if of_another_county or not wanted.takes_year(each.year):
            reading.remark(UNWANTED)
        else:
            reading.observations.append(each._replace(file=origin.file, file_id=origin.file_id))
