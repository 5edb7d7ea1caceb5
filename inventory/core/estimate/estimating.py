"""From the library to a county's entries for one year."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from basics.quantities.counties import ISLANDS
from basics.quantities.text import Text
from factors.library.observations import Library
from inventory.core.engine.edits import Edit, apply_edit
from inventory.core.engine.entries import KEY_SLOT, EntryData, EntryKey, Origin, ValueData
from inventory.core.estimate.derivation import Derivation
from inventory.core.estimate.lookups import Lack, Lookup
from inventory.core.estimate.rules import INCLUDED, NO_RAILWAY, RAILWAYS, RULES, Estimated, county_notes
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
    carried: tuple[Lack, ...]
    """The figures for which another year's stand in."""
    ended: bool

    @property
    def has_own_electricity(self) -> bool:
        """Whether Taipower's sales, the largest part of any total, are that year's."""
        homes = self.entries.get(EntryKey("electricity.residential"))
        return bool(homes and not any(value.origin.carried_from for value in homes.values.values()))

    @property
    def county_notes(self) -> tuple[Text, ...]:
        return county_notes(self.county, self.year)

    @property
    def notes(self) -> tuple[Text, ...]:
        return (*self.county_notes, *self.omissions)

    @property
    def lacks(self) -> list[Lack]:
        return list(dict.fromkeys(lack for lacks in self.missing.values() for lack in lacks))


def estimate(library: Library, county: str, year: int, *, ended: bool = True) -> Estimate:
    """Applies every rule. A source is estimated whole or not at all. Nothing is carried into a year that has not `ended`."""
    entries: list[EntryData] = []
    missing: dict[str, tuple[Lack, ...]] = {}
    notes: list[Text] = []
    carried: list[Lack] = []
    for source, rule in RULES.items():
        if source in RAILWAYS and county in ISLANDS:
            continue
        find = Lookup(library, county, year, carrying=ended)
        values = list(rule(find))
        if find.lacks:
            missing[source] = tuple(dict.fromkeys(find.lacks))
        else:
            entries += _entries(source, values)
            notes += find.notes
            carried += find.stood_in
    if entries and county in ISLANDS:
        entries += [_noted(source, "NO", NO_RAILWAY) for source in RAILWAYS]
    entries += [_noted(source, "IE", why.reason) for source, why in INCLUDED.items() if why.host not in missing]
    by_key = {entry.key: entry for entry in sorted(entries, key=lambda entry: entry.key.rank)}
    return Estimate(county, year, by_key, missing, tuple(notes), tuple(dict.fromkeys(carried)), ended)


def _value(derivation: Derivation) -> ValueData:
    tier = DERIVED_TIER if derivation.parts else PUBLISHED_TIER
    origin = Origin(estimate=derivation.to_json())
    return ValueData(derivation.content, derivation.unit, tier, derivation.reference, origin)


_published_value = lru_cache(maxsize=2048)(_value)
"""A landfill's deposits come again in every later year."""


def _entries(source: str, values: Iterable[Estimated]) -> list[EntryData]:
    edits: dict[EntryKey, Edit] = {}
    for each in values:
        key = EntryKey(source, each.item, each.name)
        edit = edits.setdefault(key, Edit(key, method=each.method or None))
        derivation = each.derivation
        edit.values[each.field, each.period] = _value(derivation) if derivation.parts else _published_value(derivation)
    return [apply_edit(None, edit) for edit in edits.values()]


def _noted(source: str, notation: str, reason: Text) -> EntryData:
    derivation = Derivation(SOURCES[source].label, Decimal(0), "", assumption=reason)
    value = ValueData(notation, "", DERIVED_TIER, derivation.reference, Origin(estimate=derivation.to_json()))
    return apply_edit(None, Edit(EntryKey(source), {KEY_SLOT: value}))
