"""The Overview's task list: each step of a year, with its state, its date and one button."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple

from django.db.models import Max
from django.urls import reverse
from django.utils.translation import gettext as _

from basics.quantities.years import runs_label
from inventory.compilation import Compilation
from inventory.compilation.checks.findings import ERROR, WARNING
from inventory.compilation.checks.questions import LARGEST_NOTE
from inventory.core.engine.coverage import unanswered
from inventory.data_requests.proposals import remainders
from inventory.data_requests.services import requests_of
from inventory.models import Change, DataRequest, Inventory, Operation, Submission

DONE, TO_DO, OPTIONAL, WAITING, LATE = "good", "warning", "optional", "submitted", "error"
"""The states, by the classes of their tags."""


class Task(NamedTuple):
    name: str
    state: str
    said: str
    """The state in words."""
    button: str
    url: str
    day: date | datetime | None = None
    overdue: tuple[DataRequest, ...] = ()


def _past(own: Compilation, editable: bool) -> Task:
    earlier = [year for year in own.county_years if year < own.year]
    state, said = (DONE, str(runs_label(earlier))) if earlier else (OPTIONAL, _("If the county has published any"))
    if editable and not earlier:
        return Task(_("Emissions of earlier years"), state, said, _("Load the published years"), reverse("past"))
    return Task(
        _("Emissions of earlier years"), state, said, _("See the trend"), own.inventory.url("results", "trends")
    )


def _requests(own: Compilation) -> Task:
    inventory = own.inventory
    name, url, made = _("Ask other agencies for data"), inventory.url("requests"), requests_of(inventory)
    waiting = [each for each in made if not each.answered]
    if not made:
        return Task(name, OPTIONAL, _("None made"), _("See whom to ask"), url)
    said = _("%(answered)s of %(count)s closed") % {"answered": len(made) - len(waiting), "count": len(made)}
    left = sum(tonnes for _key, tonnes in remainders(own, made)) if inventory.editable else 0
    if left > LARGEST_NOTE * abs(own.figures.total or 0) and not any(each.overdue for each in waiting):
        return Task(name, TO_DO, _("Check what is left of the estimate"), _("See the requests"), url)
    if not (waiting and inventory.editable):
        return Task(
            name,
            OPTIONAL if waiting else DONE,
            said,
            _("See the requests"),
            url,
            max(filter(None, (each.answered for each in made)), default=None),
        )
    overdue = tuple(each for each in waiting if each.overdue)
    return Task(name, LATE if overdue else WAITING, said, _("See the requests"), url, waiting[0].due, overdue)


def _files(inventory: Inventory, days: dict[str, datetime]) -> Task:
    day, url = days.get(Operation.Action.UPLOAD), inventory.url("inventory-upload")
    state, said = (DONE, _("Loaded")) if day else (OPTIONAL, _("If you have any"))
    return Task(_("Upload statistics and replies"), state, said, _("Upload files"), url, day)


def _entries(own: Compilation, days: dict[str, datetime], editable: bool) -> Task:
    inventory, name = own.inventory, _("Fill in every source")
    day, count = max(days.values(), default=None), len(unanswered(own.figures))
    grid = inventory.url("data", "energy")
    if not count:
        return Task(name, DONE, _("Complete"), _("See the data"), grid, day)
    said = _("Sources left: %(count)s") % {"count": count}
    if own.figures.lines and editable:
        return Task(name, TO_DO, said, _("Mark the sources that have no figure"), inventory.url("notation"), day)
    return Task(name, TO_DO, said, _("Enter the energy data") if editable else _("See the data"), grid, day)


def _checks(own: Compilation) -> Task:
    name, url = _("Check and submit"), own.inventory.url("review")
    if own.submission:
        return Task(name, DONE, _("Submitted already"), _("See the checks"), url, own.submission.submitted)
    errors = sum(each.severity == ERROR for each in own.findings)
    open_ones = sum(each.severity == WARNING and not each.answer for each in own.findings)
    said = _("Errors: %(errors)s, warnings to answer: %(warnings)s") % {"errors": errors, "warnings": open_ones}
    return Task(name, TO_DO, said if errors or open_ones else _("Not submitted"), name, url)


def _approval(own: Compilation) -> Task:
    name, submission = _("Approval by a reviewer"), own.submission
    if not submission:
        returned = own.inventory.status == Inventory.Status.RETURNED
        said = own.status_label if returned else _("After it is submitted")
        return Task(name, LATE if returned else OPTIONAL, said, _("See the review"), own.inventory.url("review"))
    state = DONE if submission.state == Submission.State.APPROVED else WAITING
    return Task(name, state, own.status_label, _("See the review"), submission.get_absolute_url(), submission.decided)


def _handing_on(own: Compilation) -> Iterator[Task]:
    approved = own.submission if own.status == Submission.State.APPROVED else None
    state, said = (DONE, _("Ready")) if approved else (OPTIONAL, _("A draft until it is approved"))
    day, number = approved.decided if approved else None, {"submission": approved.number} if approved else {}
    yield Task(_("The report"), state, said, _("Get the report"), own.inventory.url("report", **number), day)
    yield Task(
        _("Slides for a briefing"),
        state,
        said,
        _("Download the slides"),
        own.inventory.url("brief-file", **number),
        day,
    )


def tasks_of(own: Compilation, editable: bool) -> list[Task]:
    """Someone who may not edit the year gets buttons that only show."""
    inventory = own.inventory
    changes = Change.objects.filter(county=inventory.county_id, year=inventory.year, kind=Change.Kind.ENTRY)
    days = dict(changes.values_list("operation__action").annotate(Max("operation__time")))
    return [
        _past(own, editable),
        _requests(own),
        _files(inventory, days),
        _entries(own, days, editable),
        _checks(own),
        _approval(own),
        *_handing_on(own),
    ]
