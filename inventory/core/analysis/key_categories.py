"""The categories that make up 95% of the total's level, or of its trend. A category is a source and item, or a registered site."""

from collections import defaultdict
from collections.abc import Mapping, Set
from typing import NamedTuple

from inventory.core.analysis.sites import MatchedSites
from inventory.core.engine.entries import EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.engine.grouping import Grouping
from inventory.core.engine.selection import Selection
from inventory.core.methods.other import PUBLISHED
from inventory.core.methods.reported import REPORTED

THRESHOLD = 0.95


class KeyCategory(NamedTuple):
    selection: Selection
    co2e: float | None
    base: float | None
    share: float
    cumulative: float


def published_groups(*years: Figures) -> set[str]:
    return {line.place for each in years for line, _, _ in each.emissions(Selection(source=PUBLISHED))}


def _categories(
    figures: Figures, whole_groups: Set[str], sites: Mapping[EntryKey, str], divided: Set[tuple[str, ...]]
) -> dict[Selection, float]:
    """`sites` gives the lines that are categories under a site's name. The rest of a `divided` source and item has a blank one."""
    found: dict[Selection, float] = defaultdict(float)
    for line, emission, co2e in figures.emissions():
        place, key = emission.place, line.key
        if place in whole_groups:
            found[Selection(place)] += co2e
        else:
            name = sites.get(key, "") if key[:2] in divided else None
            found[Selection(place, source=key.source, item=key.item, name=name)] += co2e
    return dict(found)


def _ranked(
    weights: dict[Selection, float], now: dict[Selection, float], then: dict[Selection, float]
) -> list[KeyCategory]:
    whole, cumulative, taken = sum(weights.values()), 0.0, []
    for selection in sorted(weights, key=lambda each: -weights[each]) if whole else ():
        cumulative += (share := weights[selection] / whole)
        taken.append(KeyCategory(selection, now.get(selection), then.get(selection), share, cumulative))
        if cumulative >= THRESHOLD - 1e-12:
            break
    return taken


def by_level(figures: Figures) -> list[KeyCategory]:
    sites = {key: key.name for key, line in figures.lines.items() if line.site and line.method == REPORTED}
    now = _categories(figures, published_groups(figures), sites, {key[:2] for key in sites})
    return _ranked({selection: abs(co2e) for selection, co2e in now.items()}, now, {})


def _joined(categories: dict[Selection, float], grouping: Grouping) -> dict[Selection, float]:
    found: dict[Selection, float] = defaultdict(float)
    for selection, co2e in categories.items():
        found[selection if selection.source else Selection(grouping.heads[selection.place])] += co2e
    return dict(found)


def by_trend(
    figures: Figures, base: Figures | None, grouping: Grouping, base_inputs: InventoryData | None = None
) -> list[KeyCategory]:
    """Ranks the categories by their part in the trend.

    A group that either year knows only as a published total is one category. So are a source that is `IE` in one
    year and its host, with the rest of their groups. A site is a category if it can be told from the others in both years.
    """
    if not base or not base.total or figures.total is None:
        return []
    whole_groups = published_groups(figures, base) | {figures.catalogue.source(code).place for code in grouping.sources}
    sites = MatchedSites(base, figures, base_inputs)
    divided = {key[:2] for year in sites.years for key in sites.named(year)}
    then, now = (
        _joined(_categories(year.figures, whole_groups, sites.named(year), divided), grouping) for year in sites.years
    )
    size, overall = sum(map(abs, then.values())), (figures.total - base.total) / abs(base.total)

    def trend(co2e: float, was: float) -> float:
        return abs(was) / size * abs((co2e - was) / abs(was) - overall) if was else abs(co2e) / size

    weights = {each: trend(now.get(each, 0), then.get(each, 0)) for each in now | then}
    return _ranked({each: weight for each, weight in weights.items() if weight > 1e-12}, now, then)
