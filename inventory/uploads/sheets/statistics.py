"""Loading the statistics sheet. Its figures join those of the agencies' files, which the library's plan stores."""

from collections.abc import Hashable, Mapping
from functools import cached_property

from basics.editing.permissions import Actor
from basics.quantities.text import Text, fold
from basics.sheets.cells import Sheet
from basics.sheets.reading import Headed
from factors.county_names import CountyNames
from factors.library.models import SHARED
from factors.library.observations import Observation
from factors.library.series import SERIES
from factors.library.store import last_revisions
from factors.statistic_drafts import read_observation, read_subject
from factors.statistics_sheet import COLUMNS, WITH_SITES, cells_of
from inventory.core.engine.entries import Origin
from inventory.uploads.reading.observations import located
from inventory.uploads.reading.rows import UNWANTED, Reading, Wanted
from inventory.uploads.sheets.importing import import_rows, rows_of
from inventory.uploads.sheets.kind import SheetKind
from inventory.uploads.sheets.table import Cells, Table, find_table


class Statistics(SheetKind[Observation]):
    label, columns = Text("統計資料表", "A statistics sheet"), WITH_SITES
    needs, together = ("value",), ("value", "unit", "publisher")
    cells_of = staticmethod(cells_of)
    names = cached_property(lambda self: CountyNames())
    stored = cached_property(lambda self: last_revisions(holder=SHARED))

    @classmethod
    def find(cls, sheet: Sheet) -> Headed | None:
        """A table that only resembles a statistics sheet, and names no series of ours, is left to be mapped."""
        found = find_table(sheet, WITH_SITES, {"series", "period", "value"}, first_wins=True)
        named = (fold(row.at(found.columns["series"])) for row in found.body()) if found else ()
        ours = found and (found.columns.keys() >= COLUMNS.keys() or any(each in SERIES for each in named))
        return find_table(sheet, WITH_SITES, {"series", "period", "value"}) if ours else None

    def locate(self, cells: Cells) -> tuple[Hashable, Observation | None]:
        last = self.stored.get((subject := read_subject(cells, self.names), SHARED))
        return tuple(subject), last.observation if last and not last.withdrawn else None

    def read(self, stored: Observation | None, changed: Cells, cells: Cells) -> Observation:
        return read_observation((cells_of(stored) if stored else {}) | changed, self.names)

    def name_of(self, record: Observation) -> Text:
        return record.subject.label


def read_tables(
    actor: Actor, tables: list[Headed], wanted: Wanted, reading: Reading, answers: Mapping[str, str], origin: Origin
) -> None:
    reading.layout, reading.strict = Statistics.label, True
    rows = [row for each in tables for row in rows_of(Statistics, Table(each, WITH_SITES, reading, answers))]
    compared = import_rows(Statistics(actor, None), rows)
    reading.faults += compared.faults
    for instance in (outcome.instance for outcome in compared.outcomes.values()):
        each, headed = instance.record, instance.row.table.headed
        reading.years.add(each.year)
        if (wanted.county and each.county not in ("", wanted.county.code)) or not wanted.takes_year(each.year):
            reading.remark(UNWANTED)
        else:
            place = origin._replace(sheet=headed.sheet.name, cells=headed.cell(instance.row.source, "value"))
            reading.observations.append(located(each, place))
