"""The methods through which any inventory is read, whether it is a draft or a submission."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, TypeVar

from basics.quantities.text import Text
from inventory.compilation.checks.coverage_notices import base_year_gap, partial_notice, unlike_notice
from inventory.compilation.checks.findings import Drift, Finding
from inventory.compilation.checks.reconciliation import Reconciled
from inventory.compilation.narrative.passages import Written, written_for
from inventory.compilation.narrative.pictures import Letterhead
from inventory.compilation.plan.county_plan import CountyPlan
from inventory.compilation.profile import Profile
from inventory.compilation.years import base_year_of, drift_of, is_listed, years_of
from inventory.core.engine.as_published import AS_PUBLISHED, publications_of, published_note
from inventory.core.engine.catalogue import Catalogue
from inventory.core.engine.coverage import Coverage, common_change, progress
from inventory.core.engine.entries import EntryKey, InventoryData
from inventory.core.engine.figures import Figures, change
from inventory.core.engine.grouping import Grouping
from inventory.core.estimate.caveats import beside_a_comparison, caveat_of, standing_label
from inventory.core.estimate.reliance import Reliance, reliance_of
from inventory.core.submissions.years import FrozenYear
from inventory.models import Calculation, Inventory, Statement, Submission
from inventory.records.summaries import Derive, Summary, summaries

T = TypeVar("T")
Ranges = dict[EntryKey, tuple[float, float]]


class Compilation(ABC):
    """One county's year under one GWP set."""

    submission: Submission | None = None
    calculation: Calculation | None = None
    publishing = False
    """Whether it leaves out the county's years that are not approved."""
    public = False
    """Whether its tables are for anyone to read, and so list no plant's confidential figures."""
    abridged = False
    """Whether they list only the largest registered sites, and the rest as one line."""

    def __init__(self, inventory: Inventory, figures: Figures) -> None:
        self.inventory, self.year = inventory, inventory.year
        self.figures, self.gwp = figures, figures.gwp
        self.derived: dict[object, Any] = {}
        self._others: dict[int, Compilation] = {}

    # The year itself

    @property
    def catalogue(self) -> Catalogue:
        return self.figures.catalogue

    @property
    def restated(self) -> bool:
        return self.gwp != self.figures.own_gwp

    @property
    def progress(self) -> tuple[int, int]:
        return progress(self.figures)

    @property
    @abstractmethod
    def stale(self) -> bool:
        """Whether its figures wait for a recomputation."""

    @property
    @abstractmethod
    def status(self) -> str: ...

    @property
    @abstractmethod
    def status_label(self) -> str: ...

    @property
    @abstractmethod
    def fingerprint(self) -> str:
        """A hash of what its lines were calculated from."""

    @property
    @abstractmethod
    def inputs(self) -> InventoryData: ...

    @property
    @abstractmethod
    def ranges(self) -> Ranges: ...

    @property
    @abstractmethod
    def findings(self) -> list[Finding]: ...

    @property
    @abstractmethod
    def entry_findings(self) -> list[Finding]:
        """The findings of single entries, which need no other county and no base year."""

    def findings_of(self, key: EntryKey) -> list[Finding]:
        return [each for each in self.entry_findings if each.key == key]

    @property
    @abstractmethod
    def reconciliation(self) -> list[Reconciled]: ...

    @property
    @abstractmethod
    def coverage(self) -> Coverage: ...

    @property
    def partial(self) -> bool:
        """Whether its total is only a partial sum."""
        return self.figures.total is not None and self.coverage.partial

    @property
    def partial_notice(self) -> Text | None:
        return partial_notice(self.figures, self.coverage)

    @cached_property
    def reliance(self) -> Reliance:
        return reliance_of(self.figures)

    @cached_property
    def publications(self) -> tuple[str, ...]:
        """Empty unless the year is as published."""
        return publications_of(self.figures)

    @property
    def standing_label(self) -> Text:
        return AS_PUBLISHED if self.publications else standing_label(self.reliance, self.year)

    @property
    def estimate_caveat(self) -> Text | None:
        """Says how much of the total is estimated, and whether the year is provisional, rough or as published."""
        return published_note([(self.year, self.publications)]) or caveat_of(self.reliance, self.year)

    def compares_with(self, other: Coverage) -> bool:
        return other is self.coverage or self.coverage.compares_with(other)

    def alongside(self, other: Coverage) -> Grouping:
        """Its groups as they are compared with another year's."""
        return Grouping(self.coverage.moved(other, self.catalogue), self.catalogue)

    # What its report says

    @property
    @abstractmethod
    def passages(self) -> dict[str, dict[str, str]]:
        """The officers' text for the report, by language and section."""

    @property
    @abstractmethod
    def marked_passages(self) -> dict[str, dict[str, str]]:
        """The same with marks, where one that was written without them is made to read as it did."""

    @property
    def marked_texts(self) -> list[str]:
        return [text for sections in self.marked_passages.values() for text in sections.values()]

    @property
    @abstractmethod
    def letterhead(self) -> Letterhead: ...

    @property
    @abstractmethod
    def plan(self) -> CountyPlan: ...

    @property
    def reductions(self) -> dict[int, float]:
        """The plan's targets, in per cent below the base year. A draft gives them without projecting its plan."""
        return self.plan.reductions

    @property
    @abstractmethod
    def profile(self) -> Profile:
        """The county's statistics over the years."""

    @property
    @abstractmethod
    def threshold(self) -> float: ...

    @property
    @abstractmethod
    def correction(self) -> str:
        """Why it replaces an approved version."""

    # Its base year

    @property
    @abstractmethod
    def base_year(self) -> int: ...

    @property
    @abstractmethod
    def base(self) -> Figures | None:
        """The base year under the same GWP set, if there is one to compare with."""

    @property
    @abstractmethod
    def _base_or_own(self) -> "Compilation | FrozenYear": ...

    @property
    def base_coverage(self) -> Coverage:
        """The base year's coverage. Without a `base`, the year's own."""
        return self._base_or_own.coverage

    @property
    def base_inputs(self) -> InventoryData:
        """The base year's inputs. Like `base_ranges`, only of use where there is a `base` and it is another year."""
        return self._base_or_own.inputs

    @property
    def base_ranges(self) -> Ranges:
        return self._base_or_own.ranges

    @property
    def base_left_out(self) -> Text | None:
        """Why a base year that has figures is not compared with."""
        return None

    @property
    def base_caution(self) -> Text | None:
        """What a reader must know about the version of the base year that is compared with."""
        return None

    @cached_property
    def base_unlike(self) -> Text | None:
        """Says so where both years have a total but cover different sources."""
        if not self.base or None in (self.base.total, self.figures.total) or self.compares_with(self.base_coverage):
            return None
        return unlike_notice(self.base_year, None if self.base_year > self.year else self.common_change)

    @property
    def common_change(self) -> float | None:
        """The change from the base year over the sources that both cover."""
        uncommon = self.coverage.uncommon(self.base_coverage)
        return common_change(self.figures, self.base, uncommon) if self.base else None

    @property
    def comparable_base(self) -> Figures | None:
        """The base year, for whatever states a change from it."""
        return None if self.base_unlike else self.base

    @cached_property
    def base_gap(self) -> Text | None:
        if self.base_unlike:
            return self.base_unlike
        if not self.base or self.base_year == self.year:
            return None
        notes = (base_year_gap(self.figures, self.base, self.base_year), beside_a_comparison(self.base, self.base_year))
        return Text("", " ").join(filter(None, notes)) or None

    @property
    def change(self) -> float | None:
        return change(self.figures.total, self.comparable_base.total if self.comparable_base else None)

    # Other years

    @property
    @abstractmethod
    def years(self) -> dict[int, Inventory]:
        """The county's years that it can be compared with, and its own, oldest first."""

    @property
    @abstractmethod
    def history(self) -> list[tuple[int, int]]:
        """Each earlier year that is approved, with the number of its latest approved submission."""

    @property
    def versions_shown(self) -> dict[int, int]:
        """The number of the submission that it shows of another year. Other years are shown as they stand."""
        return {}

    @abstractmethod
    def of_year(self, year: int) -> "Compilation | None":
        """Another of its `years`, under the same GWP set."""

    @abstractmethod
    def of_other_years(self, derive: Derive[T]) -> dict[int, T]:
        """What `derive` makes of each other year's figures."""

    def each_year(self, derive: Derive[T]) -> dict[int, T]:
        """Each year's figures for trends, oldest first. Its own year is the version that its other tables show."""
        return dict(sorted((self.of_other_years(derive) | {self.year: derive(self.figures)}).items()))

    @cached_property
    def year_summaries(self) -> dict[int, Summary]:
        """The summary of each year, with its coverage."""
        return self.each_year(Summary.of)

    @cached_property
    def previous(self) -> tuple[int, Figures] | None:
        """The county's latest earlier inventory."""
        earlier = self.of_year(max((year for year in self.years if year < self.year), default=0))
        return (earlier.year, earlier.figures) if earlier else None

    @cached_property
    def previous_whole(self) -> tuple[int, Figures] | None:
        """The latest earlier year that is not partial. While all are partial, the latest stands in."""
        earlier = self.of_year(self.previous[0]) if self.previous else None
        if earlier and (earlier.figures.total is None or earlier.partial):  # only then are the summaries needed
            summaries = self.year_summaries.items()
            whole = [
                year for year, each in summaries if year < self.year and each.total is not None and not each.partial
            ]
            earlier = self.of_year(max(whole)) if whole else earlier
        return (earlier.year, earlier.figures) if earlier else None

    # The county as it is today, which no figure of a submission depends on

    @cached_property
    def county_years(self) -> dict[int, Inventory]:
        """The county's listed years, and this one."""
        every = years_of(self.inventory.county)
        return {each.year: each for each in every if is_listed(each) or each.pk == self.inventory.pk}

    @cached_property
    def county_base(self) -> Inventory | None:
        return self.county_years.get(base_year_of(self.inventory.county, self.county_years.values()) or 0)

    @cached_property
    def statements(self) -> list[Statement]:
        """The verifiers' statements on this version and on the earlier ones that it shows, oldest year first."""
        numbers = dict(self.history) | self.versions_shown
        numbers |= {self.year: self.submission.number} if self.submission else {}
        of_county = Statement.objects.filter(submission__inventory__county=self.inventory.county_id, removed=False)
        joined = of_county.select_related("submission__inventory").defer("submission__content")
        every = joined.order_by("submission__inventory__year", "date")
        return [each for each in every if numbers.get(each.submission.inventory.year) == each.submission.number]

    @cached_property
    def written(self) -> dict[str, dict[str, Written]]:
        return written_for(self.inventory)

    @cached_property
    def peers(self) -> list[float]:
        """The other counties' tonnes a person in the same year."""
        others = summaries(Inventory.objects.filter(year=self.year).exclude(pk=self.inventory.pk))
        return [each.per_person for each in others.values() if each.per_person]

    @cached_property
    def drift(self) -> Drift | None:
        return drift_of(self.county_base) if self.county_base else None
