"""What a statutory document is written from."""

from contextlib import suppress
from functools import cached_property

from inventory.compilation import Compilation
from inventory.compilation.plan.county_plan import switched_off
from inventory.core.projection.six_sectors import sector_rank
from inventory.models import Measure, MeasureYear, PlanDocument
from plans.pathway import Pathway, pathway_of
from plans.services.documents import years_of
from plans.services.yearly_results import rows_to_report, runs_in
from plans.start_year import NoStart
from plans.statutory import PROGRESS
from reports.building import for_files


class SourceData:
    """The county's inventory, plan and results as they stand. Each is read once, so that all chapters agree."""

    def __init__(self, stored: PlanDocument) -> None:
        self.stored, self.county, self.years = stored, stored.county, years_of(stored)

    @cached_property
    def pathway(self) -> Pathway | None:
        """Of the county's plan. None for a county without a whole year."""
        with suppress(NoStart):
            return pathway_of(self.county)
        return None

    @cached_property
    def compilation(self) -> Compilation | None:
        """Of the latest whole year that is not after the document's last."""
        years = [year for year in self.pathway.actual if year <= self.years[-1]] if self.pathway else []
        return for_files(self.pathway.start.inventories[max(years)], "pdf") if self.pathway and years else None

    @property
    def outlook(self) -> Pathway | None:
        """The pathway, unless it starts from a year after the document's last."""
        return self.pathway if self.pathway and self.pathway.start.year <= self.years[-1] else None

    @cached_property
    def rows(self) -> list[MeasureYear]:
        """What a progress report gives of each measure."""
        return rows_to_report(self.county, self.stored.year)

    @cached_property
    def measures(self) -> list[Measure]:
        """Those that the document lists, by sector."""
        if self.stored.kind == PROGRESS:
            return [row.measure for row in self.rows]
        left_out, first, last = switched_off(self.county), self.years[0], self.years[-1]
        every = self.county.measures.prefetch_related("years")
        planned = (each for each in every if not each.stopped and each.pk not in left_out)
        return sorted(
            (each for each in planned if runs_in(each, first, last)), key=lambda each: sector_rank(each.sector)
        )

    @cached_property
    def by_sector(self) -> dict[str, list[Measure]]:
        found: dict[str, list[Measure]] = {}
        for measure in self.measures:
            found.setdefault(measure.sector, []).append(measure)
        return found
