"""What each county's own inventory says, to stand beside its estimate."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from basics.quantities.gwp import DEFAULT_SET
from basics.quantities.numbers import fixed, percent
from basics.quantities.text import COMMA, DOT
from inventory.core.engine.coverage import progress
from inventory.core.engine.figures import Figures, change
from inventory.core.estimate.reliance import reliance_of
from inventory.models import Inventory
from inventory.records.recomputation import recompute_now
from inventory.records.summaries import of_each, summaries, with_coverage
from reports.country.figures import Country
from reports.tables.table import Cell, Style


class Extent(NamedTuple):
    """An inventory's sum, and how much of the county it speaks for."""

    tonnes: float | None
    answered: int
    required: int
    calculable: bool
    estimated: float | None
    """The share of the sum that was filled in from the estimate."""
    foreign_sets: tuple[str, ...]

    @staticmethod
    def of(figures: Figures) -> "Extent":
        return Extent(
            figures.total,
            *progress(figures),
            figures.complete,
            reliance_of(figures).share,
            tuple(figures.foreign),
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
        if not (self.shortfall or self.extent.calculable):
            remarks.append(_("Incomplete"))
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


def _shortfall(extent: Extent, partial: bool) -> str:
    """Why a partial year is so, in a few words."""
    if not partial and extent.tonnes is not None:
        return ""
    if extent.answered < extent.required:
        return _("Partial: %(answered)s of %(required)s sources") % extent._asdict()
    if not extent.calculable:
        return _("Partial: some entries cannot be calculated")
    return _("Partial: large sources lack a whole year's figure")


def own_figures(country: Country) -> dict[str, Own]:
    """The counties' own totals: by county, of those that have started the year.

    The caller must be allowed to see every county.
    """
    inventories = Inventory.objects.filter(year=country.year).select_related("county")
    recompute_now(inventories)
    known = with_coverage(summaries(inventories))
    return {
        each.county_id: Own(each, extent, _shortfall(extent, known[each].partial))
        for each, extent in of_each(Extent.of, inventories, DEFAULT_SET).items()
    }
