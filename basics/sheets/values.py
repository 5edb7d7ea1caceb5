"""A workbook's typed values as the text that every later step reads."""

import datetime
from decimal import Decimal

from basics.quantities.text import Text
from basics.sheets.cells import Sheet, SheetRow, Unreadable

ERROR_VALUES = frozenset(("#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "#SPILL!", "#CALC!"))
UNCALCULATED = Unreadable(
    "=",
    Text(
        "儲存格是尚未計算的公式，沒有儲存計算結果。請以試算表軟體開啟，重新計算（LibreOffice 為 Ctrl+Shift+F9）並存檔後再上傳。",
        "The cell is a formula with no stored value: it was not calculated. Open the file in a spreadsheet, recalculate it (Ctrl+Shift+F9 in LibreOffice), save it and upload it again.",
    ),
)


def error_cell(shown: str) -> Unreadable:
    return Unreadable(
        shown or "#", Text("儲存格是錯誤值 {shown}。", "The cell holds the error {shown}.").format(shown=shown[:20])
    )


def number_text(number: float, percent: bool = False) -> str:
    """The whole value, not the rounded one that its format shows."""
    text = f"{number:.15g}"
    return f"{Decimal(text).scaleb(2):f}%" if percent else text


def date_text(moment: object) -> str:
    midnight = isinstance(moment, datetime.datetime) and moment.time() == datetime.time()
    return str(moment)[:10] if midnight else str(moment)


class _Doubtful(str):
    """Stands for a result of zero or of no text, until the whole workbook has been read."""


_BLANK = _Doubtful(" ")


class Formulas:
    """Tells a formula's result from the placeholder that a script stores, because it cannot calculate.

    Scripts store zero or no text for every formula, so only those two results are in doubt.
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
