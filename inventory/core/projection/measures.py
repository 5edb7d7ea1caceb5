"""Measures and scenarios as plain data."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from basics.quantities.text import Text
from inventory.core.engine.entries import EntryKey

PER_CENT = "%"


@dataclass(frozen=True, slots=True, order=True)
class Activity:
    """The entries of a source. A blank item or name stands for all of them."""

    source: str
    item: str = ""
    name: str = ""

    def covers(self, key: EntryKey) -> bool:
        return key.source == self.source and self.item in ("", key.item) and self.name in ("", key.name)

    @property
    def key(self) -> EntryKey:
        return EntryKey(self.source, self.item, self.name)

    @property
    def label(self) -> Text:
        return self.key.label


@dataclass(frozen=True, slots=True)
class Cut:
    """Less activity: `size` per cent of it, or `size` a year in any unit of its kind."""

    sources: tuple[Activity, ...]
    size: float
    unit: str = PER_CENT


@dataclass(frozen=True, slots=True)
class Shift:
    """Activity that moves to another source: `size` per cent of what the cuts leave, or `size` a year in `unit`."""

    sources: tuple[Activity, ...]
    size: float
    to: Activity
    ratio: float
    """How much of `to` stands in for one of the source."""
    unit: str = PER_CENT
    ratio_units: tuple[str, str] = ("", "")
    """The ratio's units: that of `to`, then the source's. A blank one is the formula's own, such as kWh or L."""


@dataclass(frozen=True, slots=True)
class Renewables:
    """`size` per cent of the sources' electricity comes from renewables."""

    sources: tuple[Activity, ...]
    size: float


@dataclass(frozen=True, slots=True)
class Stated:
    """`size` tonnes CO2e a year, tied to no source."""

    size: float
    achieved: tuple[tuple[int, float], ...] = ()
    """Each year for which the lead agency has reported its tonnes, with them."""


Effect = Cut | Shift | Renewables | Stated


@dataclass(frozen=True, slots=True)
class Measure:
    name: str
    """No two of a scenario have the same."""
    effect: Effect
    first_year: int | None = None
    """Left out, it is the first year that is projected."""
    last_year: int | None = None
    """The year in which it reaches its full size. Left out, it is its first."""
    sector: str = ""
    cost: float | None = None
    """In New Taiwan dollars, over all its years."""
    id: int = 0

    @property
    def unit(self) -> str:
        """What its size is counted in."""
        if isinstance(self.effect, Stated):
            return "tCO2e"
        return PER_CENT if isinstance(self.effect, Renewables) else self.effect.unit

    def resized(self, size: float) -> "Measure":
        return replace(self, effect=replace(self.effect, size=size))

    def span(self, start: int) -> tuple[int, int]:
        """Its first and last years, where the projection starts from the inventory of `start`."""
        first = self.first_year or min(start + 1, self.last_year or start + 1)
        return first, self.last_year or first


@dataclass(frozen=True, slots=True)
class Scenario:
    name: str = ""
    measures: tuple[Measure, ...] = ()
    growth: Mapping[str, float] = field(default_factory=dict)
    """Per cent a year, by group. A group that is left out does not grow."""
