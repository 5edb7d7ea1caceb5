"""Taking back what an upload put in the library."""

from basics.editing.permissions import Actor
from factors.library.keys import subject_of
from factors.library.models import SHARED
from factors.library.observations import Subject
from factors.library.services import reversal, save_revisions
from factors.models import Factor
from inventory.models import Change, Operation
from inventory.records.library_trail import Numbered, revisions_by_number


def _revised_by(change: Change) -> Numbered:
    """The revision that a change made.

    The first release's uploads stored national figures as factors of one year. The library has their revisions, under the
    same numbers.
    """
    if change.kind == Change.Kind.STATISTIC:
        return Subject(*change.after["of"]), change.county_id or SHARED, change.after["number"]
    factor = Factor.objects.get(pk=change.after["factor_id"])
    return subject_of(factor.key, factor.first_year), factor.county_id or SHARED, change.after["number"]


def undo_statistics(actor: Actor, operation: Operation, changes: list[Change], reason: str) -> int:
    """Undoes an upload's changes to the library.

    Each figure's next revision says what it said before. Returns how many were left because they were revised since.
    """
    revised = [_revised_by(change) for change in changes]
    stored = revisions_by_number({subject.series for subject, _holder, _number in revised})
    reversals = []
    for change, (subject, holder, number) in zip(changes, revised, strict=True):
        made, earlier = stored.get((subject, holder, number)), stored.get((subject, holder, number - 1))
        if not made or made.value != change.after["value"]:
            continue  # a factor that was withdrawn before the upgrade left no revision here
        last = made
        while later := stored.get((subject, holder, last.number + 1)):
            last = later
        # A later upload that was undone in its turn has left the figure as this one made it.
        if not last.withdrawn and last.observation._replace(revision=number) == made.observation:
            reversals.append(reversal(last, earlier, reason))
    save_revisions(actor, reversals, operation)
    return len(changes) - len(reversals)
