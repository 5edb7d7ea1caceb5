"""The activity sheet that this process last previewed, so that confirming it need not read every row again.

Another process, as on a shared server, finds nothing here and reads the file itself.
"""

from collections.abc import Hashable
from dataclasses import replace

from inventory.engine.entries import Origin, ValueData
from inventory.intake import activity_sheet
from inventory.intake.rows import Reading, Row

MOST_ROWS_KEPT = 20_000
"""About 15 MB."""

_kept: dict[Hashable, Reading] = {}


def keep_reading(question: Hashable, reading: Reading) -> None:
    """Keeps an activity sheet's reading. `question` holds all that it depends on: the file, and what is wanted of it.

    Other layouts are not kept, because how they are read depends on saved mappings and on the officer's roles.
    """
    _kept.clear()
    if reading.layout == activity_sheet.LABEL and len(reading.rows) <= MOST_ROWS_KEPT:
        _kept[question] = reading


def take_reading(question: Hashable, now: Origin) -> Reading | None:
    """The kept reading, if it answers the same question, with its values stamped as stored `now`. It is then forgotten."""
    if not (reading := _kept.pop(question, None)):
        return None
    rows = []
    for county, year, key, slot, value, *remarks in reading.rows:
        origin = Origin(now.author, now.time, *value.origin[2:])
        rows.append(Row(county, year, key, slot, ValueData(*value[:4], origin), *remarks))
    return replace(reading, rows=rows)
