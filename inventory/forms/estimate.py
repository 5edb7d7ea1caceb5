"""Starting a year from the estimate, and filling several years."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from factors.years import year_label
from inventory.forms.plain import StartForm

ESTIMATE, STRUCTURE = "estimate", "yes"


class StartingForm(StartForm):
    """The start form, with the estimate as its first choice."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        others: Any = self.fields["structure"]
        estimate = _("The estimate from national statistics: only five small sources are left to answer")
        self.fields["structure"] = forms.ChoiceField(
            label=others.label,
            choices=[(ESTIMATE, estimate), *others.choices],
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
