"""A year's figures beside the estimate, cut so that like is compared with like."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import fsum

from basics.quantities.counties import COUNTIES
from basics.quantities.text import COMMA, Text
from factors.library.observations import nearest_first
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.figures import Figures
from inventory.core.engine.gaps import MATERIAL
from inventory.core.engine.lines import Line
from inventory.core.estimate.rules import INCLUDED
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.electricity import SOLD_UNDER
from inventory.core.methods.groups import GROUPS
from inventory.core.methods.other import PUBLISHED
from inventory.core.methods.terms import IMPORTED
from inventory.records.estimates import current_basis, estimable_years, estimate_on, yardsticks

_HOST_PLACES = {SOURCES[code].place: SOURCES[why.host].place for code, why in INCLUDED.items()}


def estimated_under(place: str) -> str:
    """The place whose estimate includes this one, as industry's includes processes."""
    return _HOST_PLACES.get(place, place)


def host_of(source: str) -> str:
    """The source whose statistic or estimate includes this one."""
    return INCLUDED[source].host if source in INCLUDED else SOLD_UNDER.get(source, source)


def sources_in(place: str) -> list[str]:
    return [code for code, source in SOURCES.items() if estimated_under(source.place) == place]


@dataclass(frozen=True, slots=True)
class Part:
    """Lines that are compared together with one estimate."""

    label: Text
    lines: list[Line]
    tonnes: float
    sources: tuple[str, ...]
    """Those whose estimates add up to its yardstick."""
    may_include: tuple[str, ...] = ()
    """Sources marked `IE` that may be counted in it."""
    whole: bool = True
    """False where it may rightly be less than its yardstick, which is then only a ceiling."""
    of_group: bool = False
    """It has no estimate of its own, so its yardstick is that of its whole group."""


class Gauge:
    def __init__(self, county: str, year: int, figures: Figures, own_total: float | None = None) -> None:
        """`own_total` is the year's, where `figures` are only some of its lines."""
        self.county, self.year, self.figures = county, year, figures
        self.own_total = own_total or figures.total
        self.yardsticks = yardsticks(county, year, figures.gwp)
        self._national: dict[int, dict[str, float]] = {}
        self._lacking: dict[str, float] = {}
        self._basis = current_basis()
        self.library = self._basis.library

    def estimate(self, sources: Iterable[str]) -> float:
        return fsum(self.yardsticks[code].co2e for code in sources if code in self.yardsticks)

    def year_of(self, sources: Iterable[str]) -> int:
        """The year of their largest estimate."""
        found = [self.yardsticks[code] for code in sources if code in self.yardsticks]
        return max(found, key=lambda each: abs(each.co2e)).year if found else self.year

    @cached_property
    def total(self) -> float:
        """The estimate's total. Unlike the year's own, it is not moved by the slip that is looked for."""
        return self.estimate(code for code in self.yardsticks if SOURCES[code].place in GROUPS)

    @property
    def lesser_total(self) -> float:
        """The year's total or the estimate's, whichever is less. So no slip makes the others look small."""
        return min(filter(None, (abs(self.own_total or 0), self.total)), default=0)

    @property
    def estimate_of_year(self) -> Figures:
        return estimate_on(self._basis, self.county, self.year, self.figures.gwp).figures

    def guests(self, source: str) -> set[str]:
        """The sources marked `IE` that name this one as holding them, or that it may well hold."""
        named = (line.key.source for line in self.figures.lines.values() if line.host == source)
        return {*named, *self._included_elsewhere(source)} - {source}

    def matters(self, gap: float) -> bool:
        return bool(self.total) and abs(gap) > MATERIAL * self.total

    def tonnes(self, lines: Iterable[Line]) -> float:
        return fsum(self.figures.co2e(line) or 0 for line in lines)

    def lacking(self, source: str) -> float:
        """By how many tonnes a source falls short of its estimate."""
        if source not in self._lacking:
            self._lacking[source] = max(0, abs(self.estimate([source])) - abs(self.tonnes(self.lines.get(source, ()))))
        return self._lacking[source]

    def largest(self, lines: Iterable[Line]) -> EntryKey:
        return max(lines, key=lambda line: abs(self.figures.co2e(line) or 0)).key

    def by_item(self, source: str) -> dict[str, float]:
        """The estimate of each of the source's items."""
        figures = estimate_on(self._basis, self.county, self.yardsticks[source].year, self.figures.gwp).figures
        return {key.item: figures.co2e(line) or 0 for key, line in figures.lines.items() if key.source == source}

    def national(self, sources: Iterable[str]) -> float:
        """The sum of all counties' estimates, each source from the nearest year in which all have it."""
        return fsum(self._national_of(code) for code in sources if code in self.yardsticks)

    def below_nation(self, tonnes: float, sources: Iterable[str]) -> bool:
        """Whether a few counties' estimates already add up to more than these tonnes. That spares working out all 22."""
        own = {code: self.yardsticks[code] for code in sources if code in self.yardsticks}
        if len({each.co2e < 0 for each in own.values() if each.co2e}) > 1:
            return False  # removals and emissions cancel, so a part of the sum may be more than the whole
        so_far = 0.0
        for county in dict.fromkeys((self.county, *COUNTIES)):
            for code, each in own.items():
                so_far += estimate_on(self._basis, county, each.year, self.figures.gwp).by_source.get(code, 0)
            if abs(so_far) > abs(tonnes):
                return True
        return False

    def _national_of(self, source: str) -> float:
        own = self.yardsticks[source].year
        if source in self._national_in(own):
            return self._national_in(own)[source]
        others = map(self._national_in, nearest_first(set(estimable_years(self.county)), own))
        return next((sums[source] for sums in others if source in sums), 0)

    def _national_in(self, year: int) -> dict[str, float]:
        if year not in self._national:
            counties = [estimate_on(self._basis, county, year, self.figures.gwp).by_source for county in COUNTIES]
            everywhere = (code for code in counties[0] if all(code in each for each in counties))
            self._national[year] = {code: fsum(each[code] for each in counties) for code in everywhere}
        return self._national[year]

    @cached_property
    def lines(self) -> dict[str, list[Line]]:
        """The lines to compare, by source.

        The estimate is of the county's own waste, wherever treated, so imported waste is left out.
        """
        found = defaultdict(list)
        for key, line in self.figures.lines.items():
            if key.source in SOURCES and line.boundary != IMPORTED:
                found[key.source].append(line)
        return dict(found)

    @cached_property
    def parts(self) -> list[Part]:
        """Whatever has a figure or is `NO`. `IE`, `NE` and `C` claim nothing about the tonnes."""
        published = [line for line in self.lines.get(PUBLISHED, ()) if self.claims(line)]
        groups = dict.fromkeys(estimated_under(line.place) for line in published)
        parts = [self._published(place) for place in groups]
        hosts = dict.fromkeys(map(host_of, self.lines))
        for source in hosts:
            if source != PUBLISHED and SOURCES[source].place not in groups:
                parts += self._of_source(source)
        return [part for part in parts if any(code in self.yardsticks for code in part.sources)]

    def claims(self, line: Line) -> bool:
        return line.notation == "NO" or self.figures.co2e(line) is not None

    def _published(self, place: str) -> Part:
        every = (line for lines in self.lines.values() for line in lines)
        lines = [line for line in every if estimated_under(line.place) == place and self.claims(line)]
        totals = [line for line in lines if line.key.source == PUBLISHED]
        counted = [line for line in lines if line in totals or self.figures.co2e(line)]
        places = dict.fromkeys(line.place for line in counted)
        label = COMMA.join(self.figures.catalogue.places[each] for each in places)
        whole = any(line.place == place for line in totals)
        return Part(label, counted, self.tonnes(counted), tuple(sources_in(place)), whole=whole)

    def _of_source(self, source: str) -> Iterator[Part]:
        own = self.lines.get(source, [])
        guests = [code for code in self.lines if host_of(code) == source != code]
        included = (line for code in guests for line in self.lines[code])
        claimed = [line for line in own if self.claims(line)]
        lines = [*claimed, *(line for line in included if self.figures.co2e(line))]
        if not lines:
            return
        label = COMMA.join(dict.fromkeys(line.key.source_label for line in lines))
        tonnes, place = self.tonnes(lines), SOURCES[source].place
        if source not in self.yardsticks:
            yield Part(label, lines, tonnes, tuple(sources_in(place)), whole=False, of_group=True)
            return
        unfinished = any(line.gaps or (line.entered and self.figures.unfinished(line)) for line in own)
        elsewhere = not tonnes and any(line.notation == "IE" for line in own)
        whole = bool(claimed) and not unfinished and not elsewhere
        yield Part(label, lines, tonnes, (source,), self._included_elsewhere(source), whole)

    def _included_elsewhere(self, source: str) -> tuple[str, ...]:
        """Its group's sources of the same kind that are `IE`, as services' fuel is when homes' has both."""
        kind = source.partition(".")[0]
        return tuple(
            code
            for code in sources_in(SOURCES[source].place)
            if code != source
            and code.partition(".")[0] == kind
            and {line.notation for line in self.lines.get(code, ())} == {"IE"}
        )
