"""Cancelling a correction: the year goes back to its approved version, and the trail keeps what was undone."""

from django.db import transaction
from django.db.models import QuerySet

from basics.editing.permissions import REVIEW, Actor
from basics.editing.two_editors import HELD
from basics.quantities.text import Refusal, Text
from inventory.compilation import SubmittedCompilation, last_approved
from inventory.compilation.narrative.passages import SECTIONS
from inventory.core.engine.edits import Difference
from inventory.core.engine.entries import EntryData, EntryKey
from inventory.core.estimate.overlay import as_stored
from inventory.entering.services.entries import lock_for_edit, mark_changed, store
from inventory.entering.services.years import set_gwp
from inventory.models import Change, Inventory, Operation
from inventory.records import trail
from inventory.records.entries import read_entries
from inventory.review.services.notices import notify
from inventory.review.services.submitting import move


def _changes_of(inventory: Inventory) -> QuerySet[Change]:
    return Change.objects.filter(county=inventory.county_id, year=inventory.year).order_by("-pk")


def latest_change(inventory: Inventory) -> int:
    """Names the state of a year that a page shows."""
    return _changes_of(inventory).values_list("pk", flat=True).first() or 0


@transaction.atomic
def cancel_correction(actor: Actor, inventory: Inventory, seen: int) -> None:
    """`seen` is the `latest_change` on the officer's page, so that nobody's newer work is undone unseen."""
    inventory = lock_for_edit(actor, inventory)
    if not (version := last_approved(inventory)):
        raise Refusal(Text("本年度沒有進行中的更正。", "This year is not being corrected."))
    if seen != latest_change(inventory):
        raise Refusal(HELD)
    approved, operation = SubmittedCompilation(version), trail.begin(actor, Operation.Action.RESTORE)
    _restore_entries(operation, inventory, approved)
    _restore_text(operation, inventory, approved)
    _restore_ranges(operation, inventory, approved)
    _restore_evidence(operation, inventory, approved)
    set_gwp(operation, inventory, approved.gwp)
    mark_changed(inventory)
    inventory.correction, version.inventory = "", inventory
    move(operation, version, Inventory.Status.APPROVED)
    subject = Text("{inventory} 已取消更正", "The correction of {inventory} is cancelled")
    notify(actor, REVIEW, inventory, subject, inventory.url("review"))


def _before_the_correction(inventory: Inventory, entries: dict[EntryKey, EntryData]) -> dict[EntryKey, EntryData]:
    """The entries with each change since the correction began taken back."""
    changes = _changes_of(inventory)
    began = changes.filter(operation__action=Operation.Action.CORRECT).values_list("pk", flat=True)[0]
    for key, before, after in map(trail.difference_of, changes.filter(kind=Change.Kind.ENTRY, pk__gt=began)):
        now = entries.pop(key, None)
        if before:
            untouched = (
                {slot: now.values[slot] for slot in now.values.keys() - after.values.keys()} if now and after else {}
            )
            entries[key] = before._replace(values=untouched | before.values)
    return entries


def _restore_entries(operation: Operation, inventory: Inventory, approved: SubmittedCompilation) -> None:
    """The frozen copy has the entries that counted. The trail gives the others, such as estimates that were set aside."""
    stored = read_entries(inventory)
    frozen = {key: as_stored(entry) for key, entry in approved.inputs.today.entries.items()}
    wanted = _before_the_correction(inventory, dict(stored)) | frozen
    every = (Difference(key, stored.get(key), wanted.get(key)) for key in sorted(stored.keys() | wanted.keys()))
    if differences := [each for each in every if each.before != each.after]:
        store(operation, inventory, stored, differences)


def _restore_text(operation: Operation, inventory: Inventory, approved: SubmittedCompilation) -> None:
    for passage in inventory.passages.all():
        language, section, now = passage.language, passage.section, passage.text
        text = approved.passages.get(language, {}).get(section)
        if text is None:
            passage.delete()
        else:
            passage.text, passage.marked = text, [language, section] in approved.frozen.get("marked", ())
            passage.save(update_fields=["text", "marked"])
        if now != (text or ""):
            about = {"subject": SECTIONS[section].pair, "language": language}
            trail.record(
                operation, inventory, about | {"text": now}, about | {"text": text or ""}, kind=Change.Kind.REPORT
            )


def _restore_ranges(operation: Operation, inventory: Inventory, approved: SubmittedCompilation) -> None:
    before = {each.key: str(each) for each in inventory.ranges.all()}
    inventory.ranges.all().delete()
    for key, (minus, plus) in approved.ranges.items():
        inventory.ranges.create(minus=minus, plus=plus, **key._asdict())
    after = {each.key: str(each) for each in inventory.ranges.all()}
    for key in sorted(before.keys() | after.keys()):
        if before.get(key) != after.get(key):
            old, new = ({"range": side.get(key, "")} for side in (before, after))
            trail.record(operation, inventory, old, new, key, Change.Kind.RANGE)


def _restore_evidence(operation: Operation, inventory: Inventory, approved: SubmittedCompilation) -> None:
    kept = {each["id"]: key.today for key, each in approved.evidence}
    for evidence in inventory.evidence.all():
        key, removed = kept.get(evidence.pk, evidence.key), evidence.pk not in kept
        inventory.evidence.filter(pk=evidence.pk).update(removed=removed, **key._asdict())
        if removed != evidence.removed:
            named = {"evidence": evidence.filename}
            before, after = (named, None) if removed else (None, named)
            trail.record(operation, inventory, before, after, key, Change.Kind.EVIDENCE)
