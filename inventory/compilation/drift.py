"""How far an approved year would move if it were calculated today."""

from inventory.calculations.summaries import frozen_figures, summaries
from inventory.checks.findings import Drift
from inventory.compilation.draft import DraftCompilation
from inventory.compilation.submitted import SubmittedCompilation
from inventory.compilation.years import last_approved
from inventory.engine.entries import InventoryData
from inventory.models import Inventory, Submission


def drift_of(base: Inventory) -> Drift | None:
    if not (approved := last_approved(base)):
        return None
    then = frozen_figures(approved)
    now = summaries([base], then.gwp, live=True)[base]
    return Drift(base.year, then.total, now.total or 0, base.county.threshold) if then.total else None


def revised_since(submission: Submission) -> bool:
    """Whether an entry or a factor of the year has changed since it was submitted.

    A release that changes only a formula or a GWP value is no such change, and leaves the year's pages alone.
    """
    then = SubmittedCompilation(submission).inputs.today
    now = DraftCompilation(submission.inventory, with_inputs=True).inputs

    def factors(inputs: InventoryData) -> dict[str, tuple[str, str]]:
        both = then.factors.keys() & now.factors.keys()
        return {key: (fact.value, fact.unit) for key, fact in inputs.factors.items() if key in both}

    return then.entries != now.entries or factors(then) != factors(now)
