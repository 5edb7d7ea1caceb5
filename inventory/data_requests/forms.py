"""A request's addressee, rows, letter number and due date."""

from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import ParsedField, TidyField
from basics.editing.merging_form import MergingForm
from basics.quantities.text import fold
from basics.quantities.years import ROC_OFFSET, parse_day
from inventory.core.engine.entries import NAME_LIMIT
from inventory.data_requests.proposals import OTHER, Proposal
from inventory.models import DataRequest
from inventory.records.trail import REQUEST_FIELDS

_USUAL_WAIT = timedelta(days=14)


def _as_typed(day: date) -> str:
    return f"{day.year - ROC_OFFSET}/{day.month}/{day.day}"


class RequestForm(MergingForm, forms.Form):
    """For a request that is stored. Its rows stay, since its sheet may have been sent."""

    def __init__(self, data: Any, request: DataRequest) -> None:
        initial = {name: getattr(request, name) for name in ("agency", "contact", "number")}
        super().__init__(data, initial=initial | {"due": _as_typed(request.due)})
        self.request, labels = request, {name: str(label) for name, label in REQUEST_FIELDS.items()}
        self.fields["agency"] = TidyField(NAME_LIMIT, label=labels["agency"])
        hint = _("A name, telephone or e-mail address. It is kept for next year.")
        self.fields["contact"] = TidyField(200, label=labels["contact"], required=False, help_text=hint)
        hint = _("Fill it in once the letter has one.")
        self.fields["number"] = TidyField(60, label=labels["number"], required=False, help_text=hint)
        self.fields["due"] = ParsedField(parse_day, label=labels["due"], help_text=_("Such as 115/3/2."))

    def clean_due(self) -> date:
        due: date = self.cleaned_data["due"]
        if due.year < self.request.year:
            raise forms.ValidationError(_("It is before the year that is asked about."))
        return due

    def clean_agency(self) -> str:
        """A reply is known by its agency's name."""
        agency: str = self.cleaned_data["agency"]
        others = self.request.county.data_requests.filter(year=self.request.year).exclude(pk=self.request.pk)
        if any(fold(each.agency) == fold(agency) and each.holder == self.request.holder != OTHER for each in others):
            raise forms.ValidationError(_("This addressee has already been asked for these figures."))
        return agency

    def filled(self) -> DataRequest:
        for name in ("agency", "contact", "number", "due"):
            setattr(self.request, name, self.cleaned_data[name])
        return self.request


class NewRequestForm(RequestForm):
    """It starts from the addressee and the contact of the last such request."""

    def __init__(self, data: Any, request: DataRequest, proposal: Proposal) -> None:
        self.earlier = request.county.data_requests.order_by("-year", "-pk")
        last = None if proposal.code == OTHER else self.earlier.filter(holder=proposal.code).first()
        request.agency, request.contact = (last.agency, last.contact) if last else (proposal.holder.agency, "")
        request.holder, request.due = proposal.code, timezone.localdate() + _USUAL_WAIT
        super().__init__(data, request)
        self.proposal, self.offered = proposal, {"|".join(each.key): each for each in proposal.entries}
        self.fields["entries"] = forms.MultipleChoiceField(
            label=str(REQUEST_FIELDS["asked"]),
            choices=[(code, str(each.key.label)) for code, each in self.offered.items()],
            initial=[] if proposal.code == OTHER else list(self.offered),
            widget=forms.CheckboxSelectMultiple,
        )

    def stored_texts(self) -> dict[str, str]:
        """Nothing is stored yet, so nothing is merged."""
        return {}

    def filled(self) -> DataRequest:
        request = super().filled()
        asked = self.proposal.asked((self.offered[code] for code in self.cleaned_data["entries"]), request.agency)
        request.rows = [[*each.key, each.method, each.field] for each in asked]
        known = (each.contact for each in self.earlier if fold(each.agency) == fold(request.agency))
        request.contact = request.contact or next(known, "")
        return request
