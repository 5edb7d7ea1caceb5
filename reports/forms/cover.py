"""The form for a county's logo, bureau, contact details and area."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import ParsedField, TidyField
from basics.editing.merging_form import MergingForm
from basics.quantities.numbers import parse_number
from basics.quantities.text import Refusal, Text
from inventory.compilation.narrative.images import ACCEPTED
from inventory.compilation.narrative.pictures import Letterhead, letterhead_of
from inventory.models import Picture
from inventory.records.trail import COVER_FIELDS

_CONTACTS = {"compiler": 100, "phone": 60, "email": 254, "address": 200, "website": 200}
"""The most characters of each."""
_LARGEST_AREA = 5000
"""Hualien, the largest county, has about 4,600 km². A figure above this is in another unit."""


def _area(text: str) -> float:
    if not 0 < (area := float(parse_number(text))) < _LARGEST_AREA:
        raise Refusal(
            Text("請以平方公里填寫，須大於 0 且小於 5,000。", "Give square kilometres, above 0 and below 5,000.")
        )
    return area


class CoverForm(MergingForm, forms.Form):
    bureau_zh = TidyField(
        60,
        label=_("Bureau"),
        help_text=_("It stands under the county government's name, such as 環境保護局."),
        required=False,
    )
    bureau_en = TidyField(120, label=_("Bureau, in the English report"), required=False)
    logo = forms.TypedChoiceField(label=_("Logo"), coerce=int, empty_value=None, required=False)
    upload = forms.FileField(
        label=_("Or upload a new logo"), required=False, widget=forms.FileInput({"accept": ACCEPTED})
    )

    def __init__(self, county: str, data: Any = None, files: Any = None) -> None:
        stored = letterhead_of(county)
        super().__init__(data, files, initial=stored._asdict())
        for name, limit in _CONTACTS.items():
            self.fields[name] = TidyField(limit, label=str(COVER_FIELDS[name]), required=False)
        self.fields["area"] = ParsedField(_area, label=str(COVER_FIELDS["area"]), required=False)
        offered = Picture.objects.filter(Q(removed=False) | Q(number=stored.logo or 0), county=county)
        logo: Any = self.fields["logo"]
        logo.choices = [("", _("No logo")), *((each.number, f"{each.number}. {each.filename}") for each in offered)]

    @property
    def letterhead(self) -> Letterhead:
        return Letterhead(*(self.cleaned_data[name] for name in Letterhead._fields))
