"""The register of measures as a sheet. A row adds a measure, or changes the one of its area and name."""

from typing import Any

from import_export.fields import Field
from import_export.resources import Resource

from basics.quantities.text import Text, fold
from basics.sheets.cells import Fault, FileRefusal, Sheet, Unreadable
from basics.sheets.reading import Headed, find_header, read_sheets
from factors.models import County
from inventory.core.projection.six_sectors import sector_named
from inventory.core.projection.start import Start
from inventory.models import Measure, Target
from inventory.records.plan_fields import MEASURE_FIELDS, in_words
from plans.forms.measures import MeasureForm, unused_by

MOST_MEASURES = 2000
_HEADINGS = {fold(spelling): name for name, label in MEASURE_FIELDS.items() for spelling in (name, *label.pair)}
_HEADINGS |= {fold("主(協)辦機關"): "agency", fold("措施"): "name"}
_FIGURES = ("central_budget", "county_budget", "expected", "achieved", "size")
_UNUSED = Text(
    "減量方式為「{kind}」的措施不使用這一欄。請將此欄留白，或更改減量方式。",
    "A measure of the kind “{kind}” does not use this column. Clear it, or change how the measure reduces.",
)


class MeasureResource(Resource):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.fields = {name: Field(name, str(label)) for name, label in MEASURE_FIELDS.items()}

    def export_field(self, field: Any, instance: Measure, **kwargs: object) -> Any:
        if field.attribute == "unit" and "unit" in unused_by(instance.kind):
            return None
        return in_words(field.attribute, field.get_value(instance))


def export_rows(county: County) -> list[list[Any]]:
    dataset = MeasureResource().export(county.measures.all())
    return [dataset.headers, *map(list, dataset)]


def _header(sheet: Sheet) -> Headed | None:
    """A sheet may give the sector in place of the area."""
    by_area = find_header(sheet, _HEADINGS.get, {"area", "name"})
    return by_area or find_header(sheet, _HEADINGS.get, {"sector", "name"})


def _stored_as(record: dict[str, str], stored: list[Measure]) -> Measure | None:
    """Of the measures with a row's name, the one of its area or, where it gives none, of its sector."""
    if area := fold(record.get("area", "")):
        return next((each for each in stored if fold(each.area) == area), None)
    sector = sector_named(record.get("sector", ""))
    return next((each for each in stored if sector and each.sector == sector), None)


def _causes(form: MeasureForm, record: dict[str, str]) -> dict[str, Text]:
    """What is wrong with a row, by column."""
    causes = {"size" if name == "__all__" else name: Text.of(errors[0]) for name, errors in form.errors.items()}
    if "kind" not in causes:
        kind = Measure.Kind(form.cleaned_data["kind"] or Measure.Kind.STATED)
        unused = (name for name in unused_by(kind) if name != "unit" and record.get(name))
        causes |= dict.fromkeys(unused, _UNUSED.format(kind=kind.label))
    return causes | {name: cell.cause for name, cell in record.items() if isinstance(cell, Unreadable)}


def read_measures(county: County, content: bytes, start: Start | None = None) -> list[Target | Measure]:
    """Reads the measures of a sheet, without saving them. A column that the sheet lacks is left as it is."""
    tables = list(filter(None, map(_header, read_sheets(content))))
    rows = [(table, row) for table in tables for row in table.body()]
    if not 0 < len(rows) <= MOST_MEASURES:
        wanted = Text(
            "檔案須有含「面向」與「具體措施或計畫」的標題列，其下列出 1 至 {most} 項措施。",
            "The file needs a header row with “Area” and “Measure”, and 1 to {most} measures under it.",
        )
        raise FileRefusal(wanted.format(most=MOST_MEASURES))
    by_name: dict[str, list[Measure]] = {}
    for each in county.measures.prefetch_related("years"):
        by_name.setdefault(fold(each.name), []).append(each)
    read: dict[tuple[str, str], Target | Measure] = {}
    faults: list[Fault] = []
    for table, row in rows:
        record = table.record(row)
        # A figure in a merged cell must not count once for each row.
        record |= {name: row.at(table.columns[name]) for name in record if name in _FIGURES}
        measure = _stored_as(record, by_name.get(fold(record["name"]), [])) or Measure()
        record["area"] = record.get("area") or measure.area
        form = MeasureForm({**MeasureForm(None, measure).initial, **record}, measure, start)
        causes = _causes(form, record)
        key = (fold(form.cleaned_data.get("area") or ""), fold(record["name"]))
        if key in read:
            causes["name"] = Text("同一措施在檔案中出現兩次。", "The same measure appears twice in the file.")
        faults += filter(
            None, [table.overflow(row), *(table.fault(row, name, cause) for name, cause in causes.items())]
        )
        read[key] = form.filled()
    if faults:
        raise FileRefusal(faults)
    return list(read.values())
