"""What a reviewer needs to decide, on whichever page she opens, and the step that confirms an approval."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from factors.access import REVIEW
from inventory.compilation import SubmittedCompilation
from inventory.models import Submission
from inventory.services import workflow


def decision_context(request: HttpRequest, submission: Submission | None) -> dict[str, Any]:
    """For `review/_decide.html`. Empty unless this submission waits for this user."""
    if not submission or submission.state != Submission.State.SUBMITTED:
        return {}
    if not request.user.has_perm(REVIEW, submission.inventory.county_id):
        return {}
    return {"may_decide": True, "waiting": submission, "own_work": workflow.had_a_hand_in(request.user, submission)}


def confirmation(request: HttpRequest, submission: Submission) -> HttpResponse:
    """Shows the totals that would be approved. Its form passes on all that the reviewer has typed."""
    decided = filter(None, (submission, workflow.companion_of(submission)))
    passed_on = {name: text for name, text in request.POST.items() if name.startswith("text-") and text}
    context = {
        "inventory": submission.inventory,
        "submission": submission,
        "years": [SubmittedCompilation(each) for each in decided],
        "passed_on": passed_on,
        "comment": request.POST.get("comment", ""),
    }
    return render(request, "review/confirm.html", context)
