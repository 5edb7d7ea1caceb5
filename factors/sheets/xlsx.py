"""Reading Excel workbooks."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

import openpyxl

from factors.sheets.cells import (
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    TOO_MANY_ROWS,
    FileRefusal,
    Row,
    Sheet,
    Unreadable,
)
from factors.text import Text

DAMAGED = Text(
    "檔案已損毀，或不是 Excel 活頁簿。請以 Excel 開啟後另存為 .xlsx。",
    "The file is damaged, or is not an Excel workbook. Open it in Excel and save it as .xlsx.",
)
ERROR_CELL = Text("儲存格是錯誤值 {shown}。", "The cell holds the error {shown}.")
NO_STORED_VALUE = Text(
    "儲存格是公式，但沒有儲存計算結果。請以 Excel 開啟並存檔後再上傳。",
    "The cell is a formula with no stored value. Open the file in Excel, save it and upload it again.",
)
_LITERALS = re.compile(r'"[^"]*"|\\.|_.|\[[^\]]*\]')


def cell_text(value: object, percent: bool = False) -> str:
    """A cell's whole value, not the rounded one that its format shows."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        number = Decimal(f"{value:.15g}" if isinstance(value, float) else value)
        return f"{number.scaleb(2):f}%" if percent else f"{number:f}"
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value).strip()


def _text(cell: Any, written: Any) -> str:
    if cell.data_type == "e":
        return Unreadable(str(cell.value), ERROR_CELL.format(shown=cell.value))
    if cell.value is None:
        uncalculated = written.data_type == "f" and cell.data_type == "n"
        return Unreadable("=", NO_STORED_VALUE) if uncalculated else ""
    return cell_text(cell.value, cell.data_type == "n" and "%" in _LITERALS.sub("", cell.number_format))


def _rows(values: Any, formulas: Any) -> Iterator[Row]:
    # A sheet that misstates its size would otherwise read as empty.
    values.reset_dimensions()
    formulas.reset_dimensions()
    for number, (cells, written) in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        texts = [_text(*pair) for pair in zip(cells[:MAX_COLUMNS], written, strict=False)]
        if any(texts):
            yield Row(number, texts)


def read_xlsx(content: bytes) -> list[Sheet]:
    sheets: list[Sheet] = []
    count = 0
    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MAX_UNPACKED_BYTES:
            raise FileRefusal(Text("檔案解壓縮後過大。", "The file is too large once unpacked."))
        with warnings.catch_warnings(action="ignore"):
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=stored, keep_links=False)
                for stored in (True, False)
            )
            for worksheet in values.worksheets:
                sheets.append(Sheet(worksheet.title))
                for row in _rows(worksheet, formulas[worksheet.title]):
                    sheets[-1].rows.append(row)
                    if (count := count + 1) > MAX_ROWS:
                        raise FileRefusal(TOO_MANY_ROWS)
    except FileRefusal:
        raise
    except Exception as error:  # A damaged file can fail in the zip, the XML or any part of openpyxl.
        raise FileRefusal(DAMAGED) from error
    return sheets
