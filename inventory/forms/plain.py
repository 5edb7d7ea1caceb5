"""The small forms: starting a year, its settings, adding an entry, choosing a file."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from factors.gwp import SETS
from factors.merging_form import MergingForm
from factors.models import County
from factors.numbers import narrow, parse_number
from factors.text import Refusal, tidy
from factors.years import parse_year, year_label
from inventory.engine.entries import NAME_LIMIT, REFERENCE_LIMIT
from inventory.methods.declaration import Source
from inventory.models import Inventory
from inventory.services.entries import SPLIT_INTO


class ParsedField(forms.CharField):
    """Text that one of the product's own parsers reads."""

    def __init__(self, parse: Callable[[str], Any], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.parse = parse

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            parsed = self.parse(text) if text else None
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        if parsed == "":  # nothing but characters that cannot be seen
            self.validate(parsed)
        return parsed


def name_field() -> ParsedField:
    return ParsedField(
        lambda text: tidy(text, NAME_LIMIT),
        label=_("Name"),
        required=False,
        help_text=_("Such as a plant's name. Needed only to tell entries of the same kind apart."),
    )


def county_field(counties: list[County], **kwargs: Any) -> forms.TypedChoiceField:
    by_code = {county.code: county for county in counties}
    choices = [*kwargs.pop("first", ()), *((code, str(county)) for code, county in by_code.items())]
    return forms.TypedChoiceField(label=_("County"), choices=choices, coerce=by_code.get, empty_value=None, **kwargs)


class StartForm(forms.Form):
    year = ParsedField(parse_year, label=_("Reporting year"), help_text=_("Such as 112 or 2023."))
    structure = forms.TypedChoiceField(
        label=_("Start from"),
        choices=(
            ("yes", _("The entries of the latest earlier year, without their figures")),
            ("no", _("A blank inventory")),
        ),
        coerce=lambda choice: choice == "yes",
        initial="yes",
        widget=forms.RadioSelect,
        help_text=_("Either way, a landfill's history carries over."),
    )

    def __init__(self, *args: Any, counties: list[County], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {"county": county_field(counties), **self.fields}


class SettingsForm(MergingForm, forms.Form):
    gwp = forms.ChoiceField(
        label=_("GWP set"),
        choices=[(name, name) for name in SETS],
        help_text=_("For this year. The results can be restated under any other set without changing it."),
    )

    def __init__(self, *args: Any, inventory: Inventory, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {
            "gwp": inventory.gwp,
            "base_year": inventory.county.base_year,
            "threshold": inventory.county.threshold,
        }
        self.fields["gwp"].disabled = not inventory.editable
        years = inventory.county.inventories.order_by("year").values_list("year", flat=True)
        self.fields["base_year"] = forms.TypedChoiceField(
            label=_("Base year"),
            choices=[("", _("The earliest inventory")), *((year, str(year_label(year))) for year in years)],
            coerce=int,
            empty_value=None,
            required=False,
            help_text=_("For all of the county's years."),
        )
        self.fields["threshold"] = forms.FloatField(
            label=_("Recalculation threshold (%)"),
            min_value=0,
            max_value=100,
            help_text=_("An approved base year that would move by more than this is due for recalculation."),
        )
        self.fields["reason"] = ParsedField(
            lambda text: tidy(text, REFERENCE_LIMIT),
            label=_("Reason"),
            required=False,
            help_text=_("Needed to change the base year or its threshold."),
        )


class NewEntryForm(forms.Form):
    def __init__(self, *args: Any, source: Source, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if source.items:
            choices = [
                *((item.code, str(item.label)) for item in source.items),
                ("", _("Not itemised: reported emissions")),
            ]
            self.fields["item"] = forms.ChoiceField(
                label=_("Item"), choices=choices, required=False, initial=source.items[0].code
            )
        self.fields["name"] = name_field()


class RenameForm(forms.Form):
    name = name_field()


class UploadForm(forms.Form):
    year = ParsedField(
        parse_year,
        label=_("Year"),
        required=False,
        help_text=_("Leave both as they are unless the file lacks them, or you want only part of it."),
    )

    def __init__(self, *args: Any, counties: list[County], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["county"] = county_field(counties, first=[("", _("As the file says"))], required=False)
        self.order_fields(["county", "year"])

    @property
    def options(self) -> dict[str, Any]:
        county = self.cleaned_data["county"]
        return {"county": county and county.code, "year": self.cleaned_data["year"]}


class SplitForm(forms.Form):
    percent = ParsedField(lambda text: parse_number(narrow(text).removesuffix("%")))
    source = forms.ChoiceField(choices=[(code, code) for code in SPLIT_INTO])
