"""Finding the tonnes that the estimate expects and a year does not have, whatever stands in their place."""

from collections import defaultdict
from collections.abc import Iterable
from math import fsum
from typing import NamedTuple

from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.tallies import Tally
from inventory.core.engine.unusual import NEXT_TO_NOTHING
from inventory.core.methods.hosts import USUAL_HOSTS
from inventory.core.methods.other import PUBLISHED

MATERIAL = 0.01
"""The share of the estimate's total below which a difference from it means nothing."""
ROOM, ROOM_FOR_A_SMALL_SOURCE = 0.9, 1 / 3
"""The part of its estimate that a host's surplus must reach to hold a source. The less is asked only where the
rest is not material."""

WHOLE, TOKEN, HELD, FRAGMENT = "whole", "token", "held", "fragment"
"""What is left of something that is missing: nothing, next to nothing, the part that a host holds, or some of its
months or plants."""


def item_code(source: str, item: str) -> str:
    """The code under which one fuel, animal or published group is weighed, such as fuel.road/diesel."""
    return f"{source}/{item}"


def source_of(code: str) -> str:
    """The source of a code, which is a source's own or an `item_code`."""
    return code.partition("/")[0]


def whole_of(estimates: dict[str, float]) -> float:
    return fsum(tonnes for code, tonnes in estimates.items() if "/" not in code)


class Gap(NamedTuple):
    tonnes: float
    """What is missing, by the estimate."""
    kind: str = WHOLE
    most: float | None = None
    """The most that could be missing. None where the year does not claim to know."""


def _is_fragment(tally: Tally, estimate: float) -> bool:
    """Whether it is well short of its estimate, and has a line of nothing, one of next to nothing, or uneven months."""
    token = 0 < tally.tonnes - tally.estimated < NEXT_TO_NOTHING * (estimate - tally.estimated)
    if (tally.denied or token) and tally.tonnes < estimate / 2:
        return True
    return tally.uneven and tally.tonnes < estimate * 2 / 3


class Gaps:
    """The gaps of one year, and the host of each source or item that is `IE`. Both are by code."""

    def __init__(self, tallies: Iterable[Tally], estimates: dict[str, float], catalogue: Catalogue) -> None:
        self.found: dict[str, Gap] = {}
        self.hosts: dict[str, str] = {}
        self._estimates, self._catalogue = estimates, catalogue
        self._material = MATERIAL * whole_of(estimates)
        self._guests: list[tuple[str, str, float]] = []
        """The code of each that is `IE`, the host that it names, and the tonnes to be found there."""
        self._own: dict[str, list[Tally]] = defaultdict(list)
        self._published: dict[str, Tally] = {}
        for tally in tallies:
            if tally.source == PUBLISHED:
                self._published[tally.item] = tally
            else:
                self._own[tally.source].append(tally)
        self._groups: dict[str, list[str]] = {group: [] for group in catalogue.groups}
        for code, source in catalogue.sources.items():
            if source.place in self._groups and (source.required or code in self._own):
                self._groups[source.place].append(code)
        for group, sources in self._groups.items():
            self._of_group(group, sources)
        self._house_guests()
        self._of_unestimated_groups()

    def _estimate(self, sources: Iterable[str]) -> float:
        return fsum(self._estimates.get(code, 0) for code in sources)

    def _place(self, source: str) -> str:
        return self._catalogue.source(source).place

    def _is_published(self, group: str) -> bool:
        return group in self._published and bool(self._published[group].tonnes)

    def _with(self, source: str) -> list[str]:
        """The sources that one figure is given for: this one, or all of its group where that is published."""
        return self._groups[self._place(source)] if self._is_published(self._place(source)) else [source]

    def _tonnes(self, source: str) -> float:
        """The figure that includes a source."""
        if self._is_published(self._place(source)):
            return self._published[self._place(source)].tonnes
        return fsum(each.tonnes for each in self._own.get(source, ()))

    def _surplus(self, source: str) -> float:
        """How far the figure that includes a source is above its estimate, with all else that the estimate includes."""
        sources = self._with(source)
        included = {self._with(code)[0] for code, host in USUAL_HOSTS.items() if host in sources}
        return fsum(map(self._tonnes, (source, *included))) - self._estimate(sources)

    def _shortfall(self, source: str) -> float:
        host = USUAL_HOSTS.get(source, source)
        return max(0, -self._surplus(host))

    def _is_token(self, source: str) -> bool:
        estimate = self._estimate(self._with(source))
        return self._surplus(source) + estimate < NEXT_TO_NOTHING * estimate

    def _of_group(self, group: str, sources: list[str]) -> None:
        for source in sources:
            if self._tonnes(source) and self._is_token(source):
                self.found[source] = Gap(self._estimates.get(source, 0), TOKEN, 0)
            elif self._is_published(group):
                continue
            elif self._tonnes(source):
                self._of_items(source)
            else:
                self._without_figure(source)

    def _without_figure(self, source: str) -> None:
        """A key on its group's published total stands for a source that has no answer of its own."""
        estimate, group = self._estimates.get(source, 0), self._published.get(self._place(source))
        tallies = self._own.get(source) or ([group] if group else [])
        hosts = [each.host for each in tallies if each.host is not None]
        if not tallies or any(each.unknown for each in tallies):
            self.found[source] = Gap(estimate)
        elif hosts:
            self._guests.append((source, max(hosts), estimate))
        else:
            shortfall = self._shortfall(source)
            self.found[source] = Gap(min(estimate, shortfall), WHOLE, shortfall)

    def _item_estimates(self, source: str) -> dict[str, float]:
        """The blank item has what no other does, as the facilities' total in industry."""
        prefix = item_code(source, "")
        items = {code.removeprefix(prefix): each for code, each in self._estimates.items() if code.startswith(prefix)}
        return items | {"": max(0, round(self._estimates.get(source, 0) - fsum(items.values()), 3))}

    def _of_items(self, source: str) -> None:
        """Finds what is missing of a source that has some figures.

        What is unknown is missing by its estimate. What is said to be none, or is not entered, is missing only as
        far as the source falls short, since homes without piped gas burn more LPG.
        """
        estimates, shortfall = self._item_estimates(source), self._shortfall(source)
        tallies = {each.item: each for each in self._own[source]}
        doubted: list[tuple[str, float, str]] = []
        for item in {**tallies, **estimates}:
            code, estimate, tally = item_code(source, item), estimates.get(item, 0), tallies.get(item)
            if not tally:
                in_a_total = "" in tallies and tallies[""].tonnes and not estimates[""]
                if estimate > self._material and shortfall > estimate / 2 and not in_a_total:
                    doubted.append((code, estimate, WHOLE))
            elif gap := self._unknown_part(tally, estimate, shortfall):
                self.found[code] = gap
            elif tally.host is not None:
                self._guests.append((code, tally.host, self._lacking(tally, estimate, shortfall)))
            elif not tally.tonnes:
                doubted.append((code, estimate, WHOLE))
            elif tally.tonnes < NEXT_TO_NOTHING * estimate:
                doubted.append((code, estimate, TOKEN))
            elif _is_fragment(tally, estimate):
                doubted.append((code, estimate - tally.tonnes, FRAGMENT))
            elif tally.idle_tonnes:
                doubted.append((code, tally.idle_tonnes, FRAGMENT))
        left = max(0, shortfall - fsum(gap.tonnes for code, gap in self.found.items() if source_of(code) == source))
        for code, tonnes, kind in sorted(doubted, key=lambda each: -each[1]):
            self.found[code] = Gap(min(tonnes, left), kind, left if kind == WHOLE else 0)
            left -= self.found[code].tonnes

    @staticmethod
    def _lacking(tally: Tally, estimate: float, shortfall: float) -> float:
        """The estimate of a line without a figure. Beside named plants that have one, it is whatever they leave."""
        if not tally.tonnes:
            return estimate
        return min(shortfall, max(0, estimate - tally.tonnes)) if estimate else shortfall

    def _unknown_part(self, tally: Tally, estimate: float, shortfall: float) -> Gap | None:
        if tally.unknown and not tally.tonnes:
            return Gap(estimate)
        months = max(tally.absent_part * (estimate - tally.estimated), tally.absent_tonnes)
        plants = self._lacking(tally, estimate, shortfall) if tally.unknown else 0
        return Gap(max(months, plants), FRAGMENT, 0) if months or tally.unknown else None

    def _likely_hosts(self, code: str) -> list[str]:
        """Where an `IE` that names no host is looked for: in its own source, or one of its kind in its group."""
        source = source_of(code)
        if source in USUAL_HOSTS:
            return [USUAL_HOSTS[source]]
        kind = source.partition(".")[0]
        alike = [each for each in self._groups[self._place(source)] if each.partition(".")[0] == kind]
        return alike + [guest for guest, host in USUAL_HOSTS.items() if host == source]

    def _house_guests(self) -> None:
        """Gives each `IE` the room that its host has left. What finds none is missing."""
        taken: dict[str, float] = defaultdict(float)

        def room(code: str, host: str, needed: float) -> float:
            own = needed if host == source_of(code) else 0  # its source's estimate has it already
            return max(0, self._surplus(host) + own - taken[self._with(host)[0]])

        for code, named, needed in sorted(self._guests, key=lambda guest: (not guest[1], -guest[2])):
            hosts = [each for each in ([named] if named else self._likely_hosts(code)) if self._tonnes(each)]
            if not hosts:
                self.found[code] = Gap(needed)
                continue
            held, host = max((min(needed, room(code, each, needed)), each) for each in hosts)
            taken[self._with(host)[0]] += held - (needed if host == source_of(code) else 0)
            if held or not needed:
                self.hosts[code] = host
            if held < needed * (ROOM if needed - held > self._material else ROOM_FOR_A_SMALL_SOURCE):
                self.found[code] = Gap(needed - held, HELD, 0) if held else Gap(needed)

    def _of_unestimated_groups(self) -> None:
        """Notes a group that is missing whole and has no estimate, since another year may have its published total."""
        for group, sources in self._groups.items():
            if sources and not self._estimate(sources) and all(code in self.found for code in sources):
                limits = [self.found[code].most for code in sources]
                self.found[item_code(PUBLISHED, group)] = Gap(0, WHOLE, None if None in limits else limits[0])
