"""The county and the year that an upload is limited to."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import ParsedField
from basics.quantities.years import parse_year
from factors.models import County
from inventory.entering.forms.fields import county_field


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
