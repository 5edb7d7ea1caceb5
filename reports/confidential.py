"""What a public file prints in place of named plants' fuel use and output, which firms give in confidence.

A plant's emissions from one fuel, divided by that fuel's factor, give its use of the fuel. So public files
have none of these lines, in any table. They have one line for each fuel or product that several plants share,
or that one plant shares with other sites, and for each source one line with the emissions of whatever else a single
plant has.
"""

import copy
from collections import defaultdict
from collections.abc import Mapping, Set
from dataclasses import dataclass, replace
from decimal import Decimal

from basics.quantities.text import Text
from inventory.compilation import Compilation
from inventory.core.engine.entries import LEFT_OVER, EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Line
from inventory.core.engine.memoising import once
from inventory.core.methods.declaration import KG_PER_T
from inventory.core.methods.electricity import SOLD_UNDER
from inventory.core.methods.reported import REPORTED
from reports.activity import Activity, Quantity, activities_of
from reports.largest_sites import smaller_sites

FEWEST_PLANTS = 2
SUMMED = Text("各廠合計", "plants, summed")
NOT_ITEMISED = Text("個別廠場（不列細項）", "single plants, not itemised")
NOTE = Text(
    "個別廠場的能源用量與產量由業者以保密方式提供，僅列合計；僅有一家廠場的項目併入其餘場所，無其餘場所者只列排放量，不列品項、用量與係數。",
    "Firms give their plants' energy use and output in confidence, so these are summed. "
    "A single plant is summed with the other sites. Where there are none, its emissions are given without the item, "
    "its amount or its factor.",
)
_SECTORS, _OTHER_SOURCES = ("energy", "process"), ("wastewater.industrial",)
_RAILWAYS = ("electricity.rail", "fuel.rail")

Kind = tuple[str, str]
"""A source and an item."""


def for_public(compilation: Compilation, *, abridged: bool = False) -> Compilation:
    """The same year, for tables that anyone may read. `abridged` ones list only the largest registered sites."""
    public = copy.copy(compilation)
    public.public, public.abridged, public.derived = True, abridged, {}
    return public


def is_confidential(line: Line) -> bool:
    """Whether a line is calculated from a named plant's own figures. Emissions that a plant reports are public."""
    key = line.key
    of_a_firm = (key.declared.sector in _SECTORS and key.source not in _RAILWAYS) or key.source in _OTHER_SOURCES
    return key.name not in ("", LEFT_OVER.zh) and of_a_firm and line.method != REPORTED and line.emissions is not None


@once
def _plants(figures: Figures) -> dict[Kind, list[Line]]:
    found = defaultdict(list)
    for key, line in figures.lines.items():
        if is_confidential(line) and not figures.unfinished(line):
            found[key.source, key.item].append(line)
    return dict(found)


def _too_few(figures: Figures) -> set[Kind]:
    """A plant that used none does not count, since it hides nothing."""
    plants = _plants(figures).items()
    return {kind for kind, lines in plants if sum(bool(figures.co2e(line)) for line in lines) < FEWEST_PLANTS}


@once
def _other_sites(figures: Figures) -> dict[Kind, list[Line]]:
    """The lines that a single plant is summed with. Printed apart, the rest of an estimate would give the plant away."""
    plants, few, found = _plants(figures), _too_few(figures), defaultdict(list)
    for key, line in figures.lines.items():
        if (kind := (key.source, key.item)) in few and line.emissions is not None and not is_confidential(line):
            plant = plants[kind][0]
            if (line.place, line.scope) == (plant.place, plant.scope) and not figures.unfinished(line):
                found[kind].append(line)
    return {kind: lines for kind, lines in found.items() if any(map(figures.co2e, lines))}


def _of_single_plants(figures: Figures) -> set[Kind]:
    return _too_few(figures) - _other_sites(figures).keys()


def _pools(figures: Figures, hidden: Set[Kind]) -> dict[EntryKey, list[Line]]:
    """The lines that are summed, by the key under which they are printed. The `hidden` kinds lose their item."""
    pools: dict[EntryKey, list[Line]] = defaultdict(list)
    for (source, item), plants in _plants(figures).items():
        lines = plants + _other_sites(figures).get((source, item), [])
        name = str(SUMMED) if all(line.key.name for line in lines) else ""
        printed = ("", str(NOT_ITEMISED)) if (source, item) in hidden else (item, name)
        pools[type(lines[0].key)(source, *printed)] += lines
    return dict(pools)


def _one_line(key: EntryKey, lines: list[Line]) -> Line:
    """It has the worst of their tiers."""
    first = lines[0]
    return Line(
        key,
        first.method,
        first.place,
        first.scope,
        max(line.tier for line in lines),
        max(line.factor_tier or 0 for line in lines) or None,
        {first.method: tuple(emission for line in lines for emission in line.emissions or ())},
        gaps=tuple(sorted({gap for line in lines for gap in line.gaps})),
        boundary=first.boundary,
        estimated=any(line.estimated for line in lines),
    )


def _pooled(figures: Figures, hidden: Set[Kind]) -> Figures:
    return _summed(figures, _pools(figures, hidden))


def _summed(figures: Figures, pools: Mapping[EntryKey, list[Line]]) -> Figures:
    if not pools:
        return figures
    # Each sum stands where the last of its lines stood.
    sums = {lines[-1].key: _one_line(key, lines) for key, lines in pools.items()}
    pooled = {line.key for lines in pools.values() for line in lines} - sums.keys()
    return figures.of_lines(sums.get(key, line) for key, line in figures.lines.items() if key not in pooled)


def listed(compilation: Compilation) -> Figures:
    """The figures for a table that lists lines or items. They add up to the same as the year's own."""
    figures = compilation.figures
    shown = _pooled(figures, _of_single_plants(figures)) if compilation.public else figures
    return _summed(shown, smaller_sites(shown)) if compilation.abridged else shown


def listed_with_base(compilation: Compilation) -> tuple[Figures, Figures | None]:
    """The year and its comparable base year, summed alike so that their items can be compared."""
    figures, base = compilation.figures, compilation.comparable_base
    if not (compilation.public and base):
        return listed(compilation), base
    hidden = _of_single_plants(figures) | _of_single_plants(base)
    return _pooled(figures, hidden), _pooled(base, hidden)


def withheld(compilation: Compilation) -> set[EntryKey]:
    """The lines that may not be listed."""
    pools = _pools(compilation.figures, set()).values() if compilation.public else ()
    return {line.key for lines in pools for line in lines}


@dataclass(frozen=True, slots=True)
class SummedActivity(Activity):
    """Several plants as one. Its working has only the registry's factors, and its entry no plant's value or reference."""

    def factors(self) -> list[float] | None:
        """The mean over the plants, some of which may have factors of their own."""
        return [KG_PER_T * (self.co2e or 0) / float(each.number) for each in self.quantities] or None


def _sum_of(plants: list[Activity]) -> list[Quantity]:
    """Their activity in the first one's unit. Nothing where they count different things, such as mass and volume."""
    if any(len(each.quantities) != 1 for each in plants):
        return []
    parts = [each.quantities[0] for each in plants]
    if len({each.kind for each in parts}) > 1:
        return []
    number = sum((each.unit.convert(each.number, parts[0].unit) for each in parts), Decimal(0))
    return [replace(parts[0], number=number, typed=all(each.typed for each in parts))] if number else []


def listed_activities(data: InventoryData, figures: Figures, *, public: bool) -> dict[EntryKey, Activity]:
    """The activity of each listed line that has a figure."""
    found = activities_of(data, figures)
    if not public:
        return found
    hidden = _of_single_plants(figures)
    pooled = _pooled(figures, hidden)
    for key, lines in _pools(figures, hidden).items():
        plants = [found[line.key] for line in lines]
        shown = plants if lines[0].key[:2] not in hidden else []
        inputs = [given for each in shown for given in each.working.inputs if given.fact and not given.periods]
        entry, working = plants[0].entry._replace(reference="", values={}), replace(plants[0].working, inputs=inputs)
        if not key.name:  # the other sites' sources are still cited
            entry = entry._replace(reference=found[key].entry.reference, values=found[key].entry.values)
        found[key] = SummedActivity(pooled.lines[key], entry, working, pooled, _sum_of(shown))
    # A sector's sales, and what is taken off them for other sources, would give a single plant's electricity.
    for sector in {EntryKey(SOLD_UNDER[source]) for source, _item in hidden if source in SOLD_UNDER} & found.keys():
        working = found[sector].working
        factors = [given for given in working.inputs if given.term.factor]
        found[sector] = replace(found[sector], working=replace(working, inputs=factors))
    return {key: found[key] for key in pooled.lines if key in found}
