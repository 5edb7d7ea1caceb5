"""Choosing the years to fill from the estimate."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from basics.quantities.years import year_label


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
