"""A first guess at a table's mapping, for the officer to correct."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from factors.counties import CountyNames
from factors.sheets.cells import Row, Sheet
from factors.sheets.reading import HEADER_ROWS_SEARCHED
from factors.text import DOT, Text, fold
from inventory.engine.entries import EntryKey
from inventory.intake.mapping.shape import ASKED, HEADER, SHEET, TITLE, Shape, Table, Target, month_alone
from inventory.intake.spots import figure_in, is_total, is_unit, period_in, period_in_title, split_unit, unit_in_title
from inventory.methods.catalog import SOURCES

# Words that point to a source, where its items alone cannot.
_HINTS = {
    "electricity.residential": "住宅",
    "electricity.services": "服務業 商業",
    "electricity.agriculture": "農林漁牧",
    "electricity.industry": "工業",
    "electricity.rail": "鐵路 捷運 軌道",
    "fuel.residential": "住宅 家用 家庭",
    "fuel.services": "服務業 商業",
    "fuel.agriculture": "農業 農牧",
    "fuel.fishery": "漁船 漁業",
    "fuel.industry": "工業 工廠",
    "fuel.road": "加油站 公路 道路 車",
    "fuel.rail": "鐵路",
    "forest.growth": "面積",
    "forest.harvest": "採伐 伐採",
    "waste.landfill": "掩埋",
    "waste.compost": "堆肥",
    "waste.incineration": "焚化",
}
_ITEM_WORDS = {
    "pig": "毛豬",
    "goat": "羊",
    "dairy_cattle": "乳牛",
    "population": "人口",
    "food_waste": "廚餘",
    "vessel_power": "馬力",
}


@cache
def destinations() -> dict[tuple[str, str, str], Text]:
    """Every field that a column can fill, by source, item and field."""
    found = {}
    for code, source in SOURCES.items():
        for item in [*(each.code for each in source.items), *([] if source.needs_item else [""])]:
            key = EntryKey(code, item)
            first = next(iter(key.methods.values()))
            for term in first.terms:
                if term.asked or (term.optional and not term.lead and term.name != "density"):
                    found[code, item, term.name] = DOT.join(dict.fromkeys([key.label, term.label]))
    return found


def _sample(rows: list[Row], column: int) -> list[str]:
    return [text for row in rows[:60] if (text := row.at(column)) and not is_total(text)]


def _mostly(texts: list[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(text)) for text in texts) > len(texts)


def propose_header(sheet: Sheet) -> tuple[int, int]:
    """The index of the header's first row, and how many rows it has."""
    rows = sheet.rows[:HEADER_ROWS_SEARCHED]
    wide = [index for index, row in enumerate(rows) if sum(map(bool, row.cells)) > 1]

    def is_data(row: Row) -> bool:
        figures = [cell for cell in row.cells if cell and figure_in(cell) is not None]
        return bool(figures) and not (all(map(period_in, figures)) and row is rows[wide[0]])

    first = next((index for index in wide if is_data(rows[index])), len(rows))
    header = [
        index
        for index in wide
        if index < first
        and not any("單位:" in fold(cell) for cell in rows[index].cells[-1:] if len(set(rows[index].cells)) < 4)
    ]
    if not header:
        return max(0, first - 1), 1
    start = max(header[0], first - 3)
    return start, max(1, first - start)


def propose_shape(sheet: Sheet, start: int, header_rows: int, names: CountyNames) -> Shape:
    table = Table(sheet, start, Shape(header_rows), names)
    samples = {column: _sample(table.body, column) for column in range(table.width)}
    labels = [each.label for column in table.headings for each in column]

    def column_of(test: Callable[[str], object], among: list[int]) -> int | None:
        return next((column for column in among if _mostly(samples[column], test)), None)

    def named(column: int, *words: str) -> bool:
        return any(word in fold(table.words(column)) for word in words)

    every = list(samples)
    county = column_of(lambda text: not text.isdigit() and (names.known(text) or names.leading(text)), every)
    dated = [c for c in every if c != county and (named(c, "年", "期", "月", "year", "date") or not table.words(c))]
    period = column_of(lambda text: period_in(text) or month_alone(text), [c for c in dated if c < 4])
    month = column_of(
        lambda text: month_alone(text) or month_alone(f"{text}月"), [c for c in dated if c != period and named(c, "月")]
    )
    across = sum(bool(period_in(label) or month_alone(label)) for label in labels)
    shape = Shape(
        header_rows,
        county=table.name(county)
        if county is not None
        else HEADER
        if any(not each.isdigit() and names.known(each) for each in labels)
        else SHEET
        if names.known(sheet.name) and not sheet.name.isdigit()
        else ASKED,
        period=table.name(period)
        if period is not None
        else HEADER
        if across
        else SHEET
        if period_in(sheet.name)
        else TITLE
        if period_in_title(table.title)
        else ASKED,
        month="" if month is None else table.name(month),
    )
    table = Table(sheet, start, shape, names)
    texts = [c for c in every if c not in (county, period, month) and c not in table.value_columns and samples[c]]
    places = column_of(lambda text: text.endswith(("鄉", "鎮", "市", "區")), texts)
    joined = county is not None and _mostly(samples[county], lambda text: not names.known(text))
    category = next((c for c in texts if c != places and not named(c, "備註", "說明", "單位")), None)
    return replace(
        shape, add_up=places is not None or joined, category="" if category is None else table.name(category)
    )


def _score(destination: tuple[str, str, str], series: str, context: str) -> float:
    source, item, _field = destination
    key = EntryKey(source, item)
    declared = next((each for each in SOURCES[source].items if each.code == item), None)
    words = (
        [declared.label.zh, declared.label.en, *declared.spellings, *_ITEM_WORDS.get(item, "").split()]
        if declared
        else []
    )
    hints = [key.source_label.zh, key.source_label.en, *_HINTS.get(source, "").split()]

    def found(spellings: list[str], text: str) -> int:
        return max((len(each) for each in spellings if fold(each) in text), default=0)

    if SOURCES[source].items and not item:
        return 0
    main = words or hints
    points = 10 * found(main, series) or (
        found(main, context) if not split_unit(series)[0].strip("0123456789") or len(series) < 6 else 0
    )
    if not points or (source.startswith("fuel.") and not found(hints, series + context)):
        return 0
    return points + (found(hints, series + context) if words else 0)


def propose_target(table: Table, series: str) -> Target | None:
    """Only a destination that the words point to and whose unit fits."""
    folded, context = fold(series), table.title + fold(table.sheet.name)
    in_brackets = split_unit(folded)[1] or next((word for word in map(fold, series.split()[1:]) if is_unit(word)), "")
    unit = in_brackets or unit_in_title(table.title)
    unit = unit if is_unit(unit) else ""
    if is_total(split_unit(folded)[0]):
        return None
    best, target = 0.0, None
    for source, item, field in destinations():
        term = EntryKey(source, item).terms[field]
        if not term.lead or source == "published" or (unit and term.formula_unit(term.read_unit(unit)) != term.unit):
            continue
        if (points := _score((source, item, field), folded, context)) > best:
            best, target = points, Target(source, item, field, unit)
    return target
