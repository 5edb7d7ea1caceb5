"""An inventory read from its calculation, beside the county's other years as they stand."""

from dataclasses import replace
from functools import cached_property

from django.db.models import TextField
from django.db.models.functions import Cast

from basics.quantities.text import Text
from basics.quantities.years import year_label
from factors.library.store import current_library
from factors.registry import registry_state
from inventory.compilation.checks.against_estimate import Gauge, estimated_under
from inventory.compilation.checks.findings import ERROR, Finding
from inventory.compilation.checks.questions import as_note_if_small, questions_of
from inventory.compilation.checks.reconciliation import Reconciled, reconcile
from inventory.compilation.checks.rules import ENTRY_RULES, run_checks
from inventory.compilation.narrative.marks import picture_numbers
from inventory.compilation.narrative.pictures import Letterhead, letterhead_of, pictures_in
from inventory.compilation.plan.county_plan import CountyPlan, plan_of
from inventory.compilation.profile import Profile, profile_of
from inventory.compilation.reading import Compilation, Ranges, T
from inventory.compilation.submitted import BASE_WITHDRAWN, SubmittedCompilation
from inventory.compilation.years import approved_years, base_year_of, standing_version
from inventory.core.engine.as_published import publications_of
from inventory.core.engine.coverage import Coverage, Scale, coverage_of
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.engine.landfill_history import LANDFILL
from inventory.core.engine.tallies import tallies_of
from inventory.core.methods.electricity import SOLD_UNDER
from inventory.models import ActivityRange, Answer, Calculation, Inventory, Submission
from inventory.records.entries import read_entries
from inventory.records.landfill_histories import unshared
from inventory.records.recomputation import engine_hash
from inventory.records.summaries import (
    Derive,
    Summary,
    figures_in,
    frozen_figures,
    of_each,
    of_each_submission,
    scale_of,
    summaries,
    with_coverage,
)


class DraftCompilation(Compilation):
    """A year as its calculation stands.

    A frozen year's calculation is kept current too, so there this shows what the year would become.
    """

    def __init__(self, inventory: Inventory, gwp: str = "", *, with_inputs: bool = False) -> None:
        """`gwp` restates it. `with_inputs` reads the calculation's inputs in the same query as its lines."""
        self.with_inputs = with_inputs
        rows = Calculation.objects.filter(inventory=inventory).defer("result", "summary", "factors")
        rows = rows if with_inputs else rows.defer("inputs")
        # The lines come as text, which is parsed only if `figures_in` has not seen it.
        self.calculation = rows.annotate(result_text=Cast("result", TextField())).first()
        super().__init__(inventory, self._figures(inventory.gwp, gwp))

    def _figures(self, own_gwp: str, gwp: str) -> Figures:
        text = getattr(self.calculation, "result_text", "null")
        return figures_in(text, engine_hash(), own_gwp, gwp or own_gwp)

    @cached_property
    def stale(self) -> bool:
        calculation = self.calculation
        if not calculation or calculation.revision < self.inventory.revision:
            return True
        return (calculation.engine, calculation.registry) != (engine_hash(), registry_state())

    @property
    def status(self) -> str:
        return self.inventory.status

    @property
    def status_label(self) -> str:
        return self.inventory.get_status_display()

    @property
    def fingerprint(self) -> str:
        return self.calculation.fingerprint if self.calculation else ""

    @cached_property
    def inputs(self) -> InventoryData:
        return (
            InventoryData.from_json(self.calculation.inputs) if self.calculation else InventoryData(self.year, {}, {})
        )

    @cached_property
    def ranges(self) -> Ranges:
        return {each.key: (each.minus, each.plus) for each in ActivityRange.objects.filter(inventory=self.inventory)}

    @cached_property
    def gauge(self) -> Gauge:
        return Gauge(self.inventory.county_id, self.year, self.figures)

    @cached_property
    def landfills(self) -> dict[EntryKey, EntryData]:
        """The year's landfill entries. They are read by themselves, which is far quicker than all of `inputs`."""
        has_any = any(key.source == LANDFILL for key in self.figures.lines)
        return read_entries(self.inventory, [LANDFILL]) if has_any else {}

    @cached_property
    def unshared_histories(self) -> dict[EntryKey, list[int]]:
        """For a landfill, the draft years that its deposits have not reached."""
        return unshared(self.inventory.county_id, self.landfills.values())

    @cached_property
    def scale(self) -> Scale:
        """What coverage is weighed with.

        Under its own GWP set, so that restating it does not change what is partial.
        """
        return scale_of(self.inventory.county, self.year, self.figures.own_gwp)

    @cached_property
    def coverage(self) -> Coverage:
        return coverage_of(tallies_of(self.figures), self.scale)

    @cached_property
    def findings(self) -> list[Finding]:
        answers = {answer.topic: answer for answer in Answer.objects.filter(inventory=self.inventory)}

        def answered(finding: Finding) -> Finding:
            given = [answers[topic] for topic in (finding.topic, *finding.other_topics) if topic in answers]
            if finding.severity == ERROR or not given:
                return finding
            same = given[0].wording == finding.wording
            return replace(finding, answer=given[0].text) if same else replace(finding, earlier_answer=given[0].text)

        found = questions_of(run_checks(self), self.gauge.lesser_total, self.threshold)
        if self.publications:
            found = [replace(each, needs_answer=False) for each in found]
        return list(map(answered, found)) if answers else found

    @cached_property
    def entry_findings(self) -> list[Finding]:
        return [as_note_if_small(each, self.gauge.lesser_total) for each in run_checks(self, ENTRY_RULES) if each.key]

    @cached_property
    def reconciliation(self) -> list[Reconciled]:
        return reconcile(self.gauge, self.findings)

    def findings_of(self, key: EntryKey) -> list[Finding]:
        """One entry's findings. Only the lines that bear on it are checked."""
        if isinstance(self, DraftOfEntry):
            return super().findings_of(key)
        return DraftOfEntry(self.inventory, key, self.gwp).findings_of(key)

    @cached_property
    def passages(self) -> dict[str, dict[str, str]]:
        written = self.written.items()
        return {language: {name: each.text for name, each in sections.items()} for language, sections in written}

    @cached_property
    def marked_passages(self) -> dict[str, dict[str, str]]:
        written = self.written.items()
        return {language: {name: each.with_marks for name, each in sections.items()} for language, sections in written}

    def missing_pictures(self, language: str, section: str) -> list[int]:
        """The pictures that a section places, and that have been erased since."""
        texts = [self.marked_passages[language].get(section, "")]
        if not (placed := picture_numbers(texts)):
            return []
        return sorted(set(placed) - set(pictures_in(self.inventory.county_id, texts).values_list("number", flat=True)))

    @cached_property
    def letterhead(self) -> Letterhead:
        return letterhead_of(self.inventory.county_id)

    @cached_property
    def plan(self) -> CountyPlan:
        """Only the county's latest whole year says whether a target will be met, so that two reports cannot disagree."""
        plan = plan_of(self.inventory.county, self.year, lambda: self.inputs, self.gwp)
        later = [each for year, each in self.county_years.items() if year > self.year] if plan.outlook else []
        superseded = any(
            each.total is not None and not each.partial for each in with_coverage(summaries(later)).values()
        )
        return plan._replace(outlook={}) if superseded else plan

    @cached_property
    def reductions(self) -> dict[int, float]:
        return dict(self.inventory.county.targets.values_list("year", "reduction"))

    @cached_property
    def profile(self) -> Profile:
        return profile_of(current_library(), self.inventory.county_id, self.year)

    @property
    def threshold(self) -> float:
        return self.inventory.county.threshold

    @property
    def correction(self) -> str:
        return self.inventory.correction

    @cached_property
    def base_year(self) -> int:
        return base_year_of(self.inventory.county, self.county_years.values()) or self.year

    @cached_property
    def base(self) -> Figures | None:
        other = self.of_year(self.base_year)
        return other.figures if other else None

    @property
    def _base_or_own(self) -> Compilation:
        return self.of_year(self.base_year) or self

    @cached_property
    def approved(self) -> dict[int, Submission]:
        """The latest approved version of each of the county's years."""
        return approved_years(self.inventory.county)

    @property
    def approved_base(self) -> Figures | None:
        """The base year that its approved report would have, if it were submitted alone."""
        if self.base_year == self.year:
            return self.figures
        version = self.approved.get(self.base_year)
        return frozen_figures(version, self.gwp) if version and not version.unpublished else None

    @property
    def base_version(self) -> Submission | None:
        """The latest approved version of the base year, unless this is that year."""
        return self.approved.get(self.base_year) if self.base_year != self.year else None

    @property
    def base_unapproved(self) -> bool:
        """Whether it is compared with a base year of which no version is approved."""
        other = self.base_year != self.year and self.base is not None and self.base.total is not None
        stands = other and self.years[self.base_year].status == Inventory.Status.APPROVED
        return other and not stands and self.base_year not in self.approved

    @property
    def years(self) -> dict[int, Inventory]:
        return self.county_years

    @property
    def history(self) -> list[tuple[int, int]]:
        earlier = ((year, each) for year, each in self.approved.items() if year < self.year)
        return [(year, each.number) for year, each in earlier if not each.unpublished]

    def of_year(self, year: int) -> Compilation | None:
        if year == self.year:
            return self
        if year in self.years and year not in self._others:
            other = self.years[year]
            frozen = standing_version(other)
            self._others[year] = SubmittedCompilation(frozen, self.gwp, other) if frozen else self._other_draft(other)
        return self._others.get(year)

    def _other_draft(self, inventory: Inventory) -> "DraftCompilation":
        return DraftCompilation(inventory, self.gwp, with_inputs=self.with_inputs)

    def of_other_years(self, derive: Derive[T]) -> dict[int, T]:
        others = (each for year, each in self.years.items() if year != self.year)
        return {each.year: derived for each, derived in of_each(derive, others, self.gwp).items()}

    @cached_property
    def year_summaries(self) -> dict[int, Summary]:
        """The summary of each year. Quicker than `each_year`, since a draft's summary is stored with its lines."""
        others = (each for year, each in self.years.items() if year != self.year)
        found = {each.year: summary for each, summary in summaries(others, self.gwp).items()}
        return self._weighed(found | {self.year: Summary.of(self.figures)})

    def _weighed(self, found: dict[int, Summary]) -> dict[int, Summary]:
        weighed = with_coverage({self.years[year]: found[year] for year in sorted(found)})
        return {each.year: summary for each, summary in weighed.items()}


class DraftOfEntry(DraftCompilation):
    """Only the lines of one entry's source and item, which is enough for its own result and findings.

    A save must show in 500 ms, so it does not wait for the checks of a whole large year.
    """

    def __init__(self, inventory: Inventory, key: EntryKey, gwp: str = "") -> None:
        self.like = key
        super().__init__(inventory, gwp)

    def _figures(self, own_gwp: str, gwp: str) -> Figures:
        self._whole = super()._figures(own_gwp, gwp)
        return self._whole.of_lines(line for key, line in self._whole.lines.items() if key[:2] == self.like[:2])

    @cached_property
    def gauge(self) -> Gauge:
        """What the entry is compared with.

        Of the entry's whole group, since an estimate is compared with a sum of lines.
        """
        place = estimated_under(self.like.catalogue.place_of(self.like.source, self.like.item))
        figures = self._whole.of_lines(
            line
            for key, line in self._whole.lines.items()
            if key.source in (self.like.source, *SOLD_UNDER) or line.host or estimated_under(line.place) == place
        )
        return Gauge(self.inventory.county_id, self.year, figures, self._whole.total)

    @cached_property
    def publications(self) -> tuple[str, ...]:
        return publications_of(self._whole)

    def _other_draft(self, inventory: Inventory) -> DraftCompilation:
        return DraftOfEntry(inventory, self.like, self.gwp)


class DraftReport(DraftCompilation):
    """A draft as its report shows it: the trend has only the base year and the approved years before it.

    A withdrawn version is left out, as it will be from the approved report.
    """

    publishing = True

    def __init__(self, inventory: Inventory, gwp: str = "") -> None:
        super().__init__(inventory, gwp, with_inputs=True)

    @cached_property
    def _withdrawn(self) -> set[int]:
        return {year for year, each in approved_years(self.inventory.county).items() if each.unpublished} - {self.year}

    @cached_property
    def approved(self) -> dict[int, Submission]:
        return {year: each for year, each in super().approved.items() if year not in self._withdrawn}

    @property
    def years(self) -> dict[int, Inventory]:
        """A withdrawn base year stays while it is corrected, since the two can be submitted together."""
        return {
            year: each
            for year, each in self.county_years.items()
            if year not in self._withdrawn or (year == self.base_year and each.editable)
        }

    @property
    def base_left_out(self) -> Text | None:
        left_out = self.base_year in self._withdrawn and self.base_year not in self.years
        return BASE_WITHDRAWN.format(year=year_label(self.base_year)) if left_out else None

    def of_other_years(self, derive: Derive[T]) -> dict[int, T]:
        earlier = {each.pk: year for year, each in self.approved.items() if year < self.year}
        found = {earlier[pk]: derived for pk, derived in of_each_submission(derive, earlier, self.gwp).items()}
        return found | ({self.base_year: derive(self.base)} if self.base else {})

    @cached_property
    def year_summaries(self) -> dict[int, Summary]:
        return self._weighed(self.each_year(Summary.of))
