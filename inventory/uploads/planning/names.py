"""Giving a file's rows the names under which their year already has those entries."""

from basics.quantities.text import Text, first_few
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.spellings import Spellings
from inventory.records.renames_and_splits import moved_keys
from inventory.uploads.planning.plan import Plan, YearPlan
from inventory.uploads.reading.rows import ValueRow

_NAMED = 5
_SAME = Text(
    "{inventory}：下列名稱只是寫法不同或已更名，視為同一項目：{names}。",
    "{inventory}: these names are other spellings or former names, and load into the same entry: {names}.",
)


def under_stored_names(rows: list[ValueRow], planned: YearPlan, plan: Plan) -> list[ValueRow]:
    """The rows, with one key for each entry: the stored one, or else the files' first spelling."""
    given = dict.fromkeys(row.key for row in rows)
    moved = moved_keys(planned.inventory, planned.stored, given) if planned.inventory else {}
    spellings = Spellings(planned.stored)
    keys = {key: spellings.add(key) for key in given}
    keys |= {key: now for key, now in moved.items() if now not in given and _was_given_so(key, now, planned)}
    if not (others := [f"{key.name or '—'} → {now.name or '—'}" for key, now in keys.items() if key != now]):
        return rows
    plan.notices.append(_SAME.format(inventory=planned.label, names=first_few(others, _NAMED)))
    return [row._replace(key=keys[row.key]) for row in rows]


def _was_given_so(former: EntryKey, now: EntryKey, planned: YearPlan) -> bool:
    """Whether a file's row is for the renamed entry.

    A row without a name is the county's figure. It is not for a plant whose figure was typed first and named later.
    """
    return bool(former.name) or any(value.origin.file_id for value in planned.stored[now].values.values())
