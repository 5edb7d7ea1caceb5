"""The workbook inside a chart of Word's, and the references by which the chart reads it."""

import io
from collections.abc import Iterable

from xlsxwriter.utility import xl_col_to_name

from basics.sheets.writing import new_workbook, text_width
from reports.charts.results import Series
from reports.writers.markup import Xml, tag

_SHEET = "Sheet1"


def _cache(values: Iterable[object]) -> list[Xml]:
    cells = list(values)
    points = (tag("c:pt", tag("c:v", value), idx=n) for n, value in enumerate(cells) if value is not None)
    return [tag("c:ptCount", val=len(cells)), *points]


class ChartSheet:
    """The labels stand in column A, under the unit. Each series that is added takes the next column."""

    def __init__(self, unit: str, labels: list[str]) -> None:
        self.unit, self.labels = unit, labels
        self.series: list[Series] = []

    def _cells(self, column: str) -> Xml:
        return tag("c:f", f"{_SHEET}!${column}$2:${column}${len(self.labels) + 1}")

    def add(self, series: Series) -> tuple[Xml, Xml, Xml]:
        """Returns the references to its name, its labels and its values, each with a copy of what it refers to."""
        self.series.append(series)
        column = xl_col_to_name(len(self.series))
        name = tag("c:strRef", tag("c:f", f"{_SHEET}!${column}$1"), tag("c:strCache", *_cache([series.name])))
        labels = tag("c:strRef", self._cells("A"), tag("c:strCache", *_cache(self.labels)))
        numbers = tag("c:numCache", tag("c:formatCode", "General"), *_cache(series.values))
        return tag("c:tx", name), tag("c:cat", labels), tag("c:val", tag("c:numRef", self._cells(column), numbers))

    def workbook(self) -> bytes:
        output = io.BytesIO()
        with new_workbook(output) as workbook:
            sheet = workbook.add_worksheet(_SHEET)
            for row, label in enumerate([self.unit, *self.labels]):
                sheet.write_string(row, 0, label)
            sheet.set_column(0, 0, min(50, max(map(text_width, [self.unit, *self.labels])) + 2))
            sheet.set_column(1, len(self.series), 16)
            for column, series in enumerate(self.series, 1):
                sheet.write_string(0, column, series.name)
                for row, value in enumerate(series.values, 1):
                    if value is not None:
                        sheet.write_number(row, column, value)
        return output.getvalue()
