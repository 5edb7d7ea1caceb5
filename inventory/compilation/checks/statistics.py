"""A year's figures beside the county's own published statistics of that year, such as Taipower's sales.

An estimate that is shared out or carried can be far off. These are not, so a small difference from them means something.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import isclose
from typing import NamedTuple

from basics.quantities.text import DOT, Text, fold
from factors.library.series import FACILITIES, SERIES
from factors.library.sites import sites_of
from inventory.compilation.checks.against_estimate import Gauge, host_of
from inventory.core.engine.entries import LEFT_OVER, EntryKey
from inventory.core.engine.lines import Line
from inventory.core.estimate.electricity import BY_SECTOR, SECTORS
from inventory.core.estimate.estimating import PUBLISHED_TIER
from inventory.core.estimate.rules import LIGHT_FUELS
from inventory.core.methods.electricity import SOLD_UNDER
from inventory.core.methods.hosts import INDUSTRY, SITE_KINDS

SALES, REGISTER = "sales", "register"
_SOLD = tuple(f"electricity.{sector}" for sector in SECTORS)
_BY_ITEM = {"fuel.road": "station_sales", "livestock": "livestock", "rice": "rice"}
"""The sources that have a statistic for each item, with the library's series."""
_ROUNDING = 0.001
"""A figure that was typed in thousands or ten thousands still agrees."""
_SALES = Text("台電售電量", "Taipower's sales")
_REGISTERED = Text("列管事業合計", "Registered sites together")


class Piece(NamedTuple):
    """What one statistic may be of: a sector's sales, the register's sites, or one fuel, animal or crop."""

    source: str
    part: str = ""
    """Blank for the rest of the source."""


def piece_of(line: Line) -> Piece:
    key, source = line.key, host_of(line.key.source)
    if source in _SOLD:
        is_left_over = key.name == LEFT_OVER.zh or (key.name and line.estimated)
        return Piece(source, "" if is_left_over else SALES)
    if source in SITE_KINDS:
        is_light_industry = key.source == INDUSTRY and key.item in LIGHT_FUELS and not key.name
        return Piece(source, "" if is_light_industry else REGISTER)
    return Piece(source, key.item if source in _BY_ITEM else "")


def by_piece(lines: Iterable[Line]) -> dict[Piece, list[Line]]:
    pieces = defaultdict(list)
    for line in lines:
        pieces[piece_of(line)].append(line)
    return dict(pieces)


@dataclass(frozen=True, slots=True)
class Statistic:
    piece: Piece
    lines: list[Line]
    tonnes: float
    published: float
    """The statistic in tonnes CO2e, by the registry's factors."""
    room: float
    """The estimate of the sources that are marked as included in it."""
    of_one_site: bool = False

    @property
    def label(self) -> Text:
        source, part = self.piece
        if part == REGISTER and source == INDUSTRY:
            return DOT.join([EntryKey(source).label, _REGISTERED])
        if part == SALES and source in SOLD_UNDER.values():
            return DOT.join([EntryKey(source).label, _SALES])
        return EntryKey(source, "" if part in (SALES, REGISTER) else part).label

    @property
    def publisher(self) -> Text:
        series = FACILITIES if self.piece.part == REGISTER else _BY_ITEM.get(self.piece.source, BY_SECTOR)
        return SERIES[series].agency

    @property
    def agrees(self) -> bool:
        return isclose(self.tonnes, self.published, rel_tol=_ROUNDING)

    @property
    def unexplained(self) -> float:
        difference = self.tonnes - self.published
        return max(difference - self.room, -difference, 0)


def statistics_of(gauge: Gauge) -> Iterator[Statistic]:
    """Each piece of the year that has a whole figure, and for which that year's statistic is published."""
    own = by_piece(line for lines in gauge.lines.values() for line in lines)
    estimate = gauge.estimate_of_year
    for piece, estimated in by_piece(estimate.lines.values()).items():
        lines = own.get(piece, [])
        if _is_published(gauge, piece, estimated) and _is_comparable(
            gauge, piece, lines, own.get(Piece(piece.source), [])
        ):
            published = sum(estimate.co2e(line) or 0 for line in estimated)
            yield Statistic(piece, lines, gauge.tonnes(lines), published, gauge.estimate(gauge.guests(piece.source)))


def _is_published(gauge: Gauge, piece: Piece, estimated: list[Line]) -> bool:
    if not piece.part or gauge.year_of([piece.source]) != gauge.year or any(line.carried_from for line in estimated):
        return False
    # The register's other sites are worked out by subtraction, but with the named ones they are its published total.
    return piece.part == REGISTER or all(line.tier == PUBLISHED_TIER for line in estimated)


def _is_comparable(gauge: Gauge, piece: Piece, lines: list[Line], rest: list[Line]) -> bool:
    """Whether the lines claim to be all that the statistic is of, and nothing more."""
    if not any(line.key.source == piece.source and gauge.claims(line) for line in lines):
        return False
    if any(line.gaps or (line.entered and gauge.figures.unfinished(line)) for line in lines):
        return False
    if piece.source == INDUSTRY:
        are_sites = all(line.site or line.estimated for line in lines if gauge.figures.co2e(line))
        return (are_sites and bool(gauge.tonnes(lines))) or (bool(rest) and all(line.estimated for line in rest))
    return piece.source not in _BY_ITEM or not gauge.tonnes(rest)  # a figure without an item may hold any of them


def registered_sites(gauge: Gauge, year: int) -> Iterator[Statistic]:
    """Each site that the year gives a figure for, beside its figure in the register of `year`."""
    listed = sites_of(gauge.library, gauge.county, year)
    published = {number.upper(): float(site.number) for number, site in listed.items()}
    numbers = {fold(key.name): line.site for key, line in gauge.estimate_of_year.lines.items() if line.site}
    own = defaultdict(list)
    for key, line in gauge.figures.lines.items():
        by_name = numbers.get(fold(key.name), "") if key.name and host_of(key.source) in SITE_KINDS else ""
        if (number := (line.site or by_name).upper()) in published:
            own[number].append(line)
    for number, lines in own.items():
        yield Statistic(
            Piece(host_of(lines[0].key.source), REGISTER),
            lines,
            gauge.tonnes(lines),
            published[number],
            0,
            of_one_site=True,
        )


def agreeing_lines(gauge: Gauge) -> set[EntryKey]:
    """The lines that equal a published figure: alone, as a site does, or together, as a whole register does."""
    every = (*statistics_of(gauge), *registered_sites(gauge, gauge.year))
    return {line.key for each in every if each.agrees for line in each.lines}
