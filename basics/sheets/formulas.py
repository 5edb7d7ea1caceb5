"""Telling a formula's result from the placeholder that a script stores, because it cannot calculate."""

from basics.sheets.cells import Sheet, SheetRow
from basics.sheets.values import UNCALCULATED


class _Doubtful(str):
    """Stands for a result of zero or of no text, until the whole workbook has been read."""


_BLANK = _Doubtful(" ")


class Formulas:
    """Scripts store zero or no text for every formula, so only those two results are in doubt.

    `calculated` is True if a spreadsheet saved the workbook, False if the workbook asks to be calculated when it is
    opened, and None if it does not tell. Then it counts as calculated if any of its formulas has another result.
    """

    def __init__(self, calculated: bool | None) -> None:
        self.calculated, self.any_doubtful = calculated, False

    def result(self, shown: str) -> str:
        if shown not in ("", "0", "0%", "0.0%", "0.00%"):
            if self.calculated is None and shown is not UNCALCULATED:
                self.calculated = True
            return shown
        if self.calculated is not None:
            return shown if self.calculated else UNCALCULATED
        self.any_doubtful = True
        return _Doubtful(shown) if shown else _BLANK

    def settle(self, sheets: list[Sheet]) -> list[Sheet]:
        """Replaces the doubtful results, now that all the formulas have been seen."""
        for sheet in sheets if self.any_doubtful else ():
            rows = (SheetRow(row.number, list(map(self._settled, row.cells))) for row in sheet.rows)
            sheet.rows = [row for row in rows if any(row.cells)]
        return sheets

    def _settled(self, cell: str) -> str:
        if not isinstance(cell, _Doubtful):
            return cell
        return str(cell).strip() if self.calculated else UNCALCULATED
