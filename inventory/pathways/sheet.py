"""The register of measures as a sheet. A row adds a measure, or changes the one of its area and name."""

from typing import Any

from import_export.fields import Field
from import_export.resources import Resource

from factors.models import County
from factors.sheets.cells import Fault, FileRefusal, Unreadable
from factors.sheets.reading import find_header, read_sheets
from factors.text import Text, fold
from inventory.models import Measure, Target
from inventory.pathways.county_plan import MEASURE_FIELDS
from inventory.pathways.forms import MeasureForm

MOST_MEASURES = 2000
_HEADINGS = {fold(spelling): name for name, label in MEASURE_FIELDS.items() for spelling in (name, *label.pair)}
_HEADINGS |= {fold("主(協)辦機關"): "agency", fold("措施"): "name"}


class MeasureResource(Resource):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.fields = {
            name: Field("get_status_display" if name == "status" else name, str(label))
            for name, label in MEASURE_FIELDS.items()
        }

    def export_field(self, field: Any, instance: Measure, **kwargs: object) -> Any:
        return field.get_value(instance)


def export_rows(county: County) -> list[list[Any]]:
    dataset = MeasureResource().export(county.measures.all())
    return [dataset.headers, *map(list, dataset)]


def read_measures(county: County, content: bytes) -> list[Target | Measure]:
    """A column that the sheet lacks is left as it is."""
    tables = [t for sheet in read_sheets(content) if (t := find_header(sheet, _HEADINGS.get, {"area", "name"}))]
    rows = [(table, row) for table in tables for row in table.body()]
    if not 0 < len(rows) <= MOST_MEASURES:
        wanted = Text(
            "檔案須有含「面向」與「具體措施或計畫」的標題列，其下列出 1 至 {most} 項措施。",
            "The file needs a header row with “Area” and “Measure”, and 1 to {most} measures under it.",
        )
        raise FileRefusal(wanted.format(most=MOST_MEASURES))
    stored = {(fold(each.area), fold(each.name)): each for each in county.measures.all()}
    read: dict[tuple[str, str], Target | Measure] = {}
    faults: list[Fault] = []
    for table, row in rows:
        record = table.record(row)
        # A figure in a merged cell must not count once for each row.
        record |= {
            name: row.at(table.columns[name]) for name in record if name.endswith(("budget", "expected", "achieved"))
        }
        key = (fold(record["area"]), fold(record["name"]))
        measure = stored.get(key) or Measure()
        form = MeasureForm({**MeasureForm(None, measure).initial, **record}, measure)
        causes = {name: Text.of(errors[0]) for name, errors in form.errors.items()}
        causes |= {name: cell.cause for name, cell in record.items() if isinstance(cell, Unreadable)}
        if key in read:
            causes["name"] = Text("同一措施在檔案中出現兩次。", "The same measure appears twice in the file.")
        faults += filter(
            None, [table.overflow(row), *(table.fault(row, name, cause) for name, cause in causes.items())]
        )
        read[key] = form.filled()
    if faults:
        raise FileRefusal(faults)
    return list(read.values())
