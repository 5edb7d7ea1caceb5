import hashlib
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
def attach_evidence(actor: Actor, inventory: Inventory, key: EntryKey, filename: str, content: bytes) -> Evidence:
    inventory = lock_for_edit(actor, inventory)
    check_size(len(content))
    evidence = keep(Evidence(inventory=inventory, **key._asdict()), filename, content)
    operation = trail.begin(actor, Operation.Action.EVIDENCE)
    trail.record(operation, inventory, None, {"evidence": evidence.filename}, key, Change.Kind.EVIDENCE)
    return evidence


@transaction.atomic
def remove_evidence(actor: Actor, evidence: Evidence) -> None:
    inventory = lock_for_edit(actor, evidence.inventory)
    if Evidence.objects.filter(pk=evidence.pk, removed=False).update(removed=True):
        operation = trail.begin(actor, Operation.Action.EVIDENCE)
        trail.record(operation, inventory, {"evidence": evidence.filename}, None, evidence.key, Change.Kind.EVIDENCE)
