"""A workbook's typed values as the text that every later step reads."""

import datetime
from decimal import Decimal

from basics.quantities.text import Text
from basics.sheets.cells import Unreadable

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
