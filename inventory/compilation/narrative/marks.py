"""Reading an officer's text into subheadings, paragraphs, tables and pictures.

The parts hold plain strings. Whatever is not one of these marks is printed as typed.
"""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, groupby, takewhile
from typing import NamedTuple

ITEM, AS_TYPED = "- ", "\\"
MOST_COLUMNS = 30

_BOLD = re.compile(r"\*\*|＊＊")
_SUBHEADING = re.compile(r"(?:[#＃]{1,3}\s+|[#＃]{2,3}(?![#＃]))(\S.*)")
_PICTURE = re.compile(r"[\[［]\s*(?:圖片|picture)\s*(\d{1,9})\s*[\]］](.*)", re.IGNORECASE)
_TABLE_TITLE = re.compile(r"[\[［]\s*(?:表格?|table)\s*[\]］](.*)", re.IGNORECASE)
_NUMBER = re.compile(r"[-+]?[\d,.]+%?")
_RULE = re.compile(r"\|(?: *:?-{2,}:? *\|)+")
_LIST_MARK = re.compile(r"|[•·●○■◆\uf000-\uf8ff]|[(（]?(?:\d{1,2}|[a-zA-Z]|[一二三四五六七八九十]{1,3})[.、)）]")

Fill = Callable[[str], str]
"""Puts figures in place of placeholders."""


class Span(NamedTuple):
    text: str
    bold: bool = False


class Subheading(NamedTuple):
    text: str


class Prose(NamedTuple):
    spans: tuple[Span, ...]
    item: bool = False


class PastedRow(NamedTuple):
    cells: list[str]
    bold: bool = False


class PastedTable(NamedTuple):
    title: str
    heads: list[str]
    rows: list[PastedRow]


class PlacedPicture(NamedTuple):
    number: int
    caption: str


Part = Subheading | Prose | PastedTable | PlacedPicture


def _spans(text: str) -> tuple[Span, ...]:
    """Divides a line at its bold marks. A mark that has no partner, or nothing before its partner, stays."""
    marks = list(_BOLD.finditer(text))
    spans, start = [], 0
    for opening, closing in zip(marks[::2], marks[1::2], strict=False):
        if (inside := text[opening.end() : closing.start()]).strip():
            spans += [Span(text[start : opening.start()]), Span(inside, bold=True)]
            start = closing.end()
    return tuple(span for span in (*spans, Span(text[start:])) if span.text)


def _unmarked(text: str) -> str:
    return "".join(span.text for span in _spans(text)).strip()


def _has_bold(text: str) -> bool:
    return any(span.bold for span in _spans(text))


def _is_ruled(line: str) -> bool:
    line = line.strip()
    return line.count("|") > 2 and line.startswith("|") and line.endswith("|")


def _is_row(line: str) -> bool:
    as_typed = line.strip().removeprefix(ITEM).startswith(AS_TYPED)
    return not as_typed and ("\t" in line or _is_ruled(line))


def _open_quote(text: str) -> bool:
    """Whether the last cell is one that a spreadsheet quoted because it goes on in the next line."""
    cell = text.rpartition("\t")[2]
    return cell.startswith('"') and cell.count('"') % 2 == 1


def _lines(text: str) -> Iterator[str]:
    """The text's lines, with a pasted row kept whole where one of its cells has several."""
    lines, start = text.splitlines(), 0
    while start < len(lines):
        end = start + 1
        while _open_quote("\n".join(lines[start:end])) and end < min(len(lines), start + 12):
            end += 1
        row = "\n".join(lines[start:end])
        whole = "\t" in row and not _open_quote(row) and all(map(_is_quoted, row.split("\t")))
        yield row if whole else lines[start]
        start = end if whole else start + 1


def _is_quoted(cell: str) -> bool:
    """Whether a cell that has several lines is quoted as a spreadsheet does it."""
    return "\n" not in cell or (cell.startswith('"') and cell.endswith('"') and AS_TYPED not in cell)


def _cells(line: str) -> list[str]:
    if _is_ruled(line):
        return [cell.strip() for cell in line.strip()[1:-1].split("|")]
    cells = line.split("\t")
    return [(next(csv.reader([cell], delimiter="\t"))[0] if "\n" in cell else cell).strip() for cell in cells]


def _title_rows(rows: list[list[str]]) -> int:
    """How many rows stand above the head: a title in the first cell, and lines such as its unit."""
    filled = [[cell for cell in row if cell] for row in rows]
    if not rows or not rows[0][0]:
        return 0
    count = next((y for y, cells in enumerate(filled) if len(cells) > 1), 0)
    if count and max(map(len, filled)) == 2:  # a head of two columns can have a blank cell too
        head_is_above = not rows[count - 1][0] or _NUMBER.fullmatch(filled[count][1])
        count -= 1 if head_is_above else 0
    return count if len(rows) - count >= 2 else 0


def _table(title: str, lines: list[str], fill: Fill) -> PastedTable | None:
    """None where the lines are no table: one row, one column, or a list or indented paragraphs from Word."""
    rows = [row for line in lines if any(row := _cells(line)) and not _RULE.fullmatch(line.strip())]
    above = _title_rows(rows)
    title = " ".join(word for cell in chain([title], *rows[:above]) for word in cell.split())
    rows = rows[above:]
    # A wider table is never stored. One column too many is enough to refuse it, and bounds the filling out of short rows.
    used = sorted({x for row in rows for x, cell in enumerate(row) if cell})[: MOST_COLUMNS + 1]
    rows = [[row[x] if x < len(row) else "" for x in used] for row in rows]
    if len(rows) < 2 or len(used) < 2 or (len(used) == 2 and all(_LIST_MARK.fullmatch(row[0]) for row in rows)):
        return None
    heads, *body = (
        PastedRow([cell and fill(_unmarked(cell)) for cell in row], any(map(_has_bold, filter(None, row))))
        for row in rows
    )
    return PastedTable(fill(_unmarked(title)), heads.cells, body)


def indent_of(line: str) -> str:
    """The full-width spaces with which a Chinese paragraph starts."""
    return "".join(takewhile("\u3000".__eq__, line.lstrip(" ")))


def _part(line: str, fill: Fill) -> Part:
    indent, line = indent_of(line), line.strip()
    if found := _SUBHEADING.fullmatch(line):
        return Subheading(fill(_unmarked(found[1])))
    if found := _PICTURE.fullmatch(line):
        return PlacedPicture(int(found[1]), fill(_unmarked(found[2])))
    words = line.removeprefix(ITEM)
    spans = (Span(words.removeprefix(AS_TYPED)),) if words.startswith(AS_TYPED) else _spans(words)
    if indent and spans and not line.startswith(ITEM):
        spans = (spans[0]._replace(text=indent + spans[0].text), *spans[1:])
    return Prose(tuple(Span(fill(span.text), span.bold) for span in spans), line.startswith(ITEM))


def _parts(lines: Iterable[str], fill: Fill) -> list[Part]:
    return [_part(line, fill) for each in lines for line in each.splitlines() if line.strip()]


def parts_of(text: str, fill: Fill | None = None) -> list[Part]:
    """Reads the marks. Placeholders are filled afterwards, so that a figure is never read as a mark."""
    fill = fill or str
    parts: list[Part] = []
    last = ""
    for tabular, group in groupby(_lines(text), _is_row):
        lines = list(group)
        titled = _TABLE_TITLE.fullmatch(last.strip())
        if table := _table(titled[1] if titled else "", lines, fill) if tabular else None:
            if titled:
                parts.pop()
            parts.append(table)
        else:
            parts += _parts(lines, fill)
        last = "" if tabular else next((line for line in reversed(lines) if line.strip()), "")
    return parts


def picture_numbers(texts: Iterable[str]) -> list[int]:
    """The pictures that these texts place."""
    return sorted({part.number for text in texts for part in parts_of(text) if isinstance(part, PlacedPicture)})


def from_plain(text: str) -> str:
    """Text that was written without marks, as a text with marks that reads the same."""

    def kept(line: str) -> str:
        line = line.strip()
        words = line.removeprefix(ITEM)
        marked = _SUBHEADING.fullmatch(line) or _PICTURE.fullmatch(line) or _TABLE_TITLE.fullmatch(line)
        if marked or _is_row(line) or words.startswith(AS_TYPED) or _has_bold(words):
            return line.removesuffix(words) + AS_TYPED + words
        return line

    return "\n".join(map(kept, text.splitlines()))
