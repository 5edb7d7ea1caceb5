"""Telling a list that was downloaded only as far as its first page."""

from basics.quantities.text import Text
from basics.sheets.cells import Sheet, SheetRow
from inventory.uploads.reading.table_cells import has_figure

PAGE_ROWS = 1000
"""The most that the government's open-data services give at once."""
ONE_PAGE = Text(
    "清單恰好止於 1,000 列，這是開放資料平臺單次下載的上限，其後的資料可能已遺漏。請確認已下載完整的清單。",
    "The list stops at exactly 1,000 rows, the most that open-data services give at once, so it may be cut short. Download the whole list.",
)
_MOST_OTHER_ROWS = 50


def is_one_page(sheet: Sheet, header: SheetRow) -> bool:
    """Whether a table has exactly one page of rows under its header, with or without those that have no figure."""
    if not PAGE_ROWS < len(sheet.rows) <= PAGE_ROWS + _MOST_OTHER_ROWS:
        return False
    body = [row for row in sheet.rows if row.number > header.number and row.cells != header.cells]
    return PAGE_ROWS in (len(body), sum(map(has_figure, body)))
