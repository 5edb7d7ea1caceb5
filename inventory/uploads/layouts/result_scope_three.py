"""Keeping scope 3 out of a table of results, also where the table adds it into its sums."""

from collections import defaultdict
from decimal import Decimal

from basics.quantities.text import Text, fold, quoted
from inventory.uploads.layouts.result_labels import ENERGY, is_scope_three, label_of
from inventory.uploads.layouts.result_table import Cell
from inventory.uploads.reading.rows import Reading
from inventory.uploads.reading.subtotals import disagreement

_WITH_SCOPE_THREE = Text(
    "含範疇三的合計未載入，改取範疇一與範疇二", "Sums that include scope 3 are left out, and scopes 1 and 2 are taken"
)
_WITHIN = Text(
    "表中的{label}已含在其上一列的數值內，會隨之載入。若不應計入，請先自該數值扣除。",
    "{label} is within the figure above it, and is loaded with that. Take it off first, if it should not count.",
)


def _is_of_a_scope(text: str) -> bool:
    label = label_of(text)
    return is_scope_three(text) or (bool(label.parts) and label.groups in ((), (ENERGY,)))  # also 能源間接排放


def _subject(cell: Cell) -> tuple[object, ...]:
    """What a figure is of, whichever scope or sum of scopes it is."""
    labels = [(text, label_of(text)) for text in cell.labels if not _is_of_a_scope(text)]
    return cell.years, *(text for text, label in labels if label.groups or label.unknown or label.passed_over)


def without_scope_three(cells: list[Cell], reading: Reading) -> list[Cell]:
    """Drops each group's sum that includes scope 3, so that its other scopes count. The total has it taken off."""
    by_subject: dict[tuple[object, ...], list[Cell]] = defaultdict(list)
    for cell in cells:
        by_subject[_subject(cell)].append(cell)
    within = (
        text for cell in cells for text in cell.labels if is_scope_three(fold(text).partition("其中")[2].lstrip(":"))
    )
    reading.warnings += [_WITHIN.format(label=quoted(text)) for text in dict.fromkeys(within)]
    kept = []
    for cell in cells:
        scopes = [each for each in by_subject[_subject(cell)][:20] if any(map(_is_of_a_scope, each.labels))]
        third = sum((each.at.figure or 0 for each in scopes if any(map(is_scope_three, each.labels))), Decimal(0))
        whole = cell.at.figure
        if not (third and whole) or cell in scopes or disagreement([each.at for each in scopes], cell.at):
            kept.append(cell)
        elif any(label_of(text).groups for text in cell.labels):
            reading.remark(_WITH_SCOPE_THREE, cell.at.place)
        else:
            kept.append(cell._replace(at=cell.at.holding(whole - third)))
    return kept
