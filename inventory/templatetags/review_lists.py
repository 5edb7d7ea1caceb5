"""The items of a list of changes, and how a year's verification stands."""

from collections.abc import Iterable

from django import template

from inventory.models import Inventory, Submission
from inventory.records.trail import Detail
from inventory.review.services.verification import open_findings

register = template.Library()


@register.inclusion_tag("inventory/review/_change_details.html")
def change_details(details: Iterable[Detail]) -> dict[str, object]:
    """One item for each thing that changed, with what it was and what it is."""
    return {"details": details}


@register.inclusion_tag("inventory/review/_verification.html")
def verification_state(inventory: Inventory, submission: Submission | None = None) -> dict[str, object]:
    """The year's open findings, and the statements on that submission."""
    latest = submission or inventory.submissions.defer("content").order_by("number").last()
    return {
        "url": latest and inventory.url("verification", latest.number),
        "open_findings": latest and open_findings(latest),
        "statements": submission.statements.filter(removed=False) if submission else (),
    }
