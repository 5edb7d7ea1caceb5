"""Whether what an approved year was calculated from has changed since."""

from inventory.compilation.draft import DraftCompilation
from inventory.compilation.submitted import SubmittedCompilation
from inventory.core.engine.entries import InventoryData
from inventory.models import Submission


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
