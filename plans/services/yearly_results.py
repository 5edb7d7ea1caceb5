"""Measures' figures for each year: which rows there are, their form, and saving them."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from django import forms
from django.db import transaction
from django.forms.boundfield import BoundField
from django.utils import timezone

from basics.editing.fields import ParsedField
from basics.editing.merging_form import MergingForm
from basics.editing.permissions import Actor
from basics.quantities.numbers import NIL, narrow, parse_number
from basics.quantities.text import DOT, Refusal, Text, fold, tidy
from basics.quantities.years import FIRST_REPORTING_YEAR, LAST_YEAR, year_label
from factors.models import County
from inventory.compilation.plan.county_plan import switched_off
from inventory.core.engine.entries import REFERENCE_LIMIT
from inventory.core.projection.six_sectors import sector_rank
from inventory.models import Change, Inventory, Measure, MeasureYear, Operation
from inventory.records import trail
from inventory.records.conflicts import Conflict
from inventory.records.locks import lock_county
from inventory.records.plan_fields import YEAR_FIELDS
from plans.forms.fields import parse_amount
from plans.forms.measures import as_input
from plans.likely_slips import refuse_impossible_tonnes
from plans.services.measures import save_items
from plans.statutory import PERIOD_YEARS, period_start

_INPUT = re.compile(rf"(?:{'|'.join(YEAR_FIELDS)})-([0-9]{{1,12}})-([0-9]{{4}})")


def row_of(measure: Measure, year: int) -> MeasureYear:
    """A measure's stored row for a year, or a blank one."""
    stored = (each for each in measure.years.all() if each.year == year)
    return next(stored, None) or MeasureYear(measure=measure, year=year)


def runs_in(measure: Measure, first: int, last: int) -> bool:
    """Whether some of its years fall in that span. An end that is not given is open."""
    return (measure.first_year or first) <= last and (measure.last_year or last) >= first


def rows_to_report(county: County, year: int) -> list[MeasureYear]:
    """A row for each measure of the plan that runs in that year, and for any other that has a result, by sector."""
    left_out = switched_off(county)
    rows = []
    for measure in county.measures.prefetch_related("years"):
        measure.left_out = measure.pk in left_out
        row, planned = row_of(measure, year), not (measure.stopped or measure.left_out)
        if row.reported or (planned and (row.pk or runs_in(measure, year, year))):
            rows.append(row)
    return sorted(rows, key=lambda row: sector_rank(row.measure.sector))


def rows_of_measure(measure: Measure) -> list[MeasureYear]:
    """A row for each of its years. Where it gives none, those from last year to the end of the nation's period."""
    today = timezone.localdate().year
    first = measure.first_year or min(today - 1, measure.last_year or today)
    last = measure.last_year or period_start(max(first, today)) + PERIOD_YEARS - 1
    years = {*range(first, last + 1), *(each.year for each in measure.years.all())}
    return [row_of(measure, year) for year in sorted(years)]


def input_name(field: str, row: MeasureYear) -> str:
    return f"{field}-{row.measure_id}-{row.year}"


def rows_posted(county: County, names: Iterable[str]) -> list[MeasureYear]:
    """The rows that a posted form has inputs for. Refuses it if one of their measures is gone."""
    asked = dict.fromkeys((int(found[1]), int(found[2])) for name in names if (found := _INPUT.fullmatch(name)))
    measures = county.measures.prefetch_related("years").in_bulk()
    if any(pk not in measures or not FIRST_REPORTING_YEAR <= year <= LAST_YEAR for pk, year in asked):
        raise Refusal(
            Text(
                "您開啟此頁後，其中一項措施已被移除，因此尚未儲存。",
                "One of these measures was removed after you opened the page, so nothing is saved.",
            )
        )
    return [row_of(measures[pk], year) for pk, year in asked]


def _indicator(unit: str, text: str) -> float:
    """An indicator's value, which may be negative and may be followed by its unit."""
    spelling = narrow(text).removesuffix(narrow(unit)).strip()
    if spelling.endswith("%") and fold(unit) in ("", "百分比"):
        spelling = spelling.removesuffix("%")
    return 0 if spelling in NIL else float(parse_number(spelling))


def parse_field(row: MeasureYear, field: str, text: str) -> float | str:
    """Reads what is typed for one of `YEAR_FIELDS`."""
    indicator = partial(_indicator, row.measure.indicator_unit)
    parsers: dict[str, Callable[[str], float | str]] = {
        "target": indicator,
        "result": indicator,
        "budget": parse_amount,
        "spending": parse_amount,
        "achieved": parse_amount,
        "remark": partial(tidy, limit=REFERENCE_LIMIT),
    }
    value = parsers[field](text)
    if field in ("result", "spending", "achieved") and row.year > timezone.localdate().year:
        early = Text(
            "{year}尚未開始，還不能填實際值或執行數。", "{year} has not begun, so it has no result or spending yet."
        )
        raise Refusal(early, year=year_label(row.year))
    if field == "achieved":
        refuse_impossible_tonnes(row, float(value))
    return value


def label_of(row: MeasureYear) -> Text:
    return DOT.join([row.measure.name, year_label(row.year)])


class YearsForm(MergingForm, forms.Form):
    """A grid of rows, in which each cell is merged by itself. One that is not sent stays as it is."""

    def __init__(self, data: Mapping[str, Any] | None, rows: list[MeasureYear]) -> None:
        cells = {input_name(field, row): (row, field) for row in rows for field in YEAR_FIELDS}
        initial = {name: as_input(field, getattr(row, field)) for name, (row, field) in cells.items()}
        super().__init__(None if data is None else initial | {name: data.get(name) for name in data}, initial=initial)
        self.rows = rows
        for name, (row, field) in cells.items():
            label = str(DOT.join([label_of(row), YEAR_FIELDS[field]]))
            widget = forms.TextInput({"aria-label": label, "class": "" if field == "remark" else "number"})
            self.fields[name] = ParsedField(
                partial(parse_field, row, field), label=label, required=False, widget=widget
            )

    @property
    def grid(self) -> list[tuple[MeasureYear, list[BoundField]]]:
        return [(row, [self[input_name(field, row)] for field in YEAR_FIELDS]) for row in self.rows]

    def filled(self) -> list[MeasureYear]:
        for row in self.rows:
            for field in YEAR_FIELDS:
                setattr(row, field, self.cleaned_data[input_name(field, row)])
            row.remark = row.remark or ""
        return self.rows


def _values(row: MeasureYear | None) -> dict[str, Any] | None:
    values = {name: getattr(row, name) for name in YEAR_FIELDS} if row else {}
    return {name: value for name, value in values.items() if value not in (None, "")} or None


@transaction.atomic
def save_years(
    actor: Actor, inventory: Inventory, rows: Iterable[MeasureYear], operation: Operation | None = None
) -> int:
    """Stores the rows that differ, drops those left blank, and returns how many changed.

    The caller reads them under `lock_county`, so that no other editor's figure is written over.
    """
    county = lock_county(actor, inventory)
    stored = {(each.measure_id, each.year): each for each in MeasureYear.objects.filter(measure__county=county)}
    count = 0
    for row in rows:
        if row.measure.county_id != county.pk:
            raise Refusal(Text("這項措施不屬於本縣市。", "The measure is another county's."))
        old = stored.get((row.measure_id, row.year))
        before, after = _values(old), _values(row)
        if before == after:
            continue
        row.pk = old.pk if old else None
        if after:
            row.save()
        else:
            row.delete()
        operation, count = operation or trail.begin(actor, Operation.Action.RESULTS), count + 1
        about = {"subject": label_of(row).pair, "of": [row.measure_id, row.year]}
        trail.record(operation, inventory, before, (after or {}) | about, kind=Change.Kind.PROGRESS)
    return count


@transaction.atomic
def date_achieved(actor: Actor, inventory: Inventory, measure: Measure, year: int) -> None:
    """Moves the achieved tonnes that have no year into that year's results."""
    measure = lock_county(actor, inventory).measures.get(pk=measure.pk)
    if measure.achieved is None:
        raise Conflict
    row = row_of(measure, year)
    parse_field(row, "achieved", "0")  # which refuses a year that has not begun
    if row.achieved not in (None, measure.achieved):
        taken = Text(
            "{year}已填報另一個減量數值，請先在年度執行成果中清除。",
            "{year} has other achieved tonnes. Clear them in the yearly results first.",
        )
        raise Refusal(taken, year=year_label(year))
    row.achieved, measure.achieved = measure.achieved, None
    operation = trail.begin(actor, Operation.Action.RESULTS)
    save_years(actor, inventory, [row], operation)
    save_items(actor, inventory, [measure], operation)
