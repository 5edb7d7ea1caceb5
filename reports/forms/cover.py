"""The form for a county's logo and bureau."""

from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from basics.editing.merging_form import MergingForm
from basics.quantities.text import tidy
from inventory.compilation.narrative.images import ACCEPTED
from inventory.compilation.narrative.pictures import Letterhead, letterhead_of
from inventory.models import Picture


class CoverForm(MergingForm, forms.Form):
    bureau_zh = forms.CharField(
        label=_("Bureau"),
        help_text=_("It stands under the county government's name, such as 環境保護局."),
        max_length=60,
        required=False,
    )
    bureau_en = forms.CharField(label=_("Bureau, in the English report"), max_length=120, required=False)
    logo = forms.TypedChoiceField(label=_("Logo"), coerce=int, empty_value=None, required=False)
    upload = forms.FileField(
        label=_("Or upload a new logo"), required=False, widget=forms.FileInput({"accept": ACCEPTED})
    )

    def __init__(self, county: str, data: Any = None, files: Any = None) -> None:
        stored = letterhead_of(county)
        super().__init__(data, files, initial=stored._asdict())
        offered = Picture.objects.filter(Q(removed=False) | Q(number=stored.logo or 0), county=county)
        logo: Any = self.fields["logo"]
        logo.choices = [("", _("No logo")), *((each.number, f"{each.number}. {each.filename}") for each in offered)]

    @property
    def letterhead(self) -> Letterhead:
        typed = self.cleaned_data
        return Letterhead(tidy(typed["bureau_zh"], 200), tidy(typed["bureau_en"], 200), typed["logo"])
