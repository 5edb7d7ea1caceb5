"""Starting a year, and changing its settings."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import ParsedField, TidyField
from basics.editing.merging_form import MergingForm
from basics.quantities.gwp import SETS
from basics.quantities.text import Text
from basics.quantities.years import parse_year, year_label
from factors.models import County
from inventory.core.engine.entries import REFERENCE_LIMIT
from inventory.entering.forms.fields import county_field
from inventory.models import Inventory

ESTIMATE, STRUCTURE = "estimate", "yes"
ESTIMATE_IF_ANY = "estimate_if_any"
_IF_ANY = Text(
    "依全國統計推估；該年度還無法推估時，沿用先前年度的項目",
    "The estimate from national statistics or, for a year that has none yet, the entries of the latest earlier year",
)


class StartForm(forms.Form):
    """Where the suggested year has no estimate, the first choice is `ESTIMATE_IF_ANY`, which suits whichever year she types."""

    year = ParsedField(parse_year, label=_("Reporting year"), help_text=_("Such as 112 or 2023."))

    def __init__(self, *args: Any, counties: list[County], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {"county": county_field(counties), **self.fields}
        estimate = _("The estimate from national statistics: only five small sources are left to answer")
        offered = self.data.get("structure")
        if offered not in (ESTIMATE, ESTIMATE_IF_ANY):
            offered = self.initial.get("structure")
        self.fields["structure"] = forms.ChoiceField(
            label=_("Start from"),
            choices=[
                (ESTIMATE_IF_ANY, str(_IF_ANY)) if offered == ESTIMATE_IF_ANY else (ESTIMATE, estimate),
                (STRUCTURE, _("The entries of the latest earlier year, without their figures")),
                ("no", _("A blank inventory")),
            ],
            widget=forms.RadioSelect,
            help_text=_("Your own figures replace the estimate's later. A landfill's history always carries over."),
        )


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
            help_text=_(
                "An approved base year that would move by more than this is due for recalculation. A year that lacks more than this of its estimate is a partial sum. The usual is 3%."
            ),
        )
        self.fields["reason"] = TidyField(
            REFERENCE_LIMIT,
            label=_("Reason"),
            required=False,
            help_text=_("Needed to change the base year or its threshold."),
        )
