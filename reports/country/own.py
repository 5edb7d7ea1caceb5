"""What each county's own inventory says, to stand beside its estimate."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from django.utils.translation import gettext as _

from factors.gwp import DEFAULT_SET
from factors.numbers import fixed, percent
from factors.text import COMMA, DOT
from inventory.engine.figures import Figures, change
from inventory.estimate.reliance import reliance_of
from inventory.methods.catalog import SOURCES
from inventory.methods.groups import GROUPS
from inventory.methods.other import PUBLISHED
from inventory.models import Inventory
from inventory.recomputation import recompute_now
from inventory.review.checks.missing_source import progress
from inventory.summaries import of_each
from reports.country.figures import Country
from reports.tables.table import Cell, Style

_WITHOUT_FIGURE = ("NE", "C")
"""The notation keys that answer for a source although it emits."""


class Extent(NamedTuple):
    """An inventory's sum, and how much of the county it speaks for."""

    tonnes: float | None
    answered: int
    required: int
    calculable: bool
    short: frozenset[str]
    """The sources that are answered, but without a whole year's figure."""
    estimated: float | None
    """The share of the sum that was filled in from the estimate."""
    foreign_sets: tuple[str, ...]

    @staticmethod
    def of(figures: Figures) -> "Extent":
        short = set()
        for line in figures.lines.values():
            lacks_months = any("-" in period for period in line.gaps)
            if line.key.source == PUBLISHED and line.notation in _WITHOUT_FIGURE:
                itemised = {each.key.source for each, tonnes in figures.by_line() if tonnes is not None}
                short |= {code for code, source in SOURCES.items() if source.place == line.place} - itemised
            elif lacks_months or (line.notation in _WITHOUT_FIGURE and not _has_figure(figures, line.key.source)):
                short.add(line.key.source)
        return Extent(
            figures.total,
            *progress(figures),
            figures.complete,
            frozenset(short),
            reliance_of(figures).share,
            tuple(figures.foreign),
        )


def _has_figure(figures: Figures, source: str) -> bool:
    """Whether it has a line with a figure, or its group has a published total."""
    place = SOURCES[source].place if source in SOURCES else None
    return any(
        key.source == source or (key.source == PUBLISHED and line.place == place)
        for key, line in figures.lines.items()
        if line.emissions is not None
    )


class Own(NamedTuple):
    inventory: Inventory
    extent: Extent
    shortfall: str
    """Why its sum is no total. Blank where it is one."""

    @property
    def total(self) -> float | None:
        return None if self.shortfall else self.extent.tonnes

    @property
    def remarks(self) -> list[str]:
        remarks = [self.inventory.get_status_display(), self.shortfall]
        if self.shortfall and self.extent.tonnes is not None:
            remarks.append(_("%(tonnes)s t so far") % {"tonnes": fixed(self.extent.tonnes, 0)})
        if share := self.extent.estimated:
            remarks.append(_("%(share)s from the estimate") % {"share": percent(share, 0)})
        if self.extent.foreign_sets:
            remarks.append(_("Stated in %(sets)s") % {"sets": COMMA.join(self.extent.foreign_sets)})
        return remarks

    def cells(self, estimate: float | None) -> list[Cell]:
        """Its total, how far that is from the estimate, and its status."""
        explanation = "" if self.total is None else self.inventory.url("explain", gwp=DEFAULT_SET)
        return [
            Cell(self.total, Style.WHOLE, url=explanation),
            Cell(change(self.total, estimate), Style.CHANGE),
            Cell(str(DOT.join(self.remarks)), url=self.inventory.get_absolute_url()),
        ]


def _shortfall(extent: Extent, estimated: Mapping[str, float], threshold: float) -> str:
    """Sources without a whole year's figure are passed over up to `threshold` percent of the estimate."""
    if extent.answered < extent.required:
        return _("Partial: %(answered)s of %(required)s sources") % extent._asdict()
    if not extent.calculable:
        return _("Partial: some entries cannot be calculated")
    in_total = {source: tonnes for source, tonnes in estimated.items() if SOURCES[source].place in GROUPS}
    short = math.fsum(tonnes for source, tonnes in in_total.items() if source in extent.short)
    if extent.tonnes is None or short > math.fsum(in_total.values()) * threshold / 100:
        return _("Partial: large sources lack a whole year's figure")
    return ""


def own_figures(country: Country) -> dict[str, Own]:
    """By county, of those that have started the year. The caller must be allowed to see every county."""
    inventories = Inventory.objects.filter(year=country.year).select_related("county")
    recompute_now(inventories)
    return {
        each.county_id: Own(each, extent, _shortfall(extent, country.sources[each.county_id], each.county.threshold))
        for each, extent in of_each(Extent.of, inventories, DEFAULT_SET).items()
    }
