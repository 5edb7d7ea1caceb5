"""The years that a county publishes, and which comparisons between them may be stated."""

from functools import cached_property

from django.core.cache import cache

from factors.models import County
from inventory.compilation import SubmittedCompilation, approved_years
from inventory.core.analysis.targets import Bridge, bridges_of, path
from inventory.core.estimate.reliance import Reliance, reliance_of
from inventory.models import Submission
from inventory.records.summaries import Summary, of_each_submission, of_submissions


def _compared_with(version: Submission) -> tuple[int, int | None]:
    """The base year and the number of its version with which an approved version was compared."""

    def read() -> tuple[int, int | None]:
        compilation = SubmittedCompilation(version)
        return compilation.base_year, compilation.versions_shown.get(compilation.base_year)

    found: tuple[int, int | None] = cache.get_or_set(f"compared:{version.sha256}", read, None)  # type: ignore[assignment]
    return found


class Published:
    """Each year's latest approved version, unless it is withdrawn. Without `versions`, only `marked` can be read."""

    def __init__(self, county: County) -> None:
        every = approved_years(county)
        self.county = county
        self.versions = {year: each for year, each in every.items() if not each.unpublished}
        """Oldest first."""
        self.marked = [each for each in reversed(every.values()) if each.publication]
        """The latest versions that are withdrawn or under correction."""

    @property
    def year(self) -> int:
        return max(self.versions)

    @cached_property
    def latest(self) -> SubmittedCompilation:
        """Its GWP set, base year, targets and measures are the page's."""
        return SubmittedCompilation(self.versions[self.year])

    @cached_property
    def years(self) -> dict[int, Summary]:
        known = of_submissions((each.pk for each in self.versions.values()), self.latest.gwp)
        return {year: known[each.pk] for year, each in self.versions.items()}

    @cached_property
    def reliance(self) -> dict[int, Reliance]:
        """How far each year rests on the estimate."""
        known = of_each_submission(reliance_of, (each.pk for each in self.versions.values()), self.latest.gwp)
        return {year: known[each.pk] for year, each in self.versions.items()}

    @cached_property
    def corrections(self) -> dict[int, str]:
        """Why each corrected year was corrected. Officers of the first release were not told that this is public."""
        corrected = {year: SubmittedCompilation(each) for year, each in self.versions.items() if each.version > 1}
        return {year: each.correction for year, each in corrected.items() if each.frozen["format"] > 1}

    @property
    def base(self) -> Summary | None:
        return self.years.get(self.latest.base_year)

    @cached_property
    def uncompared(self) -> list[int]:
        """The years whose own reports were not compared with the base year's figures as they are shown."""
        base = self.versions.get(self.latest.base_year)
        alike = {(self.latest.base_year, number) for number in (self._with_same_figures(base) if base else [None])}
        return [year for year, each in self.versions.items() if each != base and _compared_with(each) not in alike]

    def _with_same_figures(self, version: Submission) -> list[int | None]:
        """The numbers of its year's approved versions that have its figures, as when only wording was corrected."""
        if version.version == 1:
            return [version.number]
        approved = version.inventory.submissions.filter(state=Submission.State.APPROVED)
        numbers = dict(approved.values_list("pk", "number"))
        known = of_submissions(numbers, self.latest.gwp)
        return [number for pk, number in numbers.items() if known[pk].places == known[version.pk].places]

    def change_of(self, year: int) -> float | None:
        """From the base year. It is stated only where the year's own report states it."""
        return None if year in self.uncompared else self.years[year].change_from(self.base)

    @cached_property
    def target_path(self) -> dict[int, float]:
        """Empty unless the base year is published, and whole."""
        if not self.base or not self.base.total or self.base.partial:
            return {}
        return path(self.latest.base_year, self.base.total, self.latest.plan.reductions)

    @property
    def comparable_total(self) -> float | None:
        """The latest total, if it may be set against the base year."""
        latest = self.years[self.year]
        return None if latest.partial or self.change_of(self.year) is None else latest.total

    @cached_property
    def bridges(self) -> list[Bridge]:
        plan, base_year = self.latest.plan, self.latest.base_year
        return bridges_of(
            base_year, self.target_path.get(base_year), self.comparable_total, plan.reductions, plan.steps
        )


def publishing_counties() -> list[Published]:
    """Those that have turned their page on, and have a year to show."""
    return [each for county in County.objects.filter(public=True) if (each := Published(county)).versions]
