"""The report's text, and the county's public page."""

from django.core.exceptions import PermissionDenied
from django.db import transaction

from basics.editing.permissions import EDIT, REVIEW, Actor, require
from basics.editing.two_editors import HELD, merge
from basics.quantities.text import Refusal, Text, tidy
from factors.models import County
from inventory.compilation import last_approved
from inventory.compilation.narrative.passages import LIMIT, SECTIONS, Written, written_for
from inventory.compilation.narrative.texts import clean_text, tidy_indented
from inventory.core.engine.entries import NOTE_LIMIT
from inventory.entering.services.entries import lock, lock_for_edit, mark_changed
from inventory.models import Change, Inventory, Operation, Passage, Submission
from inventory.records import trail


@transaction.atomic
def save_passage(
    actor: Actor, inventory: Inventory, language: str, section: str, text: str, seen: str, *, marked: bool = False
) -> None:
    """`seen` is the text that the editor started from. Blank text brings back the standard wording.

    With `marked`, both texts have marks for subheadings, bold, tables and pictures. Otherwise it is printed as typed.
    """
    inventory = lock_for_edit(actor, inventory)
    text = clean_text(inventory.county_id, text) if marked else tidy(text, LIMIT, lines=True)
    written = written_for(inventory).get(language, {}).get(section) or Written("", inventory.year)
    stored = written.with_marks if marked else written.text
    changes, held = merge({section: tidy_indented(seen, 2 * LIMIT)}, {section: text}, {section: stored})
    if held:
        raise Refusal(HELD)
    if not changes:
        return
    passage = {"text": text, "marked": marked}
    Passage.objects.update_or_create(passage, inventory=inventory, language=language, section=section)
    before, after = ({"text": each, "subject": SECTIONS[section].pair, "language": language} for each in (stored, text))
    trail.record(trail.begin(actor, Operation.Action.REPORT), inventory, before, after, kind=Change.Kind.REPORT)
    mark_changed(inventory)


@transaction.atomic
def set_public(actor: Actor, inventory: Inventory, public: bool) -> None:
    """Turns the public page on or off for all of the county's years. The audit trail lists it under `inventory`."""
    require(actor, EDIT, inventory.county_id)
    if County.objects.filter(pk=inventory.county_id).exclude(public=public).update(public=public):
        before, after = ({"public": "✓" if each else ""} for each in (not public, public))
        trail.record(trail.begin(actor, Operation.Action.SETTINGS), inventory, before, after, kind=Change.Kind.COUNTY)


def may_mark_publication(actor: Actor, inventory: Inventory) -> bool:
    return actor.has_perm(EDIT, inventory.county_id) or actor.has_perm(REVIEW, inventory.county_id)


@transaction.atomic
def mark_publication(
    actor: Actor, inventory: Inventory, mark: str, reason: str, seen: str, number: int | None = None
) -> None:
    """Withdraws an approved version from the public page, marks it as under correction, or shows it plainly again.

    `number` is that of its submission, by default the latest. `seen` is the mark that the user's page showed.
    """
    if not may_mark_publication(actor, inventory):
        raise PermissionDenied
    inventory = lock(inventory)
    approved = inventory.submissions.filter(state=Submission.State.APPROVED).defer("content")
    version = approved.filter(number=number).first() if number else last_approved(inventory)
    if mark not in Inventory.Publication.values or not version:
        raise Refusal(
            Text(
                "只有已核定的年度可以撤下或標示更正中。",
                "Only an approved year can be withdrawn or marked as under correction.",
            )
        )
    if not (reason := tidy(reason, NOTE_LIMIT, lines=True)):
        raise Refusal(Text("請填寫理由。", "Give the reason."))
    if seen != version.publication:
        raise Refusal(HELD)
    approved.filter(pk=version.pk).update(publication=mark, publication_reason=reason if mark else "")
    operation, after = trail.begin(actor, Operation.Action.SETTINGS, reason), {"subject": version.label.pair}
    trail.record(operation, inventory, {"publication": seen}, after | {"publication": mark}, kind=Change.Kind.COUNTY)
