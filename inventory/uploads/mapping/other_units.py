"""Fitting a saved mapping to a table whose title and headings differ from its own only in their units."""

import re
from dataclasses import replace

from basics.quantities.units import MULTIPLES, SPELLINGS, SUBSTANCES
from inventory.core.engine.entries import EntryKey
from inventory.uploads.mapping.contradictions import may_fit
from inventory.uploads.mapping.shape import Table
from inventory.uploads.reading.sheet_mapping import SheetMapping, Target

_WORDS = {*SPELLINGS, *MULTIPLES, *SUBSTANCES, "單位", "unit", "units"}
# A signature keeps its title without digits, so m3 is m there.
_SPELLINGS = sorted({*_WORDS, *(re.sub(r"[\d\W]", "", word) for word in _WORDS)} - {""}, key=len, reverse=True)
_UNITS = re.compile("|".join(map(re.escape, _SPELLINGS)) + r"|\W")


def without_units(signature: str) -> tuple[str, set[str]]:
    """A signature's title and headings, without anything that could be a part of a unit."""
    title, *headings = (_UNITS.sub("", part) for part in signature.split("|"))
    return title, set(headings) - {""}


def targets_in_units_of(table: Table, mapping: SheetMapping) -> dict[str, Target | None] | None:
    """The mapping's targets by the table's series, each in the unit that the table states, never in the saved one.

    None if a unit does not fit its destination, or if only their units tell two series apart.
    """
    saved: dict[str, set[Target | None]] = {}
    for series, target in mapping.targets.items():
        saved.setdefault(_UNITS.sub("", series), set()).add(target)
    targets: dict[str, Target | None] = {}
    for series, figure in table.series.items():
        alike = {mapping.targets[series]} if series in mapping.targets else saved.get(_UNITS.sub("", series), set())
        if len(alike) > 1:
            return None
        for target in alike:
            targets[series] = None
            if target:
                term = EntryKey(target.source, target.item).terms[target.field]
                unit, doubt = table.units.of(figure.at.row, figure.at.column, "", term)
                if not (may_fit(doubt, term) if doubt else term.conversion(unit)):
                    return None
                targets[series] = replace(target, unit=unit, settled="")
    return targets if any(targets.values()) else None
