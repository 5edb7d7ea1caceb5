"""A scenario's switches, sizes and growth rates, its name, and a target for the grid, as typed into a form."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from django import forms

from basics.editing.fields import ParsedField, TidyField
from basics.editing.merging_form import MergingForm
from basics.quantities.numbers import narrow, parse_number
from basics.quantities.text import Text
from basics.quantities.years import parse_year
from inventory.compilation.plan.grid_targets import Aim
from inventory.compilation.plan.stored_scenarios import Candidate, Choice, Lineup, scenario_label
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.entries import REFERENCE_LIMIT
from inventory.core.projection.checks import check_growth, check_measure
from inventory.core.projection.measures import PER_CENT
from inventory.core.projection.start import Start
from inventory.models import Scenario

NAME_LIMIT = 100
EVERY_FIELD = "every-field"
"""In an address, it says that a box which is not mentioned is not ticked."""

_SIZE_OF = Text("{name}的規模", "Size of {name}")


def typed(number: float) -> str:
    return f"{number:.15g}"


def _parse_growth(text: str) -> float:
    rate = float(parse_number(narrow(text).removesuffix("%")))
    check_growth(rate)
    return rate


def _parse_size(candidate: Candidate, start: Start, text: str) -> float:
    if text == typed(candidate.choice.size):
        return candidate.choice.size
    size = float(parse_number(narrow(text).removesuffix("%") if candidate.own.unit == PER_CENT else text))
    check_measure(candidate.own.resized(size), start)
    return size


def _texts(lineup: Lineup) -> dict[str, str]:
    texts = {f"growth-{group}": typed(lineup.growth.get(group, 0)) for group in TODAY.groups}
    for each in lineup.candidates:
        texts[f"use-{each.stored.pk}"] = "on" if each.choice.included else ""
        texts[f"size-{each.stored.pk}"] = typed(each.choice.size)
    return texts


class LineupForm(MergingForm, forms.Form):
    def __init__(self, data: Mapping[str, Any] | None, stored: Lineup, start: Start) -> None:
        super().__init__(data, initial=_texts(stored))
        self.stored = stored
        decimal = {"inputmode": "decimal", "autocomplete": "off"}
        for each in stored.candidates:
            self.fields[f"use-{each.stored.pk}"] = forms.BooleanField(label=each.own.name, required=False)
            self.fields[f"size-{each.stored.pk}"] = ParsedField(
                partial(_parse_size, each, start),
                label=str(_SIZE_OF.format(name=each.own.name)),
                required=False,
                disabled=not each.resizable,
                widget=forms.TextInput(decimal),
            )
        for group, label in TODAY.groups.items():
            self.fields[f"growth-{group}"] = ParsedField(
                _parse_growth, label=str(label), required=False, widget=forms.TextInput({"autocomplete": "off"})
            )
        self.fields["copy"] = TidyField(
            NAME_LIMIT, label=str(Text("新情境的名稱", "The new scenario's name")), required=False
        )
        for name, text in self.initial.items():
            self.fields[name].widget.attrs["data-stored"] = text

    @classmethod
    def tried(cls, query: Mapping[str, Any], stored: Lineup, start: Start) -> "LineupForm":
        """With what an address asks to try. What it does not mention is as stored."""
        texts = _texts(stored)
        if EVERY_FIELD in query:
            texts |= {name: "" for name in texts if name.startswith("use-")}
        return cls({name: query.get(name, text) for name, text in texts.items()}, stored, start)

    @property
    def lineup(self) -> Lineup:
        """As typed. A size that is blank or has an error stays as it is stored, and so does a rate with an error."""
        self.is_valid()
        choices = {}
        for pk, stored in self.stored.choices.items():
            size = self.cleaned_data.get(f"size-{pk}")
            choices[pk] = Choice(self.cleaned_data[f"use-{pk}"], stored.size if size is None else size)
        rates = {each: self.cleaned_data.get(f"growth-{each}", self.stored.growth.get(each)) for each in TODAY.groups}
        return self.stored.changed(choices, {group: rate or 0 for group, rate in rates.items()})

    @property
    def differences(self) -> dict[str, str]:
        """What an address must say for the same lineup to be tried."""
        return {name: text for name, text in _texts(self.lineup).items() if text != self.initial[name]}


class ScenarioNameForm(MergingForm, forms.Form):
    def __init__(self, data: Mapping[str, Any] | None, scenario: Scenario) -> None:
        super().__init__(data, initial={"name": scenario.name})
        self.fields["name"] = TidyField(NAME_LIMIT, label=str(Text("情境名稱", "Name")), required=not scenario.is_plan)


class NewScenarioForm(forms.Form):
    def __init__(self, data: Mapping[str, Any] | None, scenarios: list[Scenario], like: Scenario) -> None:
        super().__init__(data, initial={"like": like.pk or 0})
        by_id = {str(each.pk or 0): each for each in scenarios}
        copies = [(pk, str(scenario_label(each))) for pk, each in by_id.items()]
        self.fields["name"] = TidyField(NAME_LIMIT, label=str(Text("情境名稱", "Name")))
        self.fields["like"] = forms.TypedChoiceField(
            label=str(Text("複製自", "Copy from")),
            choices=[*copies, ("", str(Text("不複製：沒有任何措施", "Nothing: no measures")))],
            coerce=by_id.get,
            empty_value=None,
            required=False,
        )


class GridTargetForm(MergingForm, forms.Form):
    def __init__(self, data: Mapping[str, Any] | None, year: int | None, aim: Aim | None) -> None:
        stored = {"factor": typed(aim.factor), "publication": str(aim.publication)} if aim else {}
        super().__init__(data, initial=stored)
        if not year:
            example = Text("例如 124 或 2035。", "Such as 124 or 2035.")
            self.fields["year"] = ParsedField(
                parse_year, label=str(Text("目標年", "Target year")), help_text=str(example)
            )
        self.fields["factor"] = ParsedField(
            lambda text: float(parse_number(text)),
            label=str(Text("電力排碳係數（公斤 CO₂e/度）", "Grid factor (kg CO₂e/kWh)")),
        )
        self.fields["publication"] = TidyField(REFERENCE_LIMIT, label=str(Text("出處", "Where it is published")))

    @property
    def aim(self) -> Aim:
        return Aim(self.cleaned_data["factor"], Text.of(self.cleaned_data["publication"]))
