"""The items of a list of changes."""

from collections.abc import Iterable

from django import template

from inventory.records.trail import Detail

register = template.Library()


@register.inclusion_tag("inventory/review/_change_details.html")
def change_details(details: Iterable[Detail]) -> dict[str, object]:
    """One item for each thing that changed, with what it was and what it is."""
    return {"details": details}
