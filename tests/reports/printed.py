"""A report as a reader has it: the words and tables of its .docx."""

import io
from typing import NamedTuple

import docx
from docx.table import Table

from reports.building import for_files
from reports.document.blocks import CaptionedChart
from reports.document.report import report_of
from reports.formats import DOCUMENTS
from tests.support import inventory_of, settle


class PrintedTable(NamedTuple):
    title: str
    rows: list[dict[str, str]]
    """Each by its columns' heads, which are put on one line."""


class Printed:
    def __init__(self, **which):
        settle()
        self.document = report_of(for_files(inventory_of(**which), "docx"))
        self.charts = [block.chart for block in self.document.blocks if isinstance(block, CaptionedChart)]
        self.tables, self.chapters, title, chapter = [], {"": ""}, "", ""
        for each in docx.Document(io.BytesIO(DOCUMENTS["docx"](self.document))).iter_inner_content():
            if isinstance(each, Table):
                heads, *rows = ([" ".join(cell.text.split()) for cell in row.cells] for row in each.rows)
                self.tables.append(PrintedTable(title, [dict(zip(heads, row, strict=True)) for row in rows]))
                self.chapters[chapter] += "\n".join(" | ".join(row) for row in (heads, *rows)) + "\n"
                continue
            style, text = each.paragraph_format.element.style, each.text
            if style == "Heading1":
                chapter = text.rpartition("\u2003")[2]
                self.chapters[chapter] = ""
            elif style == "Caption":
                title = text.partition("\u2003")[2] or title
            self.chapters[chapter] += text.replace("\u00a0", " ") + "\n"
        self.text = "\n".join(self.chapters.values())

    def rows(self, title):
        """Of every table whose title has these words."""
        return [row for table in self.tables if title in table.title for row in table.rows]

    def row(self, title, label):
        return next(row for row in self.rows(title) if next(iter(row.values())) == label)


def number(text):
    return float(text.split()[0].replace(",", ""))


def half_a_digit(text):
    """How far a printed number may be from the one that was rounded."""
    return 0.5 * 10 ** -len(text.partition(".")[2])
