"""Keeping a registered facility one entry, though two lists spell its name differently."""

import re
from collections.abc import Iterator, Mapping

from factors.text import COMMA, Text, fold
from inventory.engine.entries import EntryData, EntryKey
from inventory.intake.rows import Row

_CONTROL_NUMBER = re.compile(r"管制編號 (\w+)")
_SPLIT = Text(
    "{inventory}：{name}已有部分排放量移至工業製程，未重新載入。",
    "{inventory}: part of {name} has been moved to industrial processes, so it is not loaded again.",
)
_OVERLAP = Text(
    "{inventory}已有{entries}。若其中包含這些列管事業的排放，請扣除，以免重複計算。",
    "{inventory} already has {entries}. If that includes these facilities, take them out of it, or they count twice.",
)


def match_facilities(
    rows: list[Row], stored: Mapping[EntryKey, EntryData], label: Text, warnings: list[Text]
) -> Iterator[Row]:
    """The rows, with each facility's under the key that it already has. Of two files, the later one gives it."""
    facilities = [row for row in rows if row.facility]
    if not facilities:
        yield from rows
        return
    known: dict[str, list[EntryKey]] = {}
    for key, entry in stored.items():
        for identity in (
            {fold(key.name), *_CONTROL_NUMBER.findall(entry.reference)} if key.name and not key.item else ()
        ):
            known.setdefault(identity, []).append(key)
    last_file = {row.facility: row.value.origin.file_id for row in facilities}
    numbers = {row.facility for row in facilities}
    matched: set[EntryKey] = set()
    for row in rows:
        if not row.facility:
            yield row
        elif row.value.origin.file_id == last_file[row.facility]:
            keys = known.get(row.facility) or known.get(fold(row.key.name), [])
            matched.update(keys)
            if not any(key.source.startswith("process.") for key in keys):
                yield row._replace(key=next((key for key in keys if key.source.startswith("fuel.")), row.key))
            elif row.facility in numbers:
                numbers.remove(row.facility)
                warnings.append(_SPLIT.format(inventory=label, name=row.key.name))
    others = [
        key.label
        for key, entry in sorted(stored.items(), key=lambda pair: (bool(pair[0].item), pair[0].rank))
        if key.source in ("fuel.industry", "process.production", "process.fugitive")
        and key not in matched
        and not _CONTROL_NUMBER.search(entry.reference)
        and any(lead.is_number for lead in entry.leads())
    ]
    if others:
        warnings.append(_OVERLAP.format(inventory=label, entries=COMMA.join([*others[:3], "…" * (len(others) > 3)])))
