"""An inventory read from a submission, beside the versions of other years that the submission names."""

from functools import cached_property
from typing import Any

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import Finding
from inventory.compilation.checks.reconciliation import Reconciled
from inventory.compilation.narrative.marks import from_plain
from inventory.compilation.narrative.pictures import Letterhead
from inventory.compilation.plan.county_plan import CountyPlan
from inventory.compilation.profile import Indicator, Profile
from inventory.compilation.reading import Compilation, Ranges, T
from inventory.compilation.years import withdrawn_versions
from inventory.core.engine.coverage import Coverage
from inventory.core.engine.entries import EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.submissions.reading import Record, read_record
from inventory.core.submissions.years import FrozenFigures, FrozenYear
from inventory.models import Inventory, Submission
from inventory.records.summaries import Derive, frozen_figures, of_each_submission

_LEFT_OUT = Text(
    "基準年 {year} 於本年度送審時尚未核定，因此未與基準年比較。",
    "The base year, {year}, was not approved when this year was submitted, so no comparison is made.",
)
BASE_WITHDRAWN = Text(
    "基準年 {year} 已撤下不公開，因此未與基準年比較。",
    "The base year, {year}, was withdrawn from publication, so no comparison is made.",
)
_FROM_DRAFT = Text(
    "基準年 {year} 的數字是本年度送審時的草稿，未經核定。",
    "The figures of the base year, {year}, are those of its draft when this year was submitted. They were not approved.",
)


class SubmittedCompilation(Compilation):
    """A year as it was frozen. Nothing here depends on today's catalogue, on a draft, or on what was approved later."""

    submission: Submission
    publishing = True

    def __init__(self, submission: Submission, gwp: str = "", inventory: Inventory | None = None) -> None:
        """`gwp` restates it. `inventory` is the submission's own, for a caller that has it already."""
        self.submission = submission
        super().__init__(inventory or submission.inventory, frozen_figures(submission, gwp))

    @cached_property
    def record(self) -> Record:
        """Read when it is first needed. Of the base year and the year before, a page needs only the figures."""
        return read_record(self.submission.content)

    @property
    def frozen(self) -> dict[str, Any]:
        """The submission's content."""
        return self.record.content

    @property
    def stale(self) -> bool:
        return False

    @property
    def status(self) -> str:
        return self.submission.state

    @property
    def status_label(self) -> str:
        return self.submission.get_state_display()

    @property
    def fingerprint(self) -> str:
        return self.submission.sha256

    @property
    def inputs(self) -> InventoryData:
        return self.record.own.inputs

    @property
    def ranges(self) -> Ranges:
        return self.record.own.ranges

    @cached_property
    def findings(self) -> list[Finding]:
        return [Finding.from_json(row, self.record.own.catalogue.key) for row in self.frozen["findings"]]

    @property
    def entry_findings(self) -> list[Finding]:
        return [each for each in self.findings if each.key]

    @cached_property
    def reconciliation(self) -> list[Reconciled]:
        """Formats 1 and 2 kept none. It is under the year's own GWP set, so a restated year has none either."""
        return [] if self.restated else list(map(Reconciled.from_json, self.frozen.get("reconciliation", ())))

    @property
    def evidence(self) -> list[tuple[EntryKey, dict[str, Any]]]:
        """Each file's id, name and hash, with the entry that it supports."""
        return [(self.record.own.catalogue.key(*each["key"]), each) for each in self.frozen["evidence"]]

    @property
    def passages(self) -> dict[str, dict[str, str]]:
        return dict(self.frozen["passages"])

    @cached_property
    def marked_passages(self) -> dict[str, dict[str, str]]:
        marked = self.frozen.get("marked", ())
        return {
            language: {
                name: text if [language, name] in marked else from_plain(text) for name, text in sections.items()
            }
            for language, sections in self.passages.items()
        }

    @property
    def letterhead(self) -> Letterhead:
        return Letterhead(**self.frozen.get("letterhead", {}))

    @property
    def plan(self) -> CountyPlan:
        return CountyPlan(**self.frozen["plan"])

    @cached_property
    def profile(self) -> Profile:
        """Format 1 kept none."""
        return {code: Indicator.from_json(stored) for code, stored in self.frozen.get("profile", {}).items()}

    @property
    def threshold(self) -> float:
        return float(self.frozen["threshold"])

    @property
    def coverage(self) -> Coverage:
        assert isinstance(self.figures, FrozenFigures)
        return self.figures.coverage

    @property
    def correction(self) -> str:
        return str(self.frozen["correction"])

    @property
    def base_year(self) -> int:
        return int(self.frozen["base"]["year"])

    @cached_property
    def base_was_draft(self) -> bool:
        """Whether the base year was frozen as a draft.

        Only format 1 can hold a base year that was neither approved nor submitted with it.
        """
        if self.frozen["format"] > 1 or not self.record.base:
            return False
        version = self._versions.get(self.base_year)
        return not version or version.state != Submission.State.APPROVED

    @cached_property
    def _base(self) -> FrozenYear | None:
        """The frozen base year. A draft stays in a report only if the first release approved it so."""
        undecided = self.submission.state == Submission.State.SUBMITTED
        withheld = self.submission.base_withheld or (undecided and self.base_was_draft)
        return None if withheld else self.record.base

    @cached_property
    def base(self) -> Figures | None:
        if self.base_year == self.year:
            return self.figures
        return self._base.figures(self.gwp) if self._base else None

    @property
    def _base_or_own(self) -> FrozenYear:
        return self._base or self.record.own

    @property
    def base_left_out(self) -> Text | None:
        if self.frozen["base"].get("withdrawn"):
            return BASE_WITHDRAWN.format(year=year_label(self.base_year))
        withheld = self.frozen["base"].get("unapproved") or (self.record.base and not self._base)
        return _LEFT_OUT.format(year=year_label(self.base_year)) if withheld else None

    @property
    def base_caution(self) -> Text | None:
        return _FROM_DRAFT.format(year=year_label(self.base_year)) if self._base and self.base_was_draft else None

    @property
    def history(self) -> list[tuple[int, int]]:
        return [(year, number) for year, number in self.frozen["history"]]

    @cached_property
    def _versions(self) -> dict[int, Submission]:
        """The other years' submissions that it names: the approved ones before it, and its base year's."""
        numbers = dict(self.history)
        if self.record.base:
            numbers[self.base_year] = self.frozen["base"]["submission"]
        rows = Submission.objects.filter(inventory__county=self.inventory.county_id, inventory__year__in=list(numbers))
        found = rows.select_related("inventory__county").defer("content")
        return {each.inventory.year: each for each in found if each.number == numbers[each.inventory.year]}

    @cached_property
    def withdrawn_years(self) -> list[int]:
        """The other years of which it names a version that is withdrawn today."""
        withdrawn = withdrawn_versions().filter(pk__in=[each.pk for each in self._versions.values()])
        return sorted(withdrawn.values_list("inventory__year", flat=True))

    @cached_property
    def _shown(self) -> dict[int, Submission]:
        return {year: each for year, each in self._versions.items() if year != self.base_year or self._base}

    @property
    def versions_shown(self) -> dict[int, int]:
        return {year: each.number for year, each in self._shown.items()}

    @cached_property
    def years(self) -> dict[int, Inventory]:
        years = {year: each.inventory for year, each in self._shown.items()} | {self.year: self.inventory}
        if self._base and self.base_year in self.county_years:
            years.setdefault(self.base_year, self.county_years[self.base_year])
        return dict(sorted(years.items()))

    def of_year(self, year: int) -> Compilation | None:
        if year == self.year:
            return self
        if year in self._shown and year not in self._others:
            self._others[year] = SubmittedCompilation(self._shown[year], self.gwp)
        return self._others.get(year)

    def of_other_years(self, derive: Derive[T]) -> dict[int, T]:
        years = {each.pk: year for year, each in self._shown.items()}
        found = {years[pk]: derived for pk, derived in of_each_submission(derive, years, self.gwp).items()}
        if self.base and self.base_year not in found:
            found[self.base_year] = derive(self.base)
        return found


class ReissuedCompilation(SubmittedCompilation):
    """An approved version without the withdrawn years that it names, for a file that is published in its place."""

    @cached_property
    def _base(self) -> FrozenYear | None:
        return None if self.base_year in self.withdrawn_years else super()._base

    @cached_property
    def _shown(self) -> dict[int, Submission]:
        return {year: each for year, each in super()._shown.items() if year not in self.withdrawn_years}

    @property
    def base_left_out(self) -> Text | None:
        if self.base_year in self.withdrawn_years:
            return BASE_WITHDRAWN.format(year=year_label(self.base_year))
        return super().base_left_out
