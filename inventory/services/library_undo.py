"""Taking back what an upload put in the library."""

from factors.access import Actor
from factors.library.observations import Subject
from factors.library.services import reversal, save_revisions
from inventory.models import Change, Operation
from inventory.storage.library_trail import revisions_by_number


def undo_statistics(actor: Actor, operation: Operation, changes: list[Change], reason: str) -> int:
    """Undoes an upload's changes to the library.

    Each figure's next revision says what it said before. Returns how many were left because they were revised since.
    """
    stored = revisions_by_number({change.after["of"][0] for change in changes})
    reversals = []
    for change in changes:
        subject, holder, number = Subject(*change.after["of"]), change.county_id or "", change.after["number"]
        made, earlier = stored[subject, holder, number], stored.get((subject, holder, number - 1))
        last = made
        while later := stored.get((subject, holder, last.number + 1)):
            last = later
        # A later upload that was undone in its turn has left the figure as this one made it.
        if not last.withdrawn and last.observation._replace(revision=number) == made.observation:
            reversals.append(reversal(last, earlier, reason))
    save_revisions(actor, reversals, operation)
    return len(changes) - len(reversals)
