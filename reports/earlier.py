"""The earlier year that a report sets beside its own."""

from typing import NamedTuple

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation import Compilation, DraftCompilation, SubmittedCompilation
from inventory.core.engine.coverage import Coverage
from inventory.core.engine.entries import InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.engine.memoising import once
from inventory.models import Submission


class EarlierYear(NamedTuple):
    inputs: InventoryData
    figures: Figures
    coverage: Coverage
    approved: bool
    """False only in a report that is not approved itself."""

    @property
    def year(self) -> int:
        return self.inputs.year

    @property
    def label(self) -> Text:
        """For a column's head. The remark has a line of its own, or it would widen the column."""
        label = year_label(self.year)
        return label if self.approved else Text("{year}\n（未核定）", "{year},\nnot approved").format(year=label)


def _of_draft(draft: DraftCompilation, year: int) -> EarlierYear | None:
    version = draft.approved.get(year)
    other = SubmittedCompilation(version, draft.gwp) if version else draft.of_year(year)
    return EarlierYear(other.inputs, other.figures, other.coverage, bool(version)) if other else None


def _version(own: Compilation, year: int) -> EarlierYear | None:
    """A submission has only the versions that it names. The draft base year that format 1 could hold is passed over."""
    if isinstance(own, DraftCompilation):
        return _of_draft(own, year)
    other = own.of_year(year)
    approved = (other or own).status == Submission.State.APPROVED
    if year == own.base_year and own.base and not own.base_caution:
        return EarlierYear(own.base_inputs, own.base, own.base_coverage, approved)
    if other and year != own.base_year:
        return EarlierYear(other.inputs, other.figures, other.coverage, approved)
    return None


@once
def earlier_year(compilation: Compilation) -> EarlierYear | None:
    """The latest year before this one that has a total: its approved version or, for a draft only, its draft."""
    for year in sorted((each for each in compilation.years if each < compilation.year), reverse=True):
        found = _version(compilation, year)
        if found and found.figures.total is not None:
            return found
    return None
