"""From the library to a county's entries for one year."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from basics.quantities.text import Text
from factors.library.observations import Library
from inventory.core.engine.edits import Edit, apply_edit
from inventory.core.engine.entries import KEY_SLOT, EntryData, EntryKey, Origin, ValueData
from inventory.core.estimate.derivation import Derivation
from inventory.core.estimate.lookups import Lack, Lookup
from inventory.core.estimate.rules import COUNTY_NOTES, INCLUDED, RULES, Estimated, Inclusion
from inventory.core.methods.catalog import SOURCES

PUBLISHED_TIER, DERIVED_TIER = 2, 3


@dataclass(frozen=True, slots=True)
class Estimate:
    """The estimated entries of a county and year. Each of its values carries its derivation in `origin.estimate`."""

    county: str
    year: int
    entries: dict[EntryKey, EntryData]
    missing: dict[str, tuple[Lack, ...]]
    """The sources that have no estimate, each with what the library lacks for it."""
    omissions: tuple[Text, ...]
    """What its sources leave out, such as the animals that the library lacks."""

    @property
    def county_notes(self) -> tuple[Text, ...]:
        """Where the rules fit this county badly."""
        return COUNTY_NOTES.get(self.county, ())

    @property
    def notes(self) -> tuple[Text, ...]:
        return (*self.county_notes, *self.omissions)

    @property
    def lacks(self) -> list[Lack]:
        return list(dict.fromkeys(lack for lacks in self.missing.values() for lack in lacks))


def estimate(library: Library, county: str, year: int) -> Estimate:
    """Applies every rule. A source is estimated whole or not at all."""
    entries: list[EntryData] = []
    missing: dict[str, tuple[Lack, ...]] = {}
    notes: list[Text] = []
    for source, rule in RULES.items():
        find = Lookup(library, county, year)
        values = list(rule(find))
        if find.lacks:
            missing[source] = tuple(dict.fromkeys(find.lacks))
        else:
            entries += _entries(source, values)
            notes += find.notes
    entries += [_included(source, why) for source, why in INCLUDED.items() if why.host not in missing]
    entries.sort(key=lambda entry: entry.key.rank)
    return Estimate(county, year, {entry.key: entry for entry in entries}, missing, tuple(notes))


def lacking(library: Library, county: str, year: int) -> list[Lack]:
    """What the library needs before that year's estimate has a total."""
    return estimate(library, county, year).lacks


def _value(derivation: Derivation) -> ValueData:
    tier = DERIVED_TIER if derivation.parts else PUBLISHED_TIER
    origin = Origin(estimate=derivation.to_json())
    return ValueData(derivation.content, derivation.unit, tier, derivation.reference, origin)


_published_value = lru_cache(maxsize=2048)(_value)
"""A landfill's deposits come again in every later year."""


def _entries(source: str, values: Iterable[Estimated]) -> list[EntryData]:
    edits: dict[str, Edit] = {}
    for each in values:
        edit = edits.setdefault(each.item, Edit(EntryKey(source, each.item), method=each.method or None))
        derivation = each.derivation
        edit.values[each.field, each.period] = _value(derivation) if derivation.parts else _published_value(derivation)
    return [apply_edit(None, edit) for edit in edits.values()]


def _included(source: str, why: Inclusion) -> EntryData:
    derivation = Derivation(SOURCES[source].label, Decimal(0), "", assumption=why.reason)
    value = ValueData("IE", "", DERIVED_TIER, derivation.reference, Origin(estimate=derivation.to_json()))
    return apply_edit(None, Edit(EntryKey(source), {KEY_SLOT: value}))
