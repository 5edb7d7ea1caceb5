"""The items of a list of changes, and how a year's verification stands."""

from collections.abc import Iterable

from django import template

from inventory.models import Inventory, Submission
from inventory.records.trail import Detail
from inventory.review.services.verification import open_findings
from inventory.review.services.workflow import decided_with

register = template.Library()


@register.inclusion_tag("inventory/review/_change_details.html")
def change_details(details: Iterable[Detail]) -> dict[str, object]:
    """One item for each thing that changed, with what it was and what it is."""
    return {"details": details}


@register.inclusion_tag("inventory/review/_verification.html")
def verification_state(inventory: Inventory, submission: Submission | None = None) -> dict[str, object]:
    """The open findings of the year and of those decided with it, and the statements on that submission."""
    latest = submission or inventory.submissions.defer("content").order_by("number").last()
    in_review = submission and submission.state == Submission.State.SUBMITTED
    years = decided_with(submission) if submission and in_review else filter(None, [latest])
    return {
        "url": latest and inventory.url("verification", latest.number),
        "open_findings": [(each, count) for each in years if (count := open_findings(each))],
        "statements": submission.statements.filter(removed=False) if submission else (),
    }
