"""What pages of an inventory say of its estimated lines."""

from typing import Any

from django import template

from inventory.compilation import Compilation
from inventory.core.engine.entries import EntryData
from inventory.core.estimate.derivation import derivations_of, worded
from inventory.core.estimate.rules import county_notes
from inventory.estimates.services import pending_correction, pending_update
from inventory.records.estimates import entries_of

register = template.Library()
register.filter("reference_of", worded)


@register.inclusion_tag("inventory/estimates/_derivation.html")
def derivation(entry: EntryData) -> dict[str, Any]:
    """How an estimated value was derived.

    From the entry alone, so that it reads the same whatever becomes of the library.
    """
    return {"derived": derivations_of(entry) if entry.estimated else None}


@register.inclusion_tag("inventory/estimates/_reliance.html")
def reliance(compilation: Compilation, editable: bool) -> dict[str, Any]:
    """The Overview's word on the estimate. Only a draft's or a provisional year's reads the library."""
    inventory, figures = compilation.inventory, compilation.figures
    found = compilation.reliance
    draft = inventory.editable and not compilation.submission
    estimated = any(line.estimated for line in figures.lines.values())
    empty = draft and editable and figures.total is None and not compilation.stale
    return {
        "inventory": inventory,
        "reliance": found,
        "source": figures.catalogue.source(found.source) if draft and found.source else None,
        "notes": county_notes(inventory.county_id, inventory.year) if draft and found.source else (),
        "update": pending_update(inventory) if draft and estimated else None,
        "correction": pending_correction(compilation),
        "may_start": empty and not entries_of(inventory.county_id, inventory.year).missing,
    }
