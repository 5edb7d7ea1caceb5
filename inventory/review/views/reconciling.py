"""The reconciliation as the officer's checks and the reviewer's page show it."""

from typing import Any, NamedTuple

from basics.quantities.text import NOTHING, Text
from inventory.compilation import Compilation
from inventory.compilation.checks.questions import LARGEST_NOTE
from inventory.compilation.checks.reconciliation import BASES, QUESTIONED, VERDICTS, Reconciled, tonnes_by_row
from inventory.core.engine.figures import change, ratio
from inventory.core.methods.other import PUBLISHED


class ShownRow(NamedTuple):
    row: Reconciled
    url: str
    basis: Text
    verdict: Text
    share: float | None
    """Its difference from the yardstick, as a share of the total."""
    last_year: float | None
    change: float | None


def reconciliation_context(compilation: Compilation, last_year: Compilation | None) -> dict[str, Any]:
    """The context for `_reconciliation.html`. Small sources that raise no question are folded."""
    rows, total = compilation.reconciliation, compilation.figures.total or 0
    earlier = tonnes_by_row(last_year.figures, rows) if last_year else {}
    version = {"submission": compilation.submission.number} if compilation.submission else {}
    leading, folded = [], []
    for row in rows:
        source, part = row.piece
        url = compilation.inventory.url(
            "explain", **({"place": part} if source == PUBLISHED else {"source": source}), **version
        )
        then = earlier.get(row.piece)
        words = BASES.get(row.basis, NOTHING), VERDICTS[row.verdict]
        shown = ShownRow(row, url, *words, ratio(row.difference, total), then, change(row.tonnes, then))
        if row.verdict == QUESTIONED or row.size >= LARGEST_NOTE * total:
            leading.append(shown)
        else:
            folded.append(shown)
    return {"reconciled": leading, "reconciled_small": folded, "last_year": last_year}
