"""Typing one figure into the library, or revising one."""

from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import TidyField, UnitInWords
from basics.editing.merging_form import MergingForm
from basics.editing.permissions import VIEW
from basics.quantities.counties import COUNTIES, NATION_LABEL
from basics.quantities.text import Refusal
from factors.county_names import CountyNames, counties_of
from factors.drafts import TEXT_LIMIT, FieldRefusal
from factors.library.keys import KEYED_SERIES, key_of
from factors.library.models import SHARED, StatisticRevision
from factors.library.series import OF_SITES, Series
from factors.library.services import Outdated, may_write, save_revisions, successor
from factors.library.store import current_library, last_revisions
from factors.national_figures import as_draft
from factors.statistic_drafts import read_observation
from factors.views import page_and_form
from inventory.records.recomputation import digest
from inventory.review.factor_effects import effects_of
from inventory.statistics.views import series_or_404, subject_or_404
from inventory.uploads.planning.library.changes import warnings_of
from inventory.uploads.planning.library.estimates import moves_by_statistics
from inventory.uploads.reading.months import months_of_observations, odd_months


class FigureForm(UnitInWords):
    """The form for one figure of the library.

    `fixed` holds the cells that the form does not ask for. Once valid, it has the unsaved `revision`.
    """

    value = forms.CharField(label=_("Value"))
    unit = forms.CharField(label=_("Unit"), required=False)
    publisher = forms.CharField(
        label=_("Publisher"), max_length=TEXT_LIMIT, help_text=_("The agency, and the name of its table.")
    )

    revision: StatisticRevision

    def __init__(self, *args: Any, fixed: dict[str, str], holder: str = SHARED, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fixed, self.holder = fixed, holder

    def clean(self) -> None:
        if self.errors:
            return
        try:
            observation = read_observation(self.fixed | self.cleaned_data, CountyNames())
        except FieldRefusal as refusal:
            self.add_error(refusal.field if refusal.field in self.fields else None, str(refusal))
            return
        last = last_revisions(**observation.subject._asdict()).get((observation.subject, self.holder))
        self.revision = successor(last, observation, self.holder, self.cleaned_data.get("reason") or "")
        self.check_against(last)

    def check_against(self, last: StatisticRevision | None) -> None:
        """Adds an error if the revision may not follow the one in force."""


class NewFigureForm(FigureForm):
    item = forms.ChoiceField(label=_("Item"), required=False)
    county = forms.ChoiceField(label=_("County"))
    period = forms.CharField(label=_("Year or month"), help_text=_("Such as 112, 2023 or 2023-04."))

    field_order = ("item", "county", "period")

    def __init__(self, *args: Any, series: Series, **kwargs: Any) -> None:
        super().__init__(*args, fixed={"series": series.code}, **kwargs)
        counties = COUNTIES if self.holder == SHARED else {}
        places = [*((code, str(label)) for code, label in counties.items()), (NATION_LABEL.en, str(NATION_LABEL))]
        items = [(item.code, str(item.label)) for item in series.items]
        for name, choices, asked in (("item", items, len(items) > 1), ("county", places, series.by_county)):
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices = choices
            if not asked:
                del self.fields[name]

    def check_against(self, last: StatisticRevision | None) -> None:
        if last and not last.withdrawn:
            self.add_error("period", _("The library has this figure already. Revise it on its own page."))


class RevisedFigureForm(MergingForm, FigureForm):
    together = ("value", "unit", "publisher")

    withdrawn = forms.BooleanField(label=_("Withdraw this figure, so that nothing uses it"), required=False)
    reason = TidyField(TEXT_LIMIT, label=_("Reason for the revision"))
    seen = forms.IntegerField(widget=forms.HiddenInput, min_value=1)

    def check_against(self, last: StatisticRevision | None) -> None:
        self.revision.withdrawn = self.cleaned_data["withdrawn"]
        if not last or last.number != self.cleaned_data["seen"]:
            self.add_error(None, str(Outdated()))


@page_and_form
def add(request: HttpRequest, series: str) -> HttpResponse:
    """Adds a figure to the library. With `holder`, it is a national figure that only that county's `share` entries read."""
    holder = request.GET.get("holder", SHARED)
    if not may_write(request.user, holder):
        raise PermissionDenied
    found = series_or_404(series)
    if series in OF_SITES or (holder != SHARED and not (holder in COUNTIES and series in KEYED_SERIES)):
        raise Http404
    initial = {name: request.GET[name] for name in ("item", "county", "period") if name in request.GET}
    initial |= {"unit": found.unit, "publisher": f"{found.agency.zh} {found.publication.zh}"}
    form = NewFigureForm(request.POST or None, series=found, holder=holder, initial=initial)
    return _save(request, form, {"series": found})


@page_and_form
def revise(request: HttpRequest, series: str, period: str) -> HttpResponse:
    holder = request.GET.get("holder", SHARED)
    if not may_write(request.user, holder):
        raise PermissionDenied
    subject = subject_or_404(request, series, period)
    if not (last := last_revisions(**subject._asdict()).get((subject, holder))):
        raise Http404
    initial = {"value": last.value, "unit": last.unit, "publisher": last.publisher, "seen": last.number}
    fixed = subject._asdict() | last.observation.site | {"county": subject.county or NATION_LABEL.en}
    form = RevisedFigureForm(request.POST or None, fixed=fixed, holder=holder, initial=initial)
    return _save(request, form, {"series": series_or_404(series), "last": last})


def _save(request: HttpRequest, form: FigureForm, context: dict[str, Any]) -> HttpResponse:
    """Shows the effect of the form's revision on the first press, and stores that very revision on the second."""
    if form.is_valid():
        revision = form.revision
        token = digest(repr((revision.observation, revision.withdrawn)))[:16]
        if request.POST.get("confirm") != token:
            context |= {"form": form, "token": token, **_effect(request, revision)}
            return render(request, "inventory/statistics/edit.html", context)
        try:
            save_revisions(request.user, [revision])
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Saved."))
            return redirect(revision)
    return render(request, "inventory/statistics/edit.html", context | {"form": form})


def _effect(request: HttpRequest, revision: StatisticRevision) -> dict[str, Any]:
    """What to check, and what would move. A county's own national figure is no part of any estimate."""
    figure = revision.observation
    put, withdrawn = ([], [figure]) if revision.withdrawn else ([figure], [])
    drafts = [as_draft(revision)] if key_of(revision.subject) and not figure.month else []
    odd = odd_months(list(months_of_observations(put)), (), months_of_observations(current_library()))
    return {
        "warnings": [warning.pair for warning in (*warnings_of(put), *(each.warning for each in odd))],
        "moves": moves_by_statistics(put, withdrawn) if revision.holder == SHARED else [],
        "effects": effects_of(drafts, counties_of(request.user, VIEW)) if drafts else [],
    }
