import hashlib
from itertools import groupby
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import UnitInWords
from basics.editing.merging_form import MergingForm
from basics.editing.permissions import EDIT, REVISE_NATIONAL, Actor
from factors.county_names import CountyNames, counties_of
from factors.drafts import TEXT_LIMIT, Draft, FieldRefusal, read_draft
from factors.keys import all_keys
from factors.library.keys import is_national
from factors.models import FACTOR_TIERS, County


class StatementForm(UnitInWords):
    """What a revision says. `span` holds the cells that say which factor it is of."""

    value = forms.CharField(label=_("Value"))
    unit = forms.CharField(label=_("Unit"), required=False)
    tier = forms.ChoiceField(
        label=_("Tier"), choices=lambda: [(n, f"{n} {label}") for n, label in FACTOR_TIERS.items()]
    )
    publication = forms.CharField(label=_("Publication"), max_length=TEXT_LIMIT)
    minus_percent = forms.CharField(label=_("Uncertainty below (%)"), required=False)
    plus_percent = forms.CharField(
        label=_("Uncertainty above (%)"), required=False, help_text=_("The 95% interval, if the publication gives one.")
    )
    note = forms.CharField(label=_("Note"), required=False, max_length=TEXT_LIMIT)
    assumed = forms.BooleanField(label=_("This value is an assumption"), required=False)

    draft: Draft

    def __init__(self, *args: Any, span: dict[str, Any], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.span = span

    @property
    def drafts(self) -> list[Draft]:
        return [self.draft] if self.is_valid() else []

    @property
    def token(self) -> str:
        return hashlib.sha256(repr(self.draft).encode()).hexdigest()[:16]

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self.draft = read_draft(self.span | self.cleaned_data, CountyNames())
        except FieldRefusal as refusal:
            self.add_error(refusal.field if refusal.field in self.fields else None, str(refusal))


class NewFactorForm(StatementForm):
    county = forms.ChoiceField(label=_("Holds for"), required=False)
    first_year = forms.CharField(
        label=_("First year"), required=False, help_text=_("Leave blank for every earlier year.")
    )
    last_year = forms.CharField(label=_("Last year"), required=False, help_text=_("Leave blank for every later year."))

    field_order = ("county", "first_year", "last_year")

    def __init__(self, *args: Any, actor: Actor, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        steward = actor.has_perm(REVISE_NATIONAL)
        counties = County.objects.all() if steward else counties_of(actor, EDIT)
        field = self.fields["county"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [("", str(_("The whole nation")))] * steward + [(c.code, str(c)) for c in counties]
        field.required = not steward


class RevisionForm(MergingForm, StatementForm):
    together = ("value", "unit", "publication")

    withdrawn = forms.BooleanField(label=_("Withdraw this factor, so that no inventory uses it"), required=False)
    reason = forms.CharField(label=_("Reason for the revision"), max_length=TEXT_LIMIT)
    revision = forms.IntegerField(widget=forms.HiddenInput, min_value=1, max_value=10**6)


def key_choices() -> list[tuple[str, list[tuple[str, str]]]]:
    keys = [key for key in all_keys().values() if not is_national(key.code)]
    return [
        (str(topic), [(key.code, str(key.label)) for key in of_topic])
        for topic, of_topic in groupby(keys, lambda key: key.topic)
    ]
