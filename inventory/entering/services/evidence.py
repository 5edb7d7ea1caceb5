import hashlib
from collections.abc import Sequence
from pathlib import PureWindowsPath
from typing import TypeVar

from django.core.files.base import ContentFile
from django.db import transaction

from basics.editing.permissions import Actor
from basics.quantities.text import tidy
from basics.sheets.reading import check_size
from inventory.core.engine.entries import EntryKey
from inventory.entering.services.entries import lock_for_edit
from inventory.models import Change, Evidence, Inventory, Operation
from inventory.models.files import KeptFile
from inventory.records import trail

F = TypeVar("F", bound=KeptFile)


def keep(record: F, filename: str, content: bytes) -> F:
    """Stores the file under a name of our own, and the row that describes it."""
    record.filename = tidy(PureWindowsPath(filename).name[-200:], 255) or "file"
    record.sha256 = hashlib.sha256(content).hexdigest()
    record.file.save(record.filename, ContentFile(content))
    return record


@transaction.atomic
def attach_to_each(
    actor: Actor, inventory: Inventory, keys: Sequence[EntryKey], filename: str, content: bytes
) -> list[Evidence]:
    """Makes one file the evidence of several entries. It is stored once."""
    inventory = lock_for_edit(actor, inventory)
    check_size(len(content))
    first = keep(Evidence(inventory=inventory, **keys[0]._asdict()), filename, content)
    stored = {"file": first.file.name, "filename": first.filename, "sha256": first.sha256}
    others = [inventory.evidence.create(**stored, **key._asdict()) for key in keys[1:]]
    operation = trail.begin(actor, Operation.Action.EVIDENCE)
    for key in keys:
        trail.record(operation, inventory, None, {"evidence": first.filename}, key, Change.Kind.EVIDENCE)
    return [first, *others]


def attach_evidence(actor: Actor, inventory: Inventory, key: EntryKey, filename: str, content: bytes) -> Evidence:
    return attach_to_each(actor, inventory, [key], filename, content)[0]


@transaction.atomic
def remove_evidence(actor: Actor, evidence: Evidence) -> None:
    inventory = lock_for_edit(actor, evidence.inventory)
    if Evidence.objects.filter(pk=evidence.pk, removed=False).update(removed=True):
        operation = trail.begin(actor, Operation.Action.EVIDENCE)
        trail.record(operation, inventory, {"evidence": evidence.filename}, None, evidence.key, Change.Kind.EVIDENCE)
