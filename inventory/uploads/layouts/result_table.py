"""Finding a county's table of results on a sheet, and each figure's year and labels, whichever way the table runs."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from basics.quantities.numbers import is_unknown, narrow
from basics.quantities.text import fold
from basics.sheets.cells import Sheet, SheetRow
from inventory.uploads.layouts.result_labels import label_of, year_in
from inventory.uploads.reading.headings import is_total, title_of
from inventory.uploads.reading.stated_units import NOTE
from inventory.uploads.reading.table_cells import Spot, filled, is_figure_or_error
from inventory.uploads.reading.unit_words import LABELS, unit_alone, without_units

MOST_ROWS, MOST_COLUMNS = 2000, 300
_OF_EMISSIONS = re.compile(r"排放|碳排|排碳|co2|二氧化碳|emission")
_OF_AN_INVENTORY = re.compile("溫室氣體|ghg|greenhouse")
"""An inventory has tables of activity too, which name fuels and treatments under their groups."""
_OF_SOMETHING_ELSE = re.compile(
    r"污染|pm\d|[ns]ox|voc|懸浮|氧化物|甲烷|氧化亞氮|ch4|n2o|係數|燃料|電力|用電|能源消費|能源部門|範疇[一二三123]|scope[123]|[占佔]比|比例|人均|密集度"
    r"|目標|情境|預[估測]|減碳量|減量(?:成效|效益|量)|削減|家數|percapita|target"
    r"|活動(?:數據|資料|強度|量)|activitydata|措施|園區|工業區|政府機關|機關學校"
)
_ADDITION = re.compile(r"\([^()]*\)|(?<=[量放])[及與和暨、].*|單位.*|資料來源.*")
"""What a title says beside its subject, as in 排放量及人均排放量."""
_SCOPE = re.compile("範疇|scope")
_OTHER_UNITS = re.compile("(?<!年)度|kwh|公秉|油當量|元|家|立方")
_OF_AN_ACTIVITY = re.compile(r"\([千萬]?(?:度|[kmg]wh|公秉|公升|立方公尺|m3|頭|隻|公頃)\)|^(?:[主協]辦|措施)")
"""A heading or a label that no table of emissions has."""
_OF_YEARS = re.compile("年|year")


class Cell(NamedTuple):
    at: Spot
    years: frozenset[int]
    """Those that its labels give: one, unless the table is at fault."""
    labels: tuple[str, ...]
    """The others, from the widest to the narrowest."""


class ResultTable(NamedTuple):
    sheet: Sheet
    head: list[SheetRow]
    cells: list[Cell]

    @property
    def titles(self) -> list[str]:
        return [cell for row in self.sheet.rows if row.number < self.head[0].number for cell in row.cells if cell]


def _groups_in(rows: Sequence[SheetRow]) -> set[str]:
    return {
        group for row in rows for cell in filled(row) if not is_figure_or_error(cell) for group in label_of(cell).groups
    }


def _begins_the_body(row: SheetRow, above: list[SheetRow]) -> bool:
    """Whether a row is under the header, even if it lacks a figure.

    A header of bare years is not, though 100 and 101 are figures too.
    """
    figures, first = list(filter(is_figure_or_error, row.cells)), filled(row)[0]
    if any(len(_groups_in([each])) > 1 for each in above) and (figures or year_in(first)):
        return True
    years = [column for each in above for column, cell in enumerate(each.cells) if cell and year_in(cell)]
    if years and any(label_of(cell).groups for cell in row.cells[: min(years)] if cell):
        return True
    meaning = label_of(first)
    names_a_series = _groups_in([row]) or meaning.total or meaning.sum or meaning.is_scope
    return bool(figures and (names_a_series or not all(map(year_in, figures))))


def _head_and_body(sheet: Sheet) -> tuple[list[SheetRow], list[SheetRow]]:
    """The header's rows, and those under it. A row of one cell is a title above it, and a section's heading below."""
    start = next((index for index, row in enumerate(sheet.rows[:40]) if _begins_the_body(row, sheet.rows[:index])), 0)
    while start and len(filled(sheet.rows[start - 1])) == 1 and not year_in(filled(sheet.rows[start - 1])[0]):
        start -= 1
    top = start
    while top and _is_heading_row(sheet.rows[top - 1], lowest=top == start):
        top -= 1
    return sheet.rows[top:start], sheet.rows[start:]


def _is_heading_row(row: SheetRow, *, lowest: bool) -> bool:
    return any(map(_heads_figures, row.cells[1:])) or (lowest and len(filled(row)) > 1)


def _heads_figures(text: str) -> bool:
    return bool(text and (year_in(text) or label_of(text).groups))


def _year_columns(sheet: Sheet, head: list[SheetRow], body: list[SheetRow], width: int) -> list[int]:
    """The columns in which the years run down. There may be two, for 民國 and Western years."""
    if any(year_in(cell) for row in head for cell in filled(row)):
        return []
    found = []
    for column in range(width):
        headings = [sheet.label(row, column) for row in head]
        texts = [row.at(column) for row in body if any(map(is_figure_or_error, row.cells[column + 1 :]))]
        texts = [text for text in texts if text and not label_of(text).passed_over]
        meanings = [label_of(each) for each in headings if each]
        may_be = column == 0 or _OF_YEARS.search(fold(without_units(" ".join(headings))))
        is_series = any(each.groups or each.total or each.sum or each.passed_over for each in meanings)
        if may_be and not is_series and 2 * sum(bool(year_in(text)) for text in texts) > len(texts):
            found.append(column)
    return found


def _carried(lines: list[list[str]]) -> list[list[str]]:
    """Fills in each line's blank upper levels from the line before, since a text file keeps no merging."""
    carried: list[list[str]] = []
    for line in lines:
        blanks = next((level for level, text in enumerate(line) if text), 0)
        carried.append([*carried[-1][:blanks], *line[blanks:]] if carried else line)
    return carried


def _row_labels(
    sheet: Sheet, body: list[SheetRow], columns: list[int], first: int
) -> Iterator[tuple[SheetRow, list[str]]]:
    """Each row of figures with its labels, after that of a section that it stands in, such as 範疇一 or 占比."""
    section, after_scope = "", False
    for row, labels in zip(body, _carried([[sheet.label(row, c) for c in columns] for row in body]), strict=True):
        own = [row.at(column) for column in columns if row.at(column)]
        meaning = label_of(own[0]) if len(own) == 1 else None
        if not any(row.cells[first:]):
            if meaning and not meaning.groups:
                section = own[0] if meaning.is_scope or meaning.passed_over else ""
            continue
        if own and NOTE.match(fold(own[0])) and not any(map(is_figure_or_error, row.cells[first:])):
            continue
        is_scope = bool(meaning and (meaning.is_scope or _SCOPE.match(fold(own[0]))))
        ends_all = bool(meaning and (meaning.total or is_total(own[0])))
        in_scope = bool(label_of(section).is_scope or _SCOPE.match(fold(section)))
        if in_scope and (is_scope or ends_all):
            section = ""
        yield row, [section, *labels]
        # A scope's subtotal heads the groups beneath it. Several in a row only divide the figure above them.
        if is_scope and not (section or after_scope) and len(set(filter(None, labels))) == 1:
            section = own[0]
        after_scope = is_scope


def _holds_figures(column: int, head: list[SheetRow], body: list[SheetRow]) -> bool:
    """Whether a column has figures, or is headed as if it had."""
    is_headed = column > 0 and any(_heads_figures(row.at(column)) for row in head)
    return is_headed or any(is_figure_or_error(row.at(column)) for row in body)


def _cells(sheet: Sheet, head: list[SheetRow], body: list[SheetRow]) -> Iterator[Cell]:
    width = max(len(row.cells) for row in (*head, *body))
    of_years = _year_columns(sheet, head, body, width)
    headings = _carried([[sheet.label(row, column) for row in head] for column in range(width)])
    columns = [column for column in range(width) if column not in of_years and _holds_figures(column, head, body)]
    numbering = [c for c in columns[:1] if c == 0 and any(label_of(each).passed_over for each in headings[0] if each)]
    columns = columns[len(numbering) :]
    if not columns:
        return
    beside = [
        c for c in range(columns[0]) if c not in numbering and not any(LABELS.fullmatch(fold(h)) for h in headings[c])
    ]
    beside += [column for column in of_years if column > columns[0]]
    for row, labels in _row_labels(sheet, body, beside, columns[0]):
        if any(row.cells == each.cells for each in head):  # repeated at the top of a page
            continue
        for column in columns:
            if not (text := row.at(column)) or is_unknown(narrow(text)):
                continue
            texts = [
                each
                for each in dict.fromkeys([*labels, *headings[column]])
                if each and (label_of(each).passed_over or not unit_alone(each))
            ]
            years = frozenset(filter(None, map(year_in, texts)))
            yield Cell(Spot(sheet, row, column), years, tuple(each for each in texts if not year_in(each)))


def find_results(sheet: Sheet) -> ResultTable | None:
    """The sheet's table, if it gives greenhouse gases by group.

    Its title or its headings must speak of emissions. Without any title, the names of three groups are enough.
    """
    if len(sheet.rows) > MOST_ROWS or any(len(row.cells) > MOST_COLUMNS for row in sheet.rows):
        return None
    head, body = _head_and_body(sheet)
    groups = _groups_in([*head, *body]) if head else set()
    if len(groups) < 2:
        return None
    title = _ADDITION.sub("", title_of(sheet, head[0])).strip()
    around = fold(sheet.name) + title_of(sheet, head[0]) + fold("".join(cell for row in head for cell in row.cells))
    is_untitled = not title and len(groups) > 2 and not _OTHER_UNITS.search(around)
    is_sure = bool(_OF_EMISSIONS.search(around) or is_untitled)
    if _OF_SOMETHING_ELSE.search(title or fold(sheet.name)) or not (is_sure or _OF_AN_INVENTORY.search(around)):
        return None
    if any(_OF_AN_ACTIVITY.search(fold(cell)) for row in (*head, *body) for cell in filled(row)):
        return None
    cells = list(_cells(sheet, head, body))
    labels = [label_of(text) for cell in cells for text in cell.labels]
    if not is_sure and any(each.unknown or (each.groups and each.parts) for each in labels):
        return None
    named = {group for each in labels for group in each.groups}
    return ResultTable(sheet, head, cells) if len(named) > 1 else None
