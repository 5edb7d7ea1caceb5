"""Matching the registered sites of two years, by control number, and by name where a line has none."""

from collections.abc import Mapping

from basics.quantities.text import fold
from inventory.core.engine.entries import EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Line
from inventory.core.methods.hosts import SITE_KINDS, register_of
from inventory.core.methods.reported import REPORTED


def plant_lines(figures: Figures) -> list[Line]:
    """The named lines of the sources that registered sites report."""
    return [line for key, line in figures.lines.items() if key.name and register_of(key.source) in SITE_KINDS]


def control_numbers(figures: Figures, inputs: InventoryData | None) -> dict[EntryKey, str]:
    """Each line's control number. Only the inputs have those of a year that was frozen before sites were named."""
    entries = inputs.entries if inputs else {}
    numbers = {
        line.key: line.site or (entries[line.key].control_number if line.key in entries else "")
        for line in plant_lines(figures)
    }
    return {key: number for key, number in numbers.items() if number}


class SitesOfYear:
    def __init__(self, figures: Figures, stated: Mapping[EntryKey, str], by_name: Mapping[str, str]) -> None:
        self.figures = figures
        found = {line.key: stated.get(line.key) or by_name.get(fold(line.key.name)) for line in plant_lines(figures)}
        self.numbers = {key: number for key, number in found.items() if number}
        self.listed = set(self.numbers.values())
        self.estimated = any(figures.lines[key].estimated for key in self.numbers)

    def may_include(self, line: Line) -> bool:
        """Whether a site of another year, which this year does not list, may be in its figure for the other sites.

        Two estimates name the same sites, so one that only the other has was not registered in this year.
        """
        others = self.figures.lines.get(EntryKey(register_of(line.key.source)))
        return bool(others and self.figures.co2e(others)) and not (line.estimated and self.estimated)


class MatchedSites:
    """The sites of two years. There are none unless one of them has a line that names its site."""

    def __init__(self, then: Figures, now: Figures, then_inputs: InventoryData | None) -> None:
        later = control_numbers(now, None)
        earlier = control_numbers(then, then_inputs if later else None)
        by_name = {fold(key.name): number for key, number in (*earlier.items(), *later.items())}
        self.years = (SitesOfYear(then, earlier, by_name), SitesOfYear(now, later, by_name))
        self.in_both = self.years[0].listed & self.years[1].listed
        self.among_others: set[str] = set()
        """The sites that one year lists and the other has only within its other sites."""
        self.names: dict[str, str] = {}
        """The latest name of each site whose reported emissions can be compared, by control number."""
        calculated = set()
        for year, other in (self.years, self.years[::-1]):
            for key, number in year.numbers.items():
                line = year.figures.lines[key]
                self.names[number] = key.name
                if line.method != REPORTED and not line.notation:
                    calculated.add(number)
                elif number not in self.in_both and other.may_include(line):
                    self.among_others.add(number)
        for number in calculated | self.among_others:
            del self.names[number]

    def named(self, year: SitesOfYear) -> dict[EntryKey, str]:
        """The site's name for each of the year's lines that can be compared."""
        return {key: self.names[number] for key, number in year.numbers.items() if number in self.names}
