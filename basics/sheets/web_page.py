"""Reading the tables of a web page, which web sites often name .xls.

As in Excel, the page becomes one sheet: its tables one under the other, and its headings and notes as rows of one cell.
"""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from basics.quantities.text import Text
from basics.sheets.cells import LAST_COLUMN, MAX_CELLS, TOO_MUCH, Budget, FileRefusal, Sheet
from basics.sheets.rich_text import Run, text_of
from basics.sheets.values import ERROR_VALUES, error_cell

_UNSEEN = frozenset(("title", "script", "style", "xml", "select", "textarea", "button", "nav", "template", "rt", "svg"))
_BLOCKS = frozenset(("br", "p", "div", "li", "caption", "section", "pre", "hr", *(f"h{n}" for n in range(1, 7))))
_VOID = frozenset(("br", "hr", "img", "input", "meta", "link", "col", "wbr", "area", "base", "embed", "source"))
_SECTIONS = frozenset(("thead", "tbody", "tfoot"))
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
_RAISED = re.compile(r"vertical-align\s*:\s*super", re.IGNORECASE)
_CSS_RULE = re.compile(r"\.([\w-]+)\s*\{([^{}]*)\}")
_FOR_SOME_MEDIA = re.compile(r"@media[^{}]*\{(?:[^{}]*\{[^{}]*\})*[^{}]*\}")
_SPACE = re.compile(r"[ \t\r\n\f\xa0]+")
_CUT_SHORT = Text(
    "檔案在儲存格中間中斷，下載可能不完整。請重新下載。", "The file ends in the middle of a cell. Download it again."
)
_TITLE_LINES = 12
"""Of the text above the first table, only so many lines are kept. The rest is the site's menus."""


@dataclass(slots=True)
class _Row:
    cells: list[str] = field(default_factory=list)
    merges: list[tuple[int, int, int]] = field(default_factory=list)
    """The column of each cell that spans others, and how many more rows and columns it takes."""
    hidden: bool = False


@dataclass(slots=True)
class _Table:
    """A table that is being read, or the page around the tables."""

    hidden: bool = False
    rows: list[_Row] = field(default_factory=list)
    row: _Row | None = None
    inner: list[_Row] = field(default_factory=list)
    """The rows of tables that stand in the open row's cells. They follow it."""
    runs: list[Run] = field(default_factory=list)
    spans: tuple[int, int] | None = None
    """The rows and columns of the open cell, if one is open."""
    taken_until: dict[int, int] = field(default_factory=dict)
    """For each column, the last row that a cell above covers."""
    number: int = 0
    section_start: int = 0
    """The index in `rows` at which the open head, body or foot begins."""
    inline: list[tuple[str, bool, bool]] = field(default_factory=list)
    """Each open element that hides or raises text or lies in one that does: its tag, and which of the two holds."""

    def take_text(self) -> str:
        text, self.runs = text_of(self.runs), []
        return error_cell(text) if text in ERROR_VALUES else text

    def end_line(self) -> None:
        """Ends a line of text. Outside a cell, each line of text is a row."""
        if self.spans:
            self.runs.append(Run("\n"))
        elif text := self.take_text():
            self.rows.append(_Row([text], hidden=self.hidden))

    def start_row(self, hidden: bool) -> _Row:
        self.end_row()
        self.row, self.number = _Row(hidden=hidden or self.hidden), self.number + 1
        return self.row

    def end_cell(self) -> None:
        self.inline.clear()
        if not (self.spans and self.row):
            return self.end_line()
        (down, across), cells, self.spans = self.spans, self.row.cells, None
        while self.taken_until.get(len(cells), 0) >= self.number:
            cells.append("")
        if len(cells) + across > LAST_COLUMN + 1:
            raise FileRefusal(TOO_MUCH)
        if down > 1:
            self.taken_until |= dict.fromkeys(range(len(cells), len(cells) + across), self.number + down - 1)
        if (text := self.take_text()) and down * across > 1:
            self.row.merges.append((len(cells), down - 1, across - 1))
        cells += [text, *[""] * (across - 1)]
        return None

    def end_row(self) -> None:
        self.end_cell()
        self.rows += [self.row, *self.inner] if self.row else self.inner
        self.row, self.inner = None, []

    def end_section(self) -> None:
        """Ends a table's head, body or foot. No cell spans past the end of a table's head, body or foot."""
        self.end_row()
        self.taken_until.clear()
        for below, row in enumerate(reversed(self.rows[self.section_start :])):
            if row.merges:
                row.merges = [(column, min(down, below), across) for column, down, across in row.merges]
        self.section_start = len(self.rows)


def _span(spelling: str | None, most: int) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", spelling or "")
    return min(int(digits[1]), most) if digits else 1


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables = [_Table()]
        self.classes: dict[str, str] = {}
        """The declarations of each class in the page's own style sheets."""
        self.cell_count = 0
        self.in_style = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        table, attributes = self.tables[-1], dict(attrs)
        names = (attributes.get("class") or "").split()
        style = ";".join([attributes.get("style") or "", *(self.classes.get(name, "") for name in names)])
        hidden, self.in_style = "hidden" in attributes or bool(_HIDDEN.search(style)), tag == "style"
        _, in_hidden, in_raised = table.inline[-1] if table.inline else ("", False, False)
        if tag == "table":
            self.tables.append(_Table(hidden or in_hidden or table.hidden))
        elif len(self.tables) > 1 and tag == "tr":
            table.start_row(hidden)
        elif len(self.tables) > 1 and tag in ("td", "th"):
            self._start_cell(table, attributes)
        elif tag in _SECTIONS:
            table.end_section()
        else:
            if tag in _BLOCKS and not in_hidden:
                table.end_line()
            state = (in_hidden or hidden or tag in _UNSEEN, in_raised or tag == "sup" or bool(_RAISED.search(style)))
            if any(state) and tag not in _VOID and tag not in ("html", "body"):
                table.inline.append((tag, *state))

    def _start_cell(self, table: _Table, attributes: dict[str, str | None]) -> None:
        """Starts a table cell. A hidden cell keeps its place, as it does in Excel."""
        table.end_cell()
        row = table.row or table.start_row(hidden=False)
        down, across = _span(attributes.get("rowspan"), 65_534), _span(attributes.get("colspan"), 1000)
        table.spans = (down or 65_534, across or 1)
        self.cell_count += across + (0 if row.cells else len(table.taken_until))
        if self.cell_count > 2 * MAX_CELLS:
            raise FileRefusal(TOO_MUCH)

    def handle_endtag(self, tag: str) -> None:
        table, self.in_style = self.tables[-1], False
        if tag == "table" and len(self.tables) > 1:
            self._end_table()
        elif tag == "tr":
            table.end_row()
        elif tag in ("td", "th"):
            table.end_cell()
        elif tag in _SECTIONS:
            table.end_section()
        elif tag in (open_tags := [each[0] for each in reversed(table.inline)]):
            del table.inline[-1 - open_tags.index(tag) :]
        elif tag in _BLOCKS:
            table.end_line()

    def _end_table(self) -> None:
        table, outer = self.tables.pop(), self.tables[-1]
        table.end_section()
        texts = [cell for row in table.rows for cell in row.cells if cell]
        if outer.spans and len(texts) < 2:  # it only frames a cell's text
            outer.runs += map(Run, texts)
        elif outer.spans:
            outer.inner += table.rows
        else:
            outer.end_line()
            outer.rows += table.rows

    def handle_data(self, data: str) -> None:
        table = self.tables[-1]
        _, hidden, raised = table.inline[-1] if table.inline else ("", False, False)
        if self.in_style:
            self.classes |= dict(_CSS_RULE.findall(_FOR_SOME_MEDIA.sub("", data)))
        elif not hidden:
            table.runs.append(Run(_SPACE.sub(" ", data), raised))

    def rows(self) -> list[_Row]:
        self.close()
        while len(self.tables) > 1:
            self._end_table()
        self.tables[0].end_row()
        return self.tables[0].rows


def read_web_page(text: str, name: str = "", budget: Budget | None = None) -> list[Sheet]:
    """Reads a page's tables as one sheet. A page without a table has none."""
    page = _Page()
    page.feed(text)
    if page.tables[-1].spans and not text.rstrip().endswith(">"):
        raise FileRefusal(_CUT_SHORT)
    rows = page.rows()
    first = next((index for index, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), None)
    if first is None:
        return []
    titles = [index for index in range(first) if any(rows[index].cells)]
    start = titles[-_TITLE_LINES] if len(titles) > _TITLE_LINES else 0
    sheet, budget = Sheet(name), budget or Budget()
    for number, row in enumerate(rows[start:], 1):
        budget.add(sheet, number, row.cells, row.hidden)
        for column, down, across in row.merges:
            budget.merge(sheet, (number, column, number + down, column + across))
    return [sheet]
