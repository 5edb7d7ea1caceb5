"""The path through a county's targets, and the bridge from today's emissions to each of them.

Every page, document and the API takes "will we meet the target" from `bridges_of`, and says it in these words.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from basics.quantities.numbers import plain
from basics.quantities.rounding import readable
from basics.quantities.text import NOTHING, SEMICOLON, Text
from basics.quantities.years import year_label

NATIONAL_BASE_YEAR = 2005
NATIONAL = {2030: 28.0, 2032: 32.0, 2035: 38.0, 2050: 100.0}
"""Per cent below 2005."""
NATIONAL_MARGINS = {2030: 2, 2032: 2, 2035: 2}

DISTANCE = Text("目前與目標的距離", "Today's distance to the target")
GROWTH = Text("活動量成長", "Growth")
GRID = Text("電力係數下降", "The cleaner grid")
MEASURES = Text("地方的措施", "The county's measures")
GAP = Text("推估差距", "Projected gap")
GAP_AT_PRESENT_GRID = Text("電力係數維持現況時的推估差距", "Projected gap at today's grid")
_RESTS_ON = Text(
    "此推估假設電力排碳係數在 {year} 為 {factor} 公斤 CO₂e/度（{source}）。若維持目前的 {present}，則 {outcome}。",
    "This assumes a grid factor of {factor} kg CO₂e/kWh in {year} ({source}). At today's {present}, {outcome}.",
)
_SAME_GRID = Text("此推估假設電力排碳係數維持現況。", "This assumes that the grid factor stays as it is today.")


def level(base: float, reduction: float) -> float:
    return base * (1 - reduction / 100)


def path(base_year: int, base: float, targets: Mapping[int, float]) -> dict[int, float]:
    """The target path, straight from each target to the next.

    A target that is not after the base year has no place on it.
    """
    points = [(base_year, base), *((year, level(base, targets[year])) for year in sorted(targets) if year > base_year)]
    return {
        year: start + (end - start) * (year - first) / (last - first)
        for (first, start), (last, end) in pairwise(points)
        for year in range(first, last + 1)
    }


def side_of(above: float) -> int:
    """1 where emissions are above a level, −1 below it, and 0 on it. To the tonne, so that rounding misses no net zero."""
    return 0 if abs(above) < 0.5 else 1 if above > 0 else -1


class Steps(NamedTuple):
    """What a projection does to the start year's total by one later year, in tonnes CO2e."""

    growth: float
    """Of the baseline, with what landfills gain or lose."""
    grid: float
    measures: float
    total_at_present_grid: float
    factor: float | None
    """The grid's in that year. None for a county that is not on it."""
    present_factor: float | None
    source: Text
    """Of `factor`."""

    def to_json(self) -> list[Any]:
        return [*self[:-1], self.source.pair]

    @staticmethod
    def from_json(row: list[Any]) -> "Steps":
        return Steps._make([*row[:-1], Text(*row[-1])])


class Bridge(NamedTuple):
    """distance + growth − grid − measures = gap. Each is negative where emissions are below the target."""

    year: int
    reduction: float
    level: float | None
    """The tonnes that the target allows. None without a base year."""
    today: float | None
    """The start year's total. None where it cannot be set against the base year."""
    steps: Steps | None
    """None for a year that is not projected."""

    @property
    def distance(self) -> float | None:
        return None if self.today is None or self.level is None else self.today - self.level

    @property
    def gap(self) -> float | None:
        if self.distance is None or not self.steps:
            return None
        return self.distance + self.steps.growth - self.steps.grid - self.steps.measures

    @property
    def gap_at_present_grid(self) -> float | None:
        if self.distance is None or self.level is None or not self.steps:
            return None
        return self.steps.total_at_present_grid - self.level

    @property
    def distance_in_words(self) -> Text:
        if self.distance is None:
            return NOTHING
        if side_of(self.distance) > 0:
            said = Text("目前的排放量比目標值高 {tonnes}。", "Today's emissions are {tonnes} above that level.")
            return said.format(tonnes=readable(self.distance))
        return Text("目前的排放量未超過目標值。", "Today's emissions are within that level.")

    @property
    def rests_on(self) -> Text:
        """The grid factor behind its verdict, and the verdict at today's."""
        if not self.steps or self.gap_at_present_grid is None:
            return NOTHING
        factor, present = (plain(round(each or 0, 3)) for each in (self.steps.factor, self.steps.present_factor))
        if factor == present:
            return _SAME_GRID
        outcome = _outcome(self.year, self.gap_at_present_grid)
        about = {"year": year_label(self.year), "source": self.steps.source}
        return _RESTS_ON.format(factor=factor, present=present, outcome=outcome, **about)


def bridges_of(
    base_year: int, base: float | None, today: float | None, targets: Mapping[int, float], steps: Mapping[int, Steps]
) -> list[Bridge]:
    """One for each target after the base year. `targets` are in per cent below it."""
    return [
        Bridge(year, targets[year], None if base is None else level(base, targets[year]), today, steps.get(year))
        for year in sorted(targets)
        if year > base_year
    ]


def next_bridge(bridges: Sequence[Bridge], year: int) -> Bridge | None:
    """That of the nearest target that is not past, or else of the last."""
    return next((each for each in bridges if each.year >= year), bridges[-1] if bridges else None)


def _outcome(year: int, gap: float) -> Text:
    said = {
        1: Text("{year} 未達目標，尚差 {tonnes}", "the {year} target is missed by {tonnes}"),
        0: Text("{year} 恰可達成目標", "the {year} target is just met"),
        -1: Text("{year} 可達成目標，並多減 {tonnes}", "the {year} target is met with {tonnes} to spare"),
    }
    return said[side_of(gap)].format(year=year_label(year), tonnes=readable(abs(gap)))


class Verdict(NamedTuple):
    headline: Text
    """Without a full stop, for a chart's title."""
    rests_on: Text

    @property
    def in_full(self) -> Text:
        return Text("。", ". ").join([self.headline, self.rests_on])


def verdict_of(bridges: Sequence[Bridge]) -> Verdict | None:
    """Whether the first projected target is met and by how much, and the first later one with the other outcome."""
    gaps = [(each, each.gap) for each in bridges if each.gap is not None]
    if not gaps:
        return None
    first_gap = gaps[0][1]
    other = [(each, gap) for each, gap in gaps if (side_of(gap) > 0) != (side_of(first_gap) > 0)][:1]
    outcomes = SEMICOLON.join(_outcome(each.year, gap) for each, gap in (gaps[0], *other))
    factors = {each.steps and each.steps.factor: each.rests_on for each, _gap in reversed((gaps[0], *other))}
    rests_on = Text("", " ").join(reversed(factors.values()))
    return Verdict(Text("推估 {outcomes}", "Projection: {outcomes}").format(outcomes=outcomes), rests_on)


def against_the_path(year: int, above: float, which: Text) -> Text:
    """Where one year's emissions stood against a straight path, without a full stop."""
    said = {
        1: Text("{year} 排放量高於{path} {tonnes}", "In {year} emissions were {tonnes} above {path}"),
        0: Text("{year} 排放量與{path}相同", "In {year} emissions were on {path}"),
        -1: Text("{year} 排放量低於{path} {tonnes}", "In {year} emissions were {tonnes} below {path}"),
    }
    return said[side_of(above)].format(
        year=year_label(year), path=which, tonnes=readable(abs(above), Text("公噸", "t"))
    )


COUNTY_PATH = Text("目標路徑", "the county's path")
