"""Targets and measures, as typed into a form or a sheet."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from django import forms
from django.utils import translation

from factors.merging_form import MergingForm
from factors.numbers import NIL, narrow, parse_number, parse_percent
from factors.parsed_field import ParsedField
from factors.text import COMMA, Refusal, Text, fold, tidy
from factors.years import parse_year
from inventory.engine.entries import REFERENCE_LIMIT
from inventory.models import Measure, Target
from inventory.pathways.county_plan import MEASURE_FIELDS, TARGET_FIELDS


def _amount(text: str) -> float:
    number = 0 if narrow(text) in NIL else float(parse_number(text))
    if number < 0:
        raise Refusal(Text("不可為負數。", "It cannot be negative."))
    return number


def _status(text: str) -> str:
    for language in ("zh-hant", "en"):
        with translation.override(language):
            for status in Measure.Status:
                if fold(text) in (status.value, fold(str(status.label))):
                    return status.value
    offered = COMMA.join(Measure.Status.labels)
    raise Refusal(Text("只能填：{offered}。", "It must be one of: {offered}."), offered=offered)


class ItemForm(MergingForm, forms.Form):
    """Fills in `item`, and leaves saving it to the service."""

    labels: Mapping[str, Text]
    parsers: Mapping[str, Callable[[str], Any]]
    needed: tuple[str, ...]

    def __init__(self, data: Mapping[str, Any] | None, item: Target | Measure) -> None:
        stored = {name: getattr(item, name) for name in self.labels}
        super().__init__(data, initial={name: f"{v:.15g}" if isinstance(v, float) else v for name, v in stored.items()})
        self.item = item
        for name, label in self.labels.items():
            self.fields[name] = ParsedField(self.parsers[name], label=str(label), required=name in self.needed)
            if self.parsers[name] is parse_year:
                self.fields[name].help_text = str(Text("例如 119 或 2030。", "Such as 119 or 2030."))

    def filled(self) -> Target | Measure:
        for name, value in self.cleaned_data.items():
            setattr(self.item, name, getattr(type(self.item)(), name) if value is None else value)
        return self.item


class TargetForm(ItemForm):
    labels, needed = TARGET_FIELDS, ("year", "reduction")
    together = ("year", "reduction")
    parsers = {"year": parse_year, "reduction": parse_percent, "basis": partial(tidy, limit=REFERENCE_LIMIT)}  # noqa: RUF012


class MeasureForm(ItemForm):
    labels, needed = MEASURE_FIELDS, ("area", "name")
    parsers = {  # noqa: RUF012
        "area": partial(tidy, limit=40),
        **dict.fromkeys(("name", "agency"), partial(tidy, limit=200)),
        **dict.fromkeys(("first_year", "last_year"), parse_year),
        **dict.fromkeys(("central_budget", "county_budget", "expected", "achieved"), _amount),
        "status": _status,
    }

    def __init__(self, data: Mapping[str, Any] | None, item: Target | Measure) -> None:
        super().__init__(data, item)
        self.fields["status"].widget = forms.Select(choices=Measure.Status.choices)

    def clean(self) -> None:
        first, last = (self.cleaned_data.get(name) for name in ("first_year", "last_year"))
        if first and last and last < first:
            self.add_error("last_year", str(Text("結束年不可早於起始年。", "It cannot be before the first year.")))
