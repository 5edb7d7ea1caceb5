"""Starting a year from the estimate, and filling several years."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from factors.text import Text
from factors.years import year_label
from inventory.forms.years import StartForm

ESTIMATE, STRUCTURE = "estimate", "yes"
ESTIMATE_IF_ANY = "estimate_if_any"
_IF_ANY = Text(
    "依全國統計推估；該年度還無法推估時，沿用先前年度的項目",
    "The estimate from national statistics or, for a year that has none yet, the entries of the latest earlier year",
)


class StartingForm(StartForm):
    """The start form, with the estimate as its first choice.

    Where the suggested year has no estimate, that choice is `ESTIMATE_IF_ANY`, which suits whichever year she types.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        others: Any = self.fields["structure"]
        estimate = _("The estimate from national statistics: only five small sources are left to answer")
        offered = self.data.get("structure")
        if offered not in (ESTIMATE, ESTIMATE_IF_ANY):
            offered = self.initial.get("structure")
        first = (ESTIMATE_IF_ANY, str(_IF_ANY)) if offered == ESTIMATE_IF_ANY else (ESTIMATE, estimate)
        self.fields["structure"] = forms.ChoiceField(
            label=others.label,
            choices=[first, *others.choices],
            widget=forms.RadioSelect,
            help_text=_("Your own figures replace the estimate's later. A landfill's history always carries over."),
        )


class FillForm(forms.Form):
    years = forms.TypedMultipleChoiceField(
        label=_("Years to fill"),
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Tick at least one year.")},
    )

    def __init__(self, *args: Any, years: list[int], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["years"]
        field.choices = [(year, str(year_label(year))) for year in years]
