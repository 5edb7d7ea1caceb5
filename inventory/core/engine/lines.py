"""What a calculation gives: one line an entry, in tonnes of each gas."""

from itertools import compress, starmap
from operator import ne
from typing import Any, NamedTuple

from basics.quantities.text import Text
from inventory.core.engine.catalogue import TODAY, Catalogue
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.declaration import MASS


class Emission(NamedTuple):
    gas: str
    tonnes: float
    place: str
    part: str = ""
    basis: str = MASS

    def weight(self, gwp: str, catalogue: Catalogue = TODAY) -> float | None:
        return catalogue.potential(self.gas, gwp) if self.basis == MASS else 1.0


Emissions = tuple[Emission, ...]


class Line(NamedTuple):
    key: EntryKey
    method: str
    place: str
    scope: str
    tier: int
    factor_tier: int | None
    results: dict[str, Emissions]
    """By method: each one whose terms the entry has."""
    entered: bool = True
    """Whether it has any figure, even one that is not enough to calculate it."""
    notation: str = ""
    reason: str = ""
    missing_terms: tuple[str, ...] = ()
    missing_factors: tuple[str, ...] = ()
    gaps: tuple[str, ...] = ()
    """Months or years of deposit that have no figure."""
    impossible: tuple[Text, ...] = ()
    overlaps: tuple[Text, ...] = ()
    displaced: bool = False
    """A published total that is left out because its group is also itemised."""
    last_deposit: int | None = None
    boundary: str = ""
    signature: str = ""
    """The same for entries with the same figures. Blank where they are all zero."""
    own_factors: tuple[tuple[str, float, float], ...] = ()
    """Each term for which the entry has a factor of its own: its name, that value and the registry's."""
    estimated: bool = False
    """Some of its values still come from the estimate."""
    carried_from: int = 0
    """The earliest other year from which one of its estimated values, or its factor, is carried."""
    rest: bool = False
    """It is what is left of an estimate, once the county's own entries are taken out."""
    registered: bool = False
    """It is a facility of the ministry's register."""
    beside: bool = False
    """The officer has said that no other entry includes it."""
    unusual: tuple[tuple[str, float], ...] = ()
    """Each term that the entry gives outside its usual range, with that value."""
    empty_months: tuple[tuple[str, str], ...] = ()
    """Each term and month that is zero, or next to it, among full months."""
    towering_months: tuple[tuple[str, str], ...] = ()
    """Each term and month that is several times a usual month, or a small fraction of one."""
    host: str = ""
    """Under `IE`, the source that it names as holding it."""
    site: str = ""
    """The control number of the registered site that it is of. A year frozen before sites were named has none."""
    publication: str = ""
    """Where a group's published total was published."""

    @property
    def emissions(self) -> Emissions | None:
        """What counts. None under a notation key, or when the line cannot be calculated."""
        return None if self.notation or self.displaced else self.results.get(self.method)

    def to_json(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        stored: dict[str, Any] = dict(compress(zip(self._fields, self, strict=True), map(ne, self, _DEFAULTS)))
        for name in _TEXTS:
            if name in stored:
                stored[name] = [text.pair for text in stored[name]]
        return stored

    @staticmethod
    def from_json(stored: dict[str, Any], key_type: type[EntryKey] = EntryKey) -> "Line":
        fields: dict[str, Any] = stored | {
            "key": key_type(*stored["key"]),
            "results": {method: tuple(starmap(Emission, rows)) for method, rows in stored["results"].items()},
        }
        for name in stored.keys() & _SEQUENCES:
            items = (tuple(each) if isinstance(each, list) else each for each in stored[name])
            fields[name] = tuple(starmap(Text, items) if name in _TEXTS else items)
        return Line(**fields)


_TEXTS = ("impossible", "overlaps")
"""The fields whose texts are stored as pairs."""
_DEFAULTS = [Line._field_defaults.get(name, ...) for name in Line._fields]
_SEQUENCES = {name for name, default in Line._field_defaults.items() if default == ()}


class Result(NamedTuple):
    lines: tuple[Line, ...]
    statistics: dict[str, float]
    factor_keys: frozenset[str]
    """The registry keys on which the lines depend, whether or not they were found."""
