"""A first guess at a table's mapping, for the officer to correct."""

import re
from collections.abc import Callable
from dataclasses import replace

from basics.quantities.text import fold
from basics.sheets.cells import Sheet, SheetRow, Unreadable
from basics.sheets.reading import HEADER_ROWS_SEARCHED
from factors.county_names import CountyNames
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.other import PUBLISHED
from inventory.uploads.mapping.series import Destination, destinations, naming_word, totals_among, word_in, words_for
from inventory.uploads.mapping.shape import LabelledFigure, Table
from inventory.uploads.reading.headings import is_subtotal, is_total, is_unit, split_unit
from inventory.uploads.reading.periods import month_alone, part_of_year, period_in, period_in_title
from inventory.uploads.reading.sheet_mapping import ASKED, HEADER, SHEET, TITLE, Shape, Target
from inventory.uploads.reading.stated_units import measure_for
from inventory.uploads.reading.subtotals import TOWNSHIP
from inventory.uploads.reading.table_cells import figure_in
from inventory.uploads.reading.unit_words import LABELS, unit_alone

MOST_SERIES = 300
_PLAIN_WORDS = re.compile(
    r"[總合共]計|含包燈|一般廢棄物|廢棄物|垃圾|戶籍登記|登記|現住|[年期月][底末]|[全當本]年度?|年度|部門|實際|種植|栽培|林地|面積|材積"
    r"|售電|用電|電力|消費|銷售|使用|處理|回收|再利用|產生|生產|排放|在養|飼養|現有|屠宰|燃料|家畜|家禽|畜禽|稻作|水稻|衛生|數值|重量"
    r"|[頭隻人]數|各?縣市別?|[總計量數用產第作值]|[a-z\d\W_]"
)
"""Words that leave a series what its name says. Any other may make it a part, a count of plants or a rate."""
_ANOTHER_THING = re.compile(
    r"歲|[男女]性|原住民|外籍|新住民|出生|死亡|遷[入出]|密度|[比增]率|[佔占]比|平均|每[人戶日]|增[減加]|成長|指數|金額|價格|電費|容量"
    r"|\b(?:fe)?males?\b|\b(?:aged?|rate|ratio|share|per|density|average|growth|price|households?|meters|plants|farms)\b"
)
_COUNTS = re.compile("[戶家站廠座場表件]數")
_OF_PLACES = re.compile("縣市|鄉鎮|行政區")
_OF_DATES = ("年", "期", "月", "時間", "year", "date", "time", "period")


def _sample(rows: list[SheetRow], column: int) -> list[str]:
    return [text for row in rows if (text := row.at(column)) and not is_total(text) and not is_subtotal(text)]


def _mostly(texts: list[str], test: Callable[[str], object]) -> bool:
    return 2 * sum(bool(test(text)) for text in texts) > len(texts)


def _announces_unit(row: SheetRow) -> bool:
    """Whether a row above the header only gives the unit.

    A row above the header may give the unit beside the title, in one cell or in two.
    """
    cells = list(dict.fromkeys(filter(None, row.cells)))
    in_two_cells = len(cells) > 1 and LABELS.fullmatch(fold(cells[-2])) and unit_alone(cells[-1])
    return len(cells) < 4 and bool(in_two_cells or fold(cells[-1]).lstrip("(").startswith(("單位:", "unit:")))


def _labelled_alike(row: SheetRow, below: SheetRow) -> bool:
    """Whether both have a place, or both a date, in the same column."""

    def is_place(text: str) -> bool:
        return bool(TOWNSHIP.fullmatch(fold(text)) or fold(text).endswith("縣")) and not _OF_PLACES.search(text)

    def is_date(text: str) -> bool:
        return figure_in(text) is None and bool(period_in(text))

    return any(
        all(map(is_place, pair)) or all(map(is_date, pair)) for pair in zip(row.cells, below.cells, strict=False)
    )


def propose_header(sheet: Sheet) -> tuple[int, int]:
    """The index of the header's first row, and how many rows it has."""
    rows = sheet.rows[:HEADER_ROWS_SEARCHED]
    wide = [index for index, row in enumerate(rows) if sum(map(bool, row.cells)) > 1]

    def is_data(row: SheetRow) -> bool:
        figures = [cell for cell in row.cells if cell and figure_in(cell) is not None]
        return bool(figures) and not (all(map(period_in, figures)) and row is rows[wide[0]])

    first = next((index for index in wide if is_data(rows[index])), len(rows))
    # The first rows may lack their figures, or hold errors.
    while first < len(rows) and first - 1 in wide[1:] and _labelled_alike(rows[first - 1], rows[first]):
        first -= 1
    header = [index for index in wide if index < first and not _announces_unit(rows[index])]
    if not header:
        return max(0, first - 1), 1
    start = max(header[0], first - 3)
    return start, max(1, first - start)


def propose_shape(sheet: Sheet, start: int, header_rows: int, names: CountyNames) -> Shape:
    table = Table(sheet, start, Shape(header_rows), names)
    figures = [row for row in table.body[:60] if any(figure_in(cell) is not None for cell in row.cells if cell)]
    samples = {column: _sample(figures, column) for column in range(table.width)}
    labels = [each.label for column in table.headings for each in column]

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
            and _mostly(texts, lambda text: TOWNSHIP.fullmatch(fold(text)[-4:]) or is_county(text))
        )

    county = column_of(is_county, every)
    county = next(filter(heads_townships, every), None) if county is None else county
    dated = [
        c for c in every if c != county and (named(c, *_OF_DATES) or not table.words(c)) and not named(c, "數", "量")
    ]
    period = column_of(
        lambda text: isinstance(text, Unreadable) or period_in(text) or month_alone(text) or part_of_year(fold(text)),
        [c for c in dated if c < 4 or table.words(c)],
    )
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
    texts = [c for c in texts if not table.describes(c)]
    places = column_of(lambda text: text.endswith(("鄉", "鎮", "市", "區", "村", "里")) or is_county(text), texts)
    joined = county is not None and any(
        not names.known(text) and (names.leading(text) or TOWNSHIP.fullmatch(fold(text))) for text in samples[county]
    )
    category = next((c for c in texts if c != places), None)
    return replace(
        shape, add_up=places is not None or joined, category="" if category is None else table.name(category)
    )


def _unit_for(table: Table, figure: LabelledFigure, destination: Destination) -> str | None:
    """The table's unit for a destination.

    Blank if the table states none or is not clear, and None if what it states does not fit the destination.
    """
    source, item, field = destination
    term = EntryKey(source, item).terms[field]
    unit, doubt = table.units.of(figure.at.row, figure.at.column, "", term)
    measure = measure_for("", term)
    if doubt:
        return "" if not term.named_substance and any(measure(word) or not is_unit(word) for word in doubt) else None
    if not unit:
        return None if term.named_substance else ""
    return unit if measure(unit) and term.formula_unit(term.read_unit(unit)) == term.unit else None


def _named(table: Table, figure: LabelledFigure, text: str, context: str) -> list[tuple[str, Target]]:
    """The destinations that the text names and whose unit fits, with the word that does so. The likeliest is first."""
    found = []
    for destination in destinations():
        source, item, field = destination
        if source == PUBLISHED or (SOURCES[source].items and not item):
            continue
        word = naming_word(destination, text, context)
        if not word or not EntryKey(source, item).terms[field].lead:
            continue
        unit = _unit_for(table, figure, destination)
        if unit is None or (
            source.startswith("electricity.") and not unit and not re.search("電|electric", text + context)
        ):
            continue
        hint = word_in(words_for(source, item).hints, text + context)
        found.append(((len(word), len(hint)), word, Target(source, item, field, unit)))
    found.sort(key=lambda each: each[0], reverse=True)
    if len(found) > 1 and found[0][0] == found[1][0]:
        return []
    return [(word, target) for _, word, target in found]


def _candidate(table: Table, figure: LabelledFigure) -> tuple[Target | None, bool]:
    """What one series is, and whether its own heading says so. It is nothing unless all its words are accounted for."""
    name = fold("".join(split_unit(word)[0] for word in figure.series.split() if not unit_alone(word)))
    context = table.title + fold(table.sheet.name)
    spaced = figure.series.casefold().replace("_", " ")
    if _ANOTHER_THING.search(spaced) or _COUNTS.search(name) or part_of_year(name):
        return None, False
    # A title may list what other columns hold, as in 人口數及人口密度.
    if _ANOTHER_THING.search(context) and not re.search("[及與、按]", context):
        return None, False
    own = _named(table, figure, name, context)
    if not own and (_ANOTHER_THING.search(context) or _COUNTS.search(context)):
        return None, False
    named = own or _named(table, figure, context, name)
    if not named or any(word not in named[0][0] for word, _ in named[1:]):
        return None, False
    target = named[0][1]
    words = words_for(target.source, target.item)
    for word in (*words.names, *words.hints):
        name = name.replace(word, "")
    return (None, False) if _PLAIN_WORDS.sub("", name) else (target, bool(own))


def propose_targets(table: Table) -> dict[str, Target]:
    """Proposes a destination for each folded series.

    Of several for one destination it proposes their total alone, or else none.
    """
    candidates = {series: _candidate(table, figure) for series, figure in list(table.series.items())[:MOST_SERIES]}
    headed = {target.destination for target, own in candidates.values() if target and own}
    rivals: dict[Destination, dict[str, Target]] = {}
    for series, (target, own) in candidates.items():
        # Under a title of pigs, 合計 is not of pigs if another column is of goats.
        if target and (own or headed <= {target.destination}):
            rivals.setdefault(target.destination, {})[series] = target
    proposed = {}
    for alike in rivals.values():
        # Months across are taken before their 合計, which may be of fewer than twelve.
        dated = {series: target for series, target in alike.items() if table.series[series].periods}
        targets = dated or alike
        parts = totals_among(list(targets), [table])
        if len(wholes := [series for series in targets if series not in parts]) == 1:
            proposed[wholes[0]] = targets[wholes[0]]
    return proposed
