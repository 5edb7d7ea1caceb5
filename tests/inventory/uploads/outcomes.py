"""What a file comes to: by its layout, or else by the mapping that is proposed for it, left untouched."""

from dataclasses import dataclass, replace

from basics.editing.permissions import OPERATOR
from basics.quantities.units import parse_unit
from basics.sheets.reading import read_sheets
from factors.county_names import CountyNames
from inventory.core.engine.entries import Origin
from inventory.uploads.forms.mapping import mapping_of, series_rows
from inventory.uploads.mapping.proposal import propose_header, propose_shape
from inventory.uploads.mapping.shape import Table
from inventory.uploads.reading.rows import Reading, Wanted
from inventory.uploads.reading.table_blocks import tables_of
from inventory.uploads.recognition import read_file
from tests.basics.sheets import formats
from tests.support import MIAOLI


def rows(text):
    """Cells between bars. A line break, or a semicolon and a space, ends a row."""
    return [line.strip().split("|") for line in text.strip().replace("; ", "\n").splitlines()]


def csv(text):
    return formats.text({"": rows(text)})


@dataclass
class Outcome:
    reading: Reading
    errors: list[str]
    """Of the mapping page."""

    def of(self, county):
        """By period and item or source, each in the unit of its formula: t, kWh, L, heads or persons."""
        found = {}
        for row in self.reading.rows:
            if row.county.code == county:
                term = row.key.terms[row.slot[0]]
                number = term.read_unit(row.value.unit).convert(row.value.number, parse_unit(term.unit))
                found[row.slot[1] or str(row.year), row.key.item or row.key.source] = float(number)
        return found

    @property
    def values(self):
        return self.of(MIAOLI)

    @property
    def asks(self):
        """It stops with a question or a refusal."""
        reading = self.reading
        return bool(self.errors or not reading.layout or reading.unanswered or reading.faults)

    @property
    def said(self):
        reading = self.reading
        faults = (fault.message for fault in reading.faults)
        return " ".join(
            map(str, (*self.errors, *faults, *reading.prompts.values(), *reading.warnings, *reading.notices))
        )


def proposal_for(sheets):
    names = CountyNames()
    sheet = tables_of(sheets, names)[0]
    start, header_rows = propose_header(sheet)
    table = Table(sheet, start, propose_shape(sheet, start, header_rows, names), names)
    return table, series_rows([table], None, {})


def outcome(content, answers=None, chosen=None, add_series=False, **wanted):
    """`chosen` gives series a destination and a unit, as an officer would on the mapping page."""
    sheets, errors = read_sheets(content), []

    def read(*mappings):
        return read_file(OPERATOR, sheets, Wanted(**wanted), Origin(), answers or {}, mappings)

    if not (reading := read()).layout:
        table, series = proposal_for(sheets)
        for index, row in enumerate(series):
            if row.label in (chosen or {}):
                series[index] = replace(row, destination=chosen[row.label][0], unit=chosen[row.label][1])
        mapping = mapping_of(table, series, {"add_series": add_series})
        errors = [row.error for row in series if row.error]
        reading = read(mapping) if mapping else reading
    return Outcome(reading, errors)
