"""An inventory as it stands: its figures, its base year's, and what the checks find."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property, wraps
from typing import Any, TypeVar

from django.db.models import Exists, OuterRef, QuerySet

from factors.models import County
from factors.text import Text
from inventory.engine.entries import EntryKey, InventoryData
from inventory.engine.figures import Figures, change
from inventory.methods.other import STATISTIC
from inventory.models import Calculation, Entry, Inventory, Submission
from inventory.passages import Written, written_for
from inventory.plans import CountyPlan, plan_of
from inventory.recomputation import engine_hash
from inventory.review.checks import ENTRY_RULES, run_checks
from inventory.review.checks.missing_source import progress
from inventory.review.coverage import base_year_gap
from inventory.review.findings import WARNING, Drift, Finding
from inventory.summaries import figures_from, summaries

T = TypeVar("T")


def with_emissions(inventories: QuerySet[Inventory]) -> QuerySet[Inventory]:
    """Marks those that have more than statistics, which is what `base_year_of` needs to know."""
    entries = Entry.objects.filter(inventory=OuterRef("pk")).exclude(source=STATISTIC)
    return inventories.annotate(emits=Exists(entries))


def base_year_of(county: County, inventories: Iterable[Inventory]) -> int | None:
    """Until one is set, the earliest. Loading decades of population does not make 1990 the base year."""
    ranked = sorted((not getattr(each, "emits"), each.year) for each in inventories)  # noqa: B009
    return county.base_year or (ranked[0][1] if ranked else None)


def last_approved(inventory: Inventory) -> Submission | None:
    return inventory.submissions.filter(state=Submission.State.APPROVED).order_by("-number").first()


def approved_years(county: County) -> dict[int, Submission]:
    """The latest approved version of each year, oldest year first. It stands while a correction is drafted."""
    approved = Submission.objects.filter(inventory__county=county, state=Submission.State.APPROVED).defer("content")
    ordered = approved.select_related("inventory__county").order_by("inventory__year", "number")
    return {each.inventory.year: each for each in ordered}


def drift_of(base: Inventory) -> Drift | None:
    if not (approved := last_approved(base)):
        return None
    then = Compilation(base, submission=approved).figures
    now = Compilation(base, then.gwp, live=True).figures
    return Drift(base.year, then.total, now.total or 0, base.county.threshold) if then.total else None


def _ranges_from(stored: list[Any]) -> dict[EntryKey, tuple[float, float]]:
    return {EntryKey(*key): (minus, plus) for key, (minus, plus) in stored}


class Compilation:
    """A submitted or approved inventory is read from its frozen copy, and a draft from its calculation.

    The calculation is kept current even then, so `live` shows what the inventory would become.
    """

    def __init__(
        self,
        inventory: Inventory,
        gwp: str = "",
        *,
        with_inputs: bool = False,
        submission: Submission | None = None,
        live: bool = False,
        publishing: bool = False,
        like: EntryKey | None = None,
    ) -> None:
        """`gwp` restates it. `with_inputs` reads the calculation's inputs along with its lines.

        With `publishing`, trends leave out the years that are not approved, except the base year. With `like`, only
        the lines of that entry's source and item are read, which is enough for its own result and findings.
        """
        self.publishing, self.with_inputs, self.like = publishing, with_inputs, like
        self.inventory, self.year = inventory, inventory.year
        self.submission = submission or (None if live else inventory.submission)
        self.frozen: dict[str, Any] | None = self.submission.frozen if self.submission else None
        calculations = Calculation.objects.filter(inventory=inventory)
        self.calculation = (
            None if self.frozen else (calculations if with_inputs else calculations.defer("inputs")).first()
        )
        self.result = self.frozen["result"] if self.frozen else getattr(self.calculation, "result", None)
        if like and self.result:
            kind = [like.source, like.item]
            self.result = self.result | {"lines": [line for line in self.result["lines"] if line["key"][:2] == kind]}
        self.figures = figures_from(self.result, self.frozen["gwp"] if self.frozen else inventory.gwp, gwp)
        self.gwp = self.figures.gwp
        self.derived: dict[object, Any] = {}
        self._others: dict[int, Compilation] = {}

    @property
    def stale(self) -> bool:
        if self.frozen:
            return False
        calculation = self.calculation
        return not calculation or calculation.revision < self.inventory.revision or calculation.engine != engine_hash()

    @property
    def restated(self) -> bool:
        return self.gwp != self.figures.own_gwp

    @property
    def status(self) -> str:
        return self.submission.state if self.submission else self.inventory.status

    @property
    def status_label(self) -> str:
        return self.submission.get_state_display() if self.submission else self.inventory.get_status_display()

    @cached_property
    def inputs(self) -> InventoryData:
        stored = self.frozen["inputs"] if self.frozen else self.calculation and self.calculation.inputs
        return InventoryData.from_json(stored) if stored else InventoryData(self.year, {}, {})

    @cached_property
    def years(self) -> dict[int, Inventory]:
        """All of the county's inventories, oldest first."""
        return {each.year: each for each in with_emissions(self.inventory.county.inventories.order_by("year"))}

    @property
    def base_year(self) -> int:
        if self.frozen:
            return int(self.frozen["base"]["year"])
        return base_year_of(self.inventory.county, self.years.values()) or self.year

    @cached_property
    def history(self) -> list[tuple[int, int]]:
        """Each earlier year that is approved, with the number of its latest approved submission."""
        if self.frozen:
            return [(year, number) for year, number in self.frozen["history"]]
        approved = approved_years(self.inventory.county)
        return [(year, submission.number) for year, submission in approved.items() if year < self.year]

    @cached_property
    def written(self) -> dict[str, dict[str, Written]]:
        return written_for(self.inventory)

    @cached_property
    def passages(self) -> dict[str, dict[str, str]]:
        """The officers' text for the report, by language and section."""
        if self.frozen:
            return dict(self.frozen["passages"])
        written = self.written.items()
        return {language: {name: each.text for name, each in sections.items()} for language, sections in written}

    @cached_property
    def plan(self) -> CountyPlan:
        return CountyPlan(**self.frozen["plan"]) if self.frozen else plan_of(self.inventory.county)

    @cached_property
    def ranges(self) -> dict[EntryKey, tuple[float, float]]:
        if self.frozen:
            return _ranges_from(self.frozen["ranges"])
        return {each.key: (each.minus, each.plus) for each in self.inventory.ranges.all()}

    @property
    def fingerprint(self) -> str:
        return self.submission.sha256 if self.submission else self.calculation.fingerprint if self.calculation else ""

    @property
    def threshold(self) -> float:
        return float(self.frozen["threshold"]) if self.frozen else self.inventory.county.threshold

    def of_year(self, year: int) -> "Compilation | None":
        """Another year, under the same GWP set."""
        if year == self.year:
            return self
        if year in self.years and year not in self._others:
            self._others[year] = Compilation(self.years[year], self.gwp, with_inputs=self.with_inputs, like=self.like)
        return self._others.get(year)

    @cached_property
    def base(self) -> Figures | None:
        """A submission keeps the base year as it stood, so that its comparison is fixed too."""
        if self.frozen and self.base_year != self.year:
            stored = self.frozen["base"]
            return figures_from(stored["result"], stored["gwp"], self.gwp) if stored["result"] else None
        other = self.of_year(self.base_year)
        return other.figures if other else None

    @cached_property
    def base_gap(self) -> Text | None:
        return base_year_gap(self.figures, self.base, self.base_year) if self.base_year != self.year else None

    @property
    def base_inputs(self) -> InventoryData:
        """Like `base_ranges`, only of use where there is a `base` and it is another year."""
        if self.frozen:
            return InventoryData.from_json(self.frozen["base"]["inputs"])
        return (self.of_year(self.base_year) or self).inputs

    @property
    def base_ranges(self) -> dict[EntryKey, tuple[float, float]]:
        return (
            _ranges_from(self.frozen["base"]["ranges"])
            if self.frozen
            else (self.of_year(self.base_year) or self).ranges
        )

    @property
    def change(self) -> float | None:
        return change(self.figures.total, self.base.total if self.base else None)

    @cached_property
    def previous(self) -> tuple[int, Figures] | None:
        earlier = self.of_year(max((year for year in self.years if year < self.year), default=0))
        return (earlier.year, earlier.figures) if earlier else None

    @cached_property
    def peers(self) -> list[float]:
        others = summaries(Inventory.objects.filter(year=self.year).exclude(pk=self.inventory.pk))
        return [each.per_person for each in others.values() if each.per_person]

    @cached_property
    def drift(self) -> Drift | None:
        base = self.years.get(base_year_of(self.inventory.county, self.years.values()) or 0)
        return drift_of(base) if base else None

    @cached_property
    def findings(self) -> list[Finding]:
        if self.frozen:
            return [Finding.from_json(row) for row in self.frozen["findings"]]
        answers = {answer.topic: answer for answer in self.inventory.answers.all()}

        def answered(finding: Finding) -> Finding:
            if finding.severity != WARNING or not (answer := answers.get(finding.topic)):
                return finding
            same = answer.wording == finding.wording
            return replace(finding, answer=answer.text) if same else replace(finding, earlier_answer=answer.text)

        return list(map(answered, run_checks(self)))

    @cached_property
    def entry_findings(self) -> list[Finding]:
        """Those of single entries, which need no other county and no base year."""
        return [each for each in (self.findings if self.frozen else run_checks(self, ENTRY_RULES)) if each.key]

    @property
    def progress(self) -> tuple[int, int]:
        return progress(self.figures)


def once(derive: Callable[[Compilation], T]) -> Callable[[Compilation], T]:
    """For what several tables and charts read: each compilation works it out once, so all show the same."""

    @wraps(derive)
    def derived(compilation: Compilation) -> T:
        if derive not in compilation.derived:
            compilation.derived[derive] = derive(compilation)
        result: T = compilation.derived[derive]
        return result

    return derived
