"""The report's text, and the county's public page."""

from django.db import transaction

from factors.access import EDIT, Actor, require
from factors.merge import HELD, merge
from factors.models import County
from factors.text import Refusal, tidy
from inventory.models import Change, Inventory, Operation, Passage
from inventory.passages import LIMIT, SECTIONS, written_for
from inventory.review import trail
from inventory.services.entries import lock_for_edit, mark_changed


@transaction.atomic
def save_passage(actor: Actor, inventory: Inventory, language: str, section: str, text: str, seen: str) -> None:
    """`seen` is the text that the editor started from. Blank text brings back the standard wording."""
    inventory = lock_for_edit(actor, inventory)
    text = tidy(text, LIMIT, lines=True)
    written = written_for(inventory).get(language, {}).get(section)
    stored = written.text if written else ""
    changes, held = merge({section: tidy(seen, LIMIT, lines=True)}, {section: text}, {section: stored})
    if held:
        raise Refusal(HELD)
    if not changes:
        return
    Passage.objects.update_or_create({"text": text}, inventory=inventory, language=language, section=section)
    before, after = ({"text": each, "subject": SECTIONS[section].pair, "language": language} for each in (stored, text))
    trail.record(trail.begin(actor, Operation.Action.REPORT), inventory, before, after, kind=Change.Kind.REPORT)
    mark_changed(inventory)


@transaction.atomic
def set_public(actor: Actor, inventory: Inventory, public: bool) -> None:
    """For all of the county's years. `inventory` is the one under which the audit trail lists it."""
    require(actor, EDIT, inventory.county_id)
    if County.objects.filter(pk=inventory.county_id).exclude(public=public).update(public=public):
        before, after = ({"public": "✓" if each else ""} for each in (not public, public))
        trail.record(trail.begin(actor, Operation.Action.SETTINGS), inventory, before, after, kind=Change.Kind.COUNTY)
