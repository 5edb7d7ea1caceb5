"""The items of two lists: a change's details, and the warnings with their answers."""

from collections.abc import Iterable

from django import template

from inventory.models import Inventory
from inventory.records.trail import Detail
from inventory.review.views.answers import AnswerBox

register = template.Library()


@register.inclusion_tag("inventory/review/_change_details.html")
def change_details(details: Iterable[Detail]) -> dict[str, object]:
    """One item for each thing that changed, with what it was and what it is."""
    return {"details": details}


@register.inclusion_tag("inventory/review/_warning_items.html")
def warning_items(inventory: Inventory, boxes: Iterable[AnswerBox], editable: bool) -> dict[str, object]:
    """One item for each warning, with a box for its answer or else the answer that was given."""
    return {"inventory": inventory, "boxes": boxes, "editable": editable}
