"""Estimates from the stored library, calculated with the registry's factors.

An estimate is no inventory: nothing here is stored. Each process remembers the ones that it has worked
out, for as long as the library and the registry stay the same.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from basics.quantities.counties import COUNTIES
from basics.quantities.gwp import DEFAULT_SET
from basics.quantities.text import DOT, Text
from basics.quantities.years import FIRST_REPORTING_YEAR, this_year, year_label
from factors.drafts import Draft
from factors.facts import FactorFact
from factors.keys import all_keys
from factors.library.keys import is_national
from factors.library.observations import Library, nearest_first
from factors.library.store import current_library
from factors.models import Revision
from factors.registry import counties_with_own_factors, factors_for_estimate
from factors.stamps import state_of
from inventory.core.engine.calculate import calculate
from inventory.core.engine.entries import InventoryData
from inventory.core.engine.figures import Figures, add, ratio
from inventory.core.engine.gaps import item_code
from inventory.core.engine.selection import TOTAL, Selection
from inventory.core.estimate.caveats import standing_of
from inventory.core.estimate.estimating import Estimate, estimate
from inventory.core.estimate.reliance import Reliance, reliance_of
from inventory.core.estimate.rules import RULES
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.groups import GROUPS
from inventory.core.methods.other import STATISTIC

_REMEMBERED = 300
"""Every county for a dozen years."""
_REGISTRY = Text("係數庫", "The factor registry")
_WHOLE_YEAR = Text("{year} 全年的統計", "the statistics of the whole of {year}")
_NOT_ENDED = Text("年度結束後才能推估", "only a year that has ended is estimated")


class Need(NamedTuple):
    """Something without which an estimate has no total."""

    what: Text
    publisher: Text
    sources: tuple[str, ...]

    @property
    def rule(self) -> str:
        return "missing-factor" if self.publisher == _REGISTRY else "missing-statistic"

    @property
    def message(self) -> Text:
        return Text("缺少{what}（{publisher}）。", "Missing: {what} ({publisher}).").format(
            what=self.what, publisher=self.publisher
        )


@dataclass(frozen=True)
class CalculatedEstimate:
    """A county's estimate of one year, with its figures. Shared between requests, so never to be changed."""

    estimate: Estimate
    inputs: InventoryData
    figures: Figures
    """Its lines. Where something is missing, their sum is no total: ask `total` and `sum`."""

    @property
    def label(self) -> Text:
        return Text.of(" ").join([COUNTIES[self.estimate.county], year_label(self.estimate.year)])

    @cached_property
    def needs(self) -> list[Need]:
        """The statistics that the library lacks, and then the factors that the registry does."""
        sources: dict[tuple[Text, Text], list[str]] = {}
        for source, lacks in self.estimate.missing.items():
            for lack in lacks:
                sources.setdefault((lack.label, lack.publisher), []).append(source)
        for line in self.figures.lines.values():
            for key in line.missing_factors:
                factor = DOT.join([all_keys()[key].label, year_label(self.estimate.year)])
                sources.setdefault((factor, _REGISTRY), []).append(line.key.source)
        needs = [Need(*what, tuple(dict.fromkeys(codes))) for what, codes in sources.items()]
        if needs and not self.estimate.ended:
            return [
                Need(_WHOLE_YEAR.format(year=year_label(self.estimate.year)), _NOT_ENDED, tuple(sorted(self.unknown)))
            ]
        return needs

    @cached_property
    def unknown(self) -> frozenset[str]:
        """The sources that have a rule but no figure."""
        unfinished = (line.key.source for line in self.figures.lines.values() if self.figures.unfinished(line))
        return frozenset((*self.estimate.missing, *unfinished))

    @property
    def complete(self) -> bool:
        return not self.unknown

    @cached_property
    def reliance(self) -> Reliance:
        return reliance_of(self.figures)

    @property
    def cautions(self) -> list[Text]:
        """That it is provisional or rough, and where the rules differ for its county."""
        caveat = standing_of(self.reliance, self.estimate.year) if self.complete else None
        return [*([caveat] if caveat else []), *self.estimate.county_notes]

    @property
    def total(self) -> float | None:
        return self.figures.total if self.complete else None

    @property
    def per_person(self) -> float | None:
        return ratio(self.total, self.figures.statistics.get("population"))

    def sum(self, selection: Selection) -> float | None:
        """The tonnes CO2e of a selection. None where a source that belongs in it has no figure."""
        for source in map(SOURCES.__getitem__, self.unknown):
            belongs = selection.source in ("", source.code) and selection.scope in ("", source.scope)
            if belongs and source.place and selection.takes_place(source.place):
                return None
        return self.total if selection == TOTAL else self.figures.sum(selection)

    @cached_property
    def by_source(self) -> dict[str, float]:
        """Tonnes CO2e of each source that has a figure, in the total or apart from it."""
        parts: dict[str, list[float | None]] = {}
        for key, line in self.figures.lines.items():
            if key.source not in self.unknown:
                parts.setdefault(key.source, []).append(self.figures.co2e(line))
        return {source: co2e for source, each in parts.items() if (co2e := add(each)) is not None}


class EstimateBasis(NamedTuple):
    """All on which an estimate depends."""

    library: Library
    registry: str
    running_year: int
    pending: tuple[Draft, ...] = ()
    """Factors that count as if they were saved."""


def current_basis() -> EstimateBasis:
    """Revisions are only ever added. The time tells a restored database apart."""
    return EstimateBasis(current_library(), state_of(Revision), this_year())


@lru_cache(maxsize=_REMEMBERED)
def _estimate(basis: EstimateBasis, county: str, year: int) -> Estimate:
    return estimate(basis.library, county, year, ended=year < basis.running_year)


@lru_cache(maxsize=2)
def _counties_with_factors(basis: EstimateBasis) -> frozenset[str]:
    return counties_with_own_factors() | {each.span.county_id for each in basis.pending if each.span.county_id}


@lru_cache(maxsize=64)
def _factors(basis: EstimateBasis, county: str, year: int) -> dict[str, FactorFact]:
    """The factors for an estimate.

    The counties without factors of their own share one reading of the registry, under a blank code.

    The keys of national statistics are left out: only `share` entries use them, and an estimate has none.
    """
    keys = [key for key in all_keys() if not is_national(key)]
    return factors_for_estimate(county, year, keys, basis.pending, basis.library)


@lru_cache(maxsize=_REMEMBERED)
def estimate_on(basis: EstimateBasis, county: str, year: int, gwp: str) -> CalculatedEstimate:
    """The estimate on a basis that the caller has read, for work that needs many."""
    return _calculated(basis, _estimate(basis, county, year), gwp)


def _calculated(basis: EstimateBasis, estimated: Estimate, gwp: str) -> CalculatedEstimate:
    county, year = estimated.county, estimated.year
    factors = _factors(basis, county if county in _counties_with_factors(basis) else "", year)
    inputs = InventoryData(year, dict(estimated.entries), factors)
    result = calculate(inputs)
    return CalculatedEstimate(estimated, inputs, Figures(result.lines, result.statistics, gwp))


def entries_of(county: str, year: int) -> Estimate:
    """The estimate without its calculation. `county` is a county's code, here and below."""
    return _estimate(current_basis(), county, year)


def estimate_of(county: str, year: int, gwp: str = DEFAULT_SET) -> CalculatedEstimate:
    return estimate_on(current_basis(), county, year, gwp)


def estimates_of(year: int, gwp: str = DEFAULT_SET) -> dict[str, CalculatedEstimate]:
    """Every county's estimate. Once they are remembered, all of them cost two small queries."""
    basis = current_basis()
    return {county: estimate_on(basis, county, year, gwp) for county in COUNTIES}


@lru_cache(maxsize=2)
def _years_of(library: Library) -> frozenset[int]:
    return frozenset(each.year for each in library if each.year >= FIRST_REPORTING_YEAR)


class EstimatedYear(NamedTuple):
    total: float
    """Zero where the registry lacks a factor for it."""
    reliance: Reliance


@lru_cache(maxsize=2 * len(COUNTIES))
def _estimable(basis: EstimateBasis, county: str, gwp: str) -> dict[int, EstimatedYear | None]:
    """The years that can be estimated, with None for one whose electricity is carried from another.

    Their whole estimates are not remembered, since so many would make the collector pause pages.
    """
    first = min(basis.library.years("population", "", county), default=basis.running_year)
    found: dict[int, EstimatedYear | None] = {}
    for year in range(max(first, FIRST_REPORTING_YEAR), basis.running_year):
        if not (estimated := estimate(basis.library, county, year)).missing:
            own = _calculated(basis, estimated, gwp) if estimated.has_own_electricity else None
            found[year] = EstimatedYear(own.total or 0, own.reliance) if own else None
    return found


def estimable_years(county: str) -> list[int]:
    """The years that have ended, and for which the library has or can carry all that the county's estimate needs."""
    return list(_estimable(current_basis(), county, DEFAULT_SET))


def due_year(county: str) -> int | None:
    """The year that the county is to compile now: the latest whose electricity sales are published."""
    return max((year for year, own in _estimable(current_basis(), county, DEFAULT_SET).items() if own), default=None)


def estimated_years(county: str, gwp: str = DEFAULT_SET) -> dict[int, EstimatedYear]:
    """The county's totals up to the year that is due. A later year would only repeat that one."""
    return {year: own for year, own in _estimable(current_basis(), county, gwp).items() if own and own.total}


class Yardstick(NamedTuple):
    year: int
    co2e: float


def yardsticks(county: str, year: int, gwp: str = DEFAULT_SET) -> dict[str, Yardstick]:
    """Each source's estimate: the year's own, or that of the nearest year for which the library gives one."""
    return dict(_yardsticks(current_basis(), county, year, gwp))


@lru_cache(maxsize=4 * _REMEMBERED)
def estimates_in_total(basis: EstimateBasis, county: str, year: int, gwp: str) -> dict[str, float]:
    """The yardsticks of the total's sources and of their items, in tonnes CO2e, as a `Scale` holds them."""
    estimates = {}
    for code, yardstick in _yardsticks(basis, county, year, gwp).items():
        if SOURCES[code].place in GROUPS:
            estimates[code] = yardstick.co2e
            lines = estimate_on(basis, county, yardstick.year, gwp).figures.by_line(Selection(source=code))
            estimates |= {item_code(code, line.key.item): co2e for line, co2e in lines if line.key.item and co2e}
    return estimates


@lru_cache(maxsize=4 * _REMEMBERED)
def _yardsticks(basis: EstimateBasis, county: str, year: int, gwp: str) -> dict[str, Yardstick]:
    wanted = RULES.keys() - {STATISTIC}
    found: dict[str, Yardstick] = {}
    for other in nearest_first({year, *_years_of(basis.library)}, year):
        if wanted - found.keys() - _estimate(basis, county, other).missing.keys():
            calculated = estimate_on(basis, county, other, gwp)
            for source in wanted - calculated.unknown:
                found.setdefault(source, Yardstick(other, calculated.by_source.get(source, 0)))
        if wanted <= found.keys():
            break
    return {source: found[source] for source in SOURCES if source in found}
