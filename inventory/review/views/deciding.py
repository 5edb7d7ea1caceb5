"""What a reviewer needs to decide, on whichever page she opens, and the step that confirms an approval."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from basics.editing.permissions import REVIEW
from inventory.compilation import SubmittedCompilation
from inventory.compilation.years import marked_versions
from inventory.models import Submission
from inventory.review.services import workflow


def decision_context(request: HttpRequest, submission: Submission | None) -> dict[str, Any]:
    """The context for `inventory/review/_decide.html`. Empty unless this submission waits for this user."""
    if not submission or submission.state != Submission.State.SUBMITTED:
        return {}
    if not request.user.has_perm(REVIEW, submission.inventory.county):
        return {}
    own_work, obstacle = workflow.had_a_hand_in(request.user, submission), workflow.withdrawn_since(submission)
    return {
        "may_decide": True,
        "waiting": submission,
        "own_work": own_work,
        "obstacle": obstacle,
        "may_approve": not (own_work or obstacle),
    }


def companions_of(submission: Submission) -> list[SubmittedCompilation]:
    """The other years for which its decision holds."""
    return [SubmittedCompilation(each) for each in workflow.decided_with(submission)[1:]]


def _replaced(submission: Submission) -> list[Submission]:
    """The marked versions that approving would replace on the public page."""
    return list(marked_versions([each.inventory for each in workflow.decided_with(submission)]).values())


def lifts_unseen(request: HttpRequest, submission: Submission) -> bool:
    """Whether approving would publish a withdrawn year again, though the reviewer's page did not say so."""
    seen = request.POST.getlist("seen")
    return any(each.unpublished and str(each.pk) not in seen for each in _replaced(submission))


def confirmation(request: HttpRequest, submission: Submission) -> HttpResponse:
    """Shows the totals that would be approved. Its form passes on all that the reviewer has typed."""
    passed_on = {name: text for name, text in request.POST.items() if name.startswith("text-") and text}
    context = {
        "inventory": submission.inventory,
        "submission": submission,
        "compilation": SubmittedCompilation(submission),
        "companions": companions_of(submission),
        "replaced": _replaced(submission),
        "passed_on": passed_on,
        "comment": request.POST.get("comment", ""),
    }
    return render(request, "inventory/review/confirm.html", context)
