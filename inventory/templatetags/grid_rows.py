"""The rows of the data-entry grid."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.template.context import Context
from django.utils.translation import gettext as _

from inventory.core.engine.entries import TIERS, EntryKey
from inventory.core.methods.hosts import INDUSTRY
from inventory.entering.forms.grid import GridRow
from inventory.entering.views.grid import Outcome

register = template.Library()


@register.filter
def row_name(key: EntryKey) -> str:
    if key == EntryKey(INDUSTRY):
        return _("Registered facilities together, or notation key")  # light industry's fuels count beside it
    whole_source = _("Total or notation key") if key.declared.items else str(key.source_label)
    return " ".join(filter(None, (str(key.item_label), key.name))) or whole_source


@register.inclusion_tag("inventory/entering/_row_outcome.html")
def row_outcome(outcome: Outcome, oob: bool = False) -> dict[str, Any]:
    """A row's result and findings. With `oob`, htmx puts it in the place of the one on the page."""
    return {"outcome": outcome, "line": outcome.line, "oob": oob}


@register.inclusion_tag("inventory/entering/_row_state.html", takes_context=True)
def row_state(context: Context, row: GridRow, oob: bool = False) -> dict[str, Any]:
    """What the row showed, in hidden inputs, and why it was not saved, if it was not."""
    return {"row": row, "oob": oob, "request": context["request"]}


@register.inclusion_tag("inventory/entering/_grid_rows.html", takes_context=True)
def grid_rows(context: Context, rows: Iterable[GridRow]) -> dict[Any, Any]:
    """One `tbody` for each row, with a line for each term that is asked for."""
    return context.flatten() | {"rows": [(row, context["outcomes"][row.key]) for row in rows], "tiers": TIERS}
