"""A first guess at how a table is laid out, for the officer to correct."""

import re
from collections.abc import Callable
from dataclasses import replace

from basics.quantities.text import fold
from basics.sheets.cells import Sheet, SheetRow, Unreadable
from basics.sheets.reading import HEADER_ROWS_SEARCHED
from factors.county_names import CountyNames
from inventory.uploads.mapping.shape import Table, is_section
from inventory.uploads.reading.headings import is_subtotal, is_total
from inventory.uploads.reading.periods import month_alone, part_of_year, period_in, period_in_title, split_period
from inventory.uploads.reading.sheet_mapping import ASKED, HEADER, SHEET, TITLE, Shape
from inventory.uploads.reading.table_cells import figure_in, filled, has_figure, is_figure
from inventory.uploads.reading.townships import township_in
from inventory.uploads.reading.unit_words import LABELS, unit_alone

_OF_PLACES = re.compile("縣市|鄉鎮|行政區")
_OF_DATES = ("年", "期", "月", "時間", "year", "date", "time", "period")


def _sample(rows: list[SheetRow], column: int) -> list[str]:
    return [text for row in rows if (text := row.at(column)) and not is_total(text) and not is_subtotal(text)]


def _mostly(texts: list[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(text)) for text in texts) > len(texts)


def _announces_unit(row: SheetRow) -> bool:
    """Whether a row above the header only gives the unit, perhaps beside the title, in one cell or in two."""
    cells = list(dict.fromkeys(filled(row)))
    in_two_cells = len(cells) > 1 and LABELS.fullmatch(fold(cells[-2])) and unit_alone(cells[-1])
    return len(cells) < 4 and bool(in_two_cells or fold(cells[-1]).lstrip("(").startswith(("單位:", "unit:")))


def _labelled_alike(row: SheetRow, below: SheetRow) -> bool:
    """Whether both have a place, or both a date, in the same column."""

    def is_place(text: str) -> bool:
        return bool(township_in(text) or fold(text).endswith("縣")) and not _OF_PLACES.search(text)

    def is_date(text: str) -> bool:
        return figure_in(text) is None and bool(period_in(text))

    return any(
        all(map(is_place, pair)) or all(map(is_date, pair)) for pair in zip(row.cells, below.cells, strict=False)
    )


def _heads_rows(row: SheetRow) -> bool:
    """Whether a row is a heading such as 道路運輸, which stands alone above its items."""
    text = "".join(row.cells[:2])
    return bool(text) and is_section(row) and not (unit_alone(text) or period_in(text) or _announces_unit(row))


def propose_header(sheet: Sheet) -> tuple[int, int]:
    """The index of the header's first row, and how many rows it has."""
    rows = sheet.rows[:HEADER_ROWS_SEARCHED]
    wide = [index for index, row in enumerate(rows) if sum(map(bool, row.cells)) > 1]

    top = next((rows[index] for index in wide if not _announces_unit(rows[index])), None)

    def is_data(row: SheetRow) -> bool:
        figures = list(filter(is_figure, row.cells))
        return bool(figures) and not (all(map(period_in, figures)) and row is top)

    first = next((index for index in wide if is_data(rows[index])), len(rows))
    # The first rows may lack their figures, or hold errors.
    while first < len(rows) and first - 1 in wide[1:] and _labelled_alike(rows[first - 1], rows[first]):
        first -= 1
    header = [index for index in wide if index < first and not _announces_unit(rows[index])]
    if not header:
        return max(0, first - 1), 1
    if first - 1 > header[-1] and _heads_rows(rows[first - 1]) and any(map(_heads_rows, sheet.rows[first:-1][:200])):
        first -= 1
    start = max(header[0], first - 3)
    return start, max(1, first - start)


def _county_place(table: Table, column: int | None) -> str:
    if column is not None:
        return table.name(column)
    if any(not at.label.isdigit() and table.names.known(at.label) for each in table.headings for at in each):
        return HEADER
    return SHEET if table.names.known(table.sheet.name) and not table.sheet.name.isdigit() else ASKED


def _period_place(table: Table, column: int | None) -> str:
    if column is not None:
        return table.name(column)
    if any(split_period(at.label)[0] for each in table.headings for at in each):
        return HEADER
    if period_in(split_period(table.sheet.name)[0]):
        return SHEET
    return TITLE if period_in_title(table.title) else ASKED


def propose_shape(sheet: Sheet, start: int, header_rows: int, names: CountyNames) -> Shape:
    table = Table(sheet, start, Shape(header_rows), names)
    figures = list(filter(has_figure, table.body[:60]))
    samples = {column: _sample(figures, column) for column in range(table.width)}

    def column_of(test: Callable[[str], object], among: list[int]) -> int | None:
        return next((column for column in among if _mostly(samples[column], test)), None)

    def named(column: int, *words: str) -> bool:
        return any(word in fold(table.words(column)) for word in words)

    every = list(samples)

    def is_county(text: str) -> bool:
        return not text.isdigit() and bool(names.known(text) or names.leading(text))

    def heads_townships(column: int) -> bool:
        """Whether the table has a county's own row with its townships under it."""
        texts = samples[column]
        return (
            bool(texts)
            and is_county(texts[0])
            and _mostly(texts, lambda text: township_in(text) or township_in(fold(text)[-4:]) or is_county(text))
        )

    county = column_of(is_county, every)
    county = next(filter(heads_townships, every), None) if county is None else county
    dated = [
        c for c in every if c != county and (named(c, *_OF_DATES) or not table.words(c)) and not named(c, "數", "量")
    ]
    # Under 112年, 95 is a figure and no year.
    dated = [c for c in dated if not (c in table.value_columns and split_period(table.words(c))[0])]
    period = column_of(
        lambda text: isinstance(text, Unreadable) or period_in(text) or month_alone(text) or part_of_year(fold(text)),
        [c for c in dated if c < 4 or table.words(c)],
    )
    month = column_of(
        lambda text: month_alone(text) or month_alone(f"{text}月"),
        [c for c in dated if c != period and named(c, "月", "month")],
    )
    if period is not None and month is None and not any(map(period_in, samples[period])):
        # Months down, under a year that stands in the header, the sheet's name or the title.
        period, month = (None, period) if _mostly(samples[period], month_alone) else (period, None)
    month_name = "" if month is None else table.name(month)
    shape = Shape(header_rows, _county_place(table, county), _period_place(table, period), month_name)
    table = Table(sheet, start, shape, names)
    sections = bool(table.body) and _heads_rows(table.body[0])
    texts = [c for c in table.text_columns if samples[c] or (sections and table.body[0].at(c))]

    def is_place(text: str) -> bool:
        return text.endswith(("鄉", "鎮", "市", "區", "村", "里")) or bool(township_in(text)) or is_county(text)

    parts = [c for c in texts if table.lists_sites(c) or _mostly(samples[c], is_place)]
    joined = county is not None and any(
        not names.known(text) and (names.leading(text) or township_in(text)) for text in samples[county]
    )
    kinds = [c for c in texts if c not in parts]
    levels = [c for c in kinds if c < min(table.value_columns, default=0)] or kinds[:1]
    return replace(
        shape,
        add_up=bool(parts) or joined,
        category=table.name(levels[-1]) if levels else "",
        group=table.name(levels[0]) if len(levels) > 1 or (levels and sections) else "",
    )
