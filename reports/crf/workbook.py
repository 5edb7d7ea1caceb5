"""Writes the three sheets, with each row and column where the CRF's own workbook has it."""

import io
import math
from functools import cache
from typing import Any

from django.utils import translation

from basics.sheets.writing import HEAD_STYLE, new_workbook, text_width
from inventory.compilation import Compilation
from reports.crf import about, activities, summary
from reports.crf.layout import COLUMNS, INDIRECT

_TONNES, _AMOUNT = "#,##0.000", "#,##0.00"
_TO_FILL, _LONGEST_CELL, _LINE_HEIGHT, _TALLEST_ROW, _A4 = "#FDF3D8", 32_767, 15, 400, 9
_COMMENTS = (
    "Please explain any excluded sources, identify any emissions covered under an ETS and provide any other comments"
)


class _Sheet:
    """Wraps its text, and makes each row tall enough for it. Text is never read as a formula."""

    def __init__(self, workbook: Any, name: str, widths: list[int]) -> None:
        self.sheet, self.widths = workbook.add_worksheet(name), widths
        self._look = cache(lambda **style: workbook.add_format({"valign": "top", "text_wrap": True} | style))
        self._lines: dict[int, int] = {}
        for x, width in enumerate(widths):
            self.sheet.set_column(x, x, width)
        self.sheet.set_paper(_A4)
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)

    def write(self, y: int, x: int, value: str | float | None, **style: Any) -> None:
        look = self._look(**style)
        if isinstance(value, int | float):
            self.sheet.write_number(y, x, value, look)
        elif value:
            self.sheet.write_string(y, x, value[:_LONGEST_CELL], look)
            lines = math.ceil(text_width(value) * 1.1 / self.widths[x]) if style.get("text_wrap", True) else 1
            if lines > self._lines.get(y, 0):
                self._lines[y] = lines
                self.sheet.set_row(y, min(_TALLEST_ROW, _LINE_HEIGHT * lines + 4))
        else:
            self.sheet.write_blank(y, x, None, look)


def _write_about(workbook: Any, compilation: Compilation, unanswered: list[str]) -> None:
    sheet = _Sheet(workbook, "eCRF_1", [56, 90])
    sheet.write(0, 0, "City and inventory", **HEAD_STYLE)
    sheet.write(0, 1, "Shaded cells are not in the inventory. Fill in those that apply.", **HEAD_STYLE)
    for y, (label, value) in enumerate(about.facts(compilation, unanswered).items(), 1):
        sheet.write(y, 0, label)
        sheet.write(y, 1, value, align="left", **({"bg_color": _TO_FILL} if value is None else {}))


def _write_summary(workbook: Any, compilation: Compilation, figures: summary.Summary) -> None:
    sheet = _Sheet(workbook, "eCRF_2", [60, 18, 14, 22, 22, 22, 22, 80])
    sheet.write(0, 0, about.standing(compilation), bold=True, text_wrap=False)
    heads = [("Sectors and Sub-Sectors", "")]
    for scope, head in COLUMNS.items():
        key = "Notation Key (if needed)" if scope == INDIRECT else "Notation key (if needed)"
        heads += [(head, "Emissions in tCO2e"), (head, key)]
    for x, (upper, lower) in enumerate([*heads, (_COMMENTS, "")]):
        sheet.write(1, x, upper, **HEAD_STYLE | {"bottom": 0})
        sheet.write(2, x, lower, **HEAD_STYLE)
    rows = figures.rows()
    for y, row in enumerate(rows, 3):
        weight = {"bold": True, "top": 1, "bg_color": HEAD_STYLE["bg_color"]} if row.total else {}
        sheet.write(y, 0, row.label, **weight)
        for column, answer in enumerate(row.answers):
            sheet.write(y, 1 + 2 * column, answer.tonnes, num_format=_TONNES, **weight)
            sheet.write(y, 2 + 2 * column, answer.key, align="center", **weight)
        sheet.write(y, 7, row.comment, **weight | {"bold": False})
    top, memo_items = len(rows) + 4, figures.memo_items()
    sheet.write(top, 0, "Memo items (tCO2e), not part of the CRF's table", bold=True)
    for y, (label, tonnes) in enumerate(memo_items, top + 1):
        sheet.write(y, 0, label)
        sheet.write(y, 1, tonnes, num_format=_TONNES)
    for y, note in enumerate(summary.NOTES, top + len(memo_items) + 2):
        sheet.write(y, 0, note, text_wrap=False, font_color="#555555")
    sheet.sheet.freeze_panes(3, 1)


def _width(head: str) -> int:
    if head.endswith(("Description", "Source")):
        return 60
    return 34 if head in ("CRF - Sector", "CRF - Sub-sector", "Fuel type or activity") else 18


def _number_format(head: str) -> str:
    if head.startswith("GHGs"):
        return _TONNES
    return _AMOUNT if head.endswith(("Amount", "original activity")) else "General"


def _write_activities(workbook: Any, compilation: Compilation, unanswered: list[str]) -> None:
    sheet = _Sheet(workbook, "eCRF_3", [_width(head) for head in activities.HEADS])
    formats = [_number_format(head) for head in activities.HEADS]
    for x, head in enumerate(activities.HEADS):
        sheet.write(0, x, head, **HEAD_STYLE)
    rows = activities.activity_rows(compilation, unanswered)
    for y, row in enumerate(rows, 1):
        for x, value in enumerate(row):
            if value is not None:
                sheet.write(y, x, value, num_format=formats[x])
    sheet.sheet.freeze_panes(1, 2)
    sheet.sheet.autofilter(0, 0, len(rows), len(activities.HEADS) - 1)


def crf_of(compilation: Compilation) -> bytes:
    """The workbook, in English whatever the active language. What officers typed stays as they typed it."""
    output = io.BytesIO()
    with translation.override("en"), new_workbook(output) as workbook:
        figures = summary.Summary(compilation)
        _write_about(workbook, compilation, figures.unanswered)
        _write_summary(workbook, compilation, figures)
        _write_activities(workbook, compilation, figures.unanswered)
    return output.getvalue()


def crf_name(compilation: Compilation) -> str:
    inventory, submission = compilation.inventory, compilation.submission
    version = (
        f"version {submission.version}" if submission and submission.state == submission.State.APPROVED else "draft"
    )
    return f"{inventory.label.en} CRF {version}.xlsx"
