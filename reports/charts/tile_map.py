"""A map of Taiwan on which every county is a tile of the same size, so that a city shows as well as a mountain county.

`tile_map` takes any figure by county, and `templates/reports/_tile_map.html` draws the result.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise
from typing import NamedTuple

from basics.quantities.counties import COUNTIES
from basics.quantities.numbers import fixed, plain
from basics.quantities.text import Text

POSITIONS = {
    "09007": (0, 1), "63000": (0, 6), "10017": (0, 8),
    "68000": (1, 5), "65000": (1, 7),
    "09020": (2, 0), "10018": (2, 4), "10004": (2, 6), "10002": (2, 8),
    "10005": (3, 3), "66000": (3, 5), "10015": (3, 7),
    "10009": (4, 2), "10007": (4, 4), "10008": (4, 6),
    "10016": (5, 0), "10020": (5, 3), "10010": (5, 5),
    "67000": (6, 2), "64000": (6, 4), "10014": (6, 6),
    "10013": (7, 4),
}  # fmt: skip
"""Each county's row from the north, and how many half tiles it lies from the west. The keyboard follows this order."""

SHADES = 5
"""The stylesheet's `shade-1` to `shade-5` differ in lightness, so they need no colour vision."""
_ROUND = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 10)


class Tile(NamedTuple):
    name: str
    figure: str
    """Blank where the county has none."""
    description: str
    """The county's full name, its figure and the unit."""
    shade: int
    """0 where it has no figure."""
    row: int
    column: int
    """As CSS grid lines, which count from 1."""
    url: str


class Band(NamedTuple):
    shade: int
    label: str


class TileMap(NamedTuple):
    tiles: list[Tile]
    legend: list[Band]
    unit: str


def _rounded(value: float) -> float:
    power = 10.0 ** math.floor(math.log10(value))
    return float(f"{min(_ROUND, key=lambda each: abs(each * power - value)) * power:.2g}")


def limits_of(values: Iterable[float]) -> list[float]:
    """Round figures that divide the values into bands of about the same number of counties.

    Equal steps would leave all but the few industrial counties in the lowest band.
    """
    ordered = sorted(values)
    if not ordered:
        return []
    quantiles = (ordered[len(ordered) * band // SHADES] for band in range(1, SHADES))
    limits = {_rounded(value) for value in quantiles if value > 0}
    return sorted(limit for limit in limits if ordered[0] < limit <= ordered[-1])


def brief(value: float) -> str:
    """A figure short enough for a tile. What is small but not nothing never reads as zero."""
    if 0 < value < 0.005:
        return "<0.01"
    size = abs(value)
    return fixed(value, 0 if size >= 100 or not size else 1 if size >= 1 else 2)


def short_name(county: str) -> str:
    """A county's name for a tile: in English without City or County, unless that is all that tells two apart."""
    name = COUNTIES[county]
    stem = name.en.rpartition(" ")[0]
    return str(Text(name.zh, name.en if stem in ("Hsinchu", "Chiayi") else stem))


def _band_labels(limits: list[float]) -> list[str]:
    written = list(map(plain, limits))
    between = [f"{low}–{high}" for low, high in pairwise(written)]
    return [f"<{written[0]}", *between, f"≥{written[-1]}"]


def tile_map(
    values: Mapping[str, float | None], unit: str, url_of: Callable[[str], str] = lambda county: ""
) -> TileMap:
    """Lays the counties out as coloured tiles.

    `values` are by county code, in `unit`. A county without one is hatched, and one without a URL is no link.
    """
    known = {county: value for county, value in values.items() if value is not None}
    limits = limits_of(known.values())
    # Fewer bands than shades still run from the lightest to the darkest.
    shades = [1 + round(band * (SHADES - 1) / (len(limits) or 1)) for band in range(len(limits) + 1)]
    no_figure = str(Text("無數值", "No figure"))
    tiles = []
    for county, (row, column) in POSITIONS.items():
        value = known.get(county)
        figure = "" if value is None else brief(value)
        description = f"{COUNTIES[county]} {figure} {unit}" if figure else f"{COUNTIES[county]} {no_figure}"
        shade = 0 if value is None else shades[bisect_right(limits, value)]
        tiles.append(Tile(short_name(county), figure, description, shade, row + 1, column + 1, url_of(county)))
    legend = []
    if limits:
        legend = list(map(Band, shades, _band_labels(limits)))
    elif known:
        ends = dict.fromkeys(map(brief, (min(known.values()), max(known.values()))))
        legend = [Band(shades[0], "–".join(ends))]
    if any(not tile.shade for tile in tiles):
        legend.append(Band(0, no_figure))
    return TileMap(tiles, legend, unit)
