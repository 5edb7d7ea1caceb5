"""A county's table of published yearly results, read into each year's published totals."""

import re
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from basics.quantities.footnote_marks import PROVISIONAL, unmarked
from basics.quantities.numbers import narrow
from basics.quantities.text import COMMA, Refusal, Text, fold, quoted
from basics.quantities.units import parse_unit
from basics.quantities.years import year_label
from basics.sheets.cells import FileRefusal, Sheet, Unreadable
from factors.county_names import Mentions
from factors.models import County
from inventory.core.engine.entries import HOST_SLOT, KEY_SLOT, NOTATION_KEYS, EntryKey, Slot, ValueData
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.groups import FOREST, PLACES
from inventory.core.methods.other import PUBLISHED
from inventory.uploads.layouts.result_groups import Figure, YearOfResults
from inventory.uploads.layouts.result_labels import (
    BASE_YEAR,
    ENERGY,
    FARM_ENERGY,
    Label,
    is_scope_three,
    label_of,
    year_in,
)
from inventory.uploads.layouts.result_table import Cell, ResultTable, find_results
from inventory.uploads.reading.collecting import NOT_A_NUMBER, UNIT, Collector
from inventory.uploads.reading.footnotes import footnotes_of
from inventory.uploads.reading.periods import years_in_title
from inventory.uploads.reading.rows import NO_FIGURE, REMOVAL, Reading, ValueRow
from inventory.uploads.reading.stated_units import NOTE
from inventory.uploads.reading.table_cells import disagreement, sum_of
from inventory.uploads.reading.townships import Townships
from inventory.uploads.sheets.table import HERS

LAYOUT = Text("縣市公布的歷年排放量", "A county's published results")
PUBLICATION = "publication"
"""The question that lets the officer name the publication herself."""
LONGEST_PUBLICATION = 200
_FIELD, _NO_UNIT = "co2e", f"{UNIT}-results"
_TERM = EntryKey(PUBLISHED, "waste").terms[_FIELD]
_SOURCE_NOTE = re.compile(r"(?:資料來源|來源|出處|sources?)\s*[:：]\s*(.+)", re.IGNORECASE | re.DOTALL)
_UNIT_NOTE = re.compile(r"[(（]?\s*(?:單\s*位|units?)\s*[:：].*", re.IGNORECASE | re.DOTALL)
_ONLY = re.compile("[僅只]")
_NATION = re.compile("全國|我國|國家|臺灣|national|taiwan")

_PASSED_OVER = Text(
    "占比、人均、淨排放、增減、目標與範疇三等未載入",
    "Shares, figures a person, net figures, changes, targets and scope 3 are passed over",
)
_COMBINED = Text(
    "合併公布的類別列於第一個，其餘註記為 IE",
    "Of groups that share one figure, the first holds it and the others are IE",
)
_SUMMED = Text("同一類別的細項已加總", "A group's parts are added up")
_CITED = Text("這些年度照公布數值載入，出處記為", "These years are loaded as published, in")
_OTHER_COUNTY = Text(
    "此表寫的是{named}，不是{own}，因此未載入。請確認是否拿錯檔案。",
    "The table names {named}, not {own}, so it is not loaded. Check that it is the right file.",
)
_SEVERAL = Text(
    "此表提到{named}，無法確定是哪一個縣市的排放量。請每個縣市各用一個檔案，並在標題寫出全名。",
    "The table could be of any of {named}. Give each county a file of its own, with its full name in the title.",
)
_NATIONAL = Text(
    "此表的標題寫的是全國，不是縣市的排放量。", "The title says that the table is of the nation, not of a county."
)
_TOWNSHIP = Text(
    "此表寫的是{township}，不是全縣市的排放量。",
    "The table is of {township}, not of the whole county.",
)
_NO_YEAR = Text(
    "無法判斷此數值（{labels}）屬於哪一個年度。請在標題列寫出一個完整的年度，如 112年 或 2023。",
    "This figure ({labels}) does not stand under one whole year. Head it with one, such as 112年 or 2023.",
)
_WHICH_PUBLICATION = Text("出處（留白則用表中的資料來源或標題）", "Publication (if blank, the table's source or title)")
_WHICH_UNIT = Text("表中未載明排放量的單位。", "The table does not say the unit of its emissions.")
_IS_SAID_TO_BE = re.compile(
    r"(?P<years>(?:\d{2,4}年度?[、及與和]?)+)(?:之?的?(?:數[值據]|資料|排放量))?[均皆]?[為係是屬](?P<what>[^,]*)"
)
_PLANNED = re.compile(r"(?:減量)?(?:目標|規劃|預測|預估|情境|bau|target|forecast|projection)")
_NOT_FINAL = re.compile(r"推估|估[計算]|初[步估]|暫|provisional|preliminary|estimate")
_LEFT_OUT = Text("{year} 未載入，因為表中註明{words}。", "{year} is left out, since the table says {words}.")
_UNSETTLED = Text(
    "{year} 在表中註明{words}，仍將照公布數值載入。", "{year} is loaded as published, though the table says {words}."
)
_MARKED_BASE = Text(
    "表中標示的基準年與本縣市的設定不同，可在「設定」更改",
    "The table marks a base year that the county has not set. Settings can set it",
)
_WITH_SCOPE_THREE = Text(
    "含範疇三的合計未載入，改取範疇一與範疇二", "Sums that include scope 3 are left out, and scopes 1 and 2 are taken"
)
_WITHIN = Text(
    "表中的{label}已含在其上一列的數值內，會隨之載入。若不應計入，請先自該數值扣除。",
    "{label} is within the figure above it, and is loaded with that. Take it off first, if it should not count.",
)


def read_results(collector: Collector) -> list[Sheet]:
    """Reads the file's tables of results, and returns them. One fault refuses the file, since its totals would be wrong."""
    if collector.wanted.library or not (tables := list(filter(None, map(find_results, collector.tables)))):
        return []
    reading = collector.reading
    reading.layout, reading.strict = LAYOUT, True
    reading.questions.add(PUBLICATION)
    reading.prompts[PUBLICATION] = _WHICH_PUBLICATION
    county = _county(collector, tables)
    collector.takes(county)
    for table in tables:
        collector.open(table.sheet, table.head)
        collector.reference = collector.answers.get(PUBLICATION) or _publication([table, *tables]) or reading.name
        reading.remark(_CITED, quoted(collector.reference))
        _note_base_year(reading, table, county)
        for year, figures in _by_year(collector, table).items():
            reading.rows += _rows(collector, county, year, YearOfResults(figures, reading))
    if reading.unanswered:
        reading.rows.clear()
    return [table.sheet for table in tables]


def _county(collector: Collector, tables: list[ResultTable]) -> County:
    """The county that the tables name, or else the one that the officer gives. Any other is refused."""
    texts = {text for table in tables for text in (table.sheet.name, *table.titles)}
    texts |= {text for table in tables for row in table.head for text in row.cells}
    texts |= {text for table in tables for cell in table.cells for text in cell.labels}
    named = list(County.objects.filter(pk__in=Mentions().in_text("|".join(texts))))
    if not named:  # the publisher of a county's results is that county
        named = list(collector.names.in_text(_publication(tables)))
    labels = COMMA.join(each.label for each in named)
    if len(named) > 1:
        raise FileRefusal(_SEVERAL.format(named=labels))
    if not named and any(_NATION.search(fold(text)) for table in tables for text in table.titles[:1]):
        raise FileRefusal(_NATIONAL)
    county = collector.names.find(collector.ask(county=named and named[0].code)["county"])
    if not collector.wants(county):
        own = [each for each in County.objects.all() if collector.wants(each)]
        hers = own[0].label if len(own) == 1 else HERS
        raise FileRefusal(_OTHER_COUNTY.format(named=county.label, own=hers))
    limits = [note for table in tables for note in footnotes_of(table.sheet, table.head) if _ONLY.search(note)]
    if township := Townships(county).in_title(fold("|".join([*tables[0].titles, *limits]))):
        raise FileRefusal(_TOWNSHIP.format(township=quoted(township)))
    return county


def _publication(tables: list[ResultTable]) -> str:
    """The source that the first of the tables to say so gives in a note, or else its title."""
    for table in tables:
        cited = (found[1] for row in table.sheet.rows for cell in row.cells if (found := _SOURCE_NOTE.search(cell)))
        for text in (*cited, *table.titles):
            if words := " ".join(_UNIT_NOTE.sub("", text).split()).rstrip("。"):
                return words[:LONGEST_PUBLICATION]
    return ""


def _meaning(texts: list[str], farms_use_energy: bool) -> tuple[Label, bool]:
    """What a figure's labels mean together, and whether they show it to be within its group's own figure.

    The narrowest name of a group counts. An unknown label beneath it is a part of that group.
    """
    groups: tuple[str, ...] = ()
    parts: set[str] = set()
    nested, unknown, adds_up = True, False, False
    for text in texts:
        label, in_group = label_of(text), groups not in ((), (ENERGY,))
        if label.total and not groups:
            return label, False
        if label.groups and not (in_group and label.groups == (ENERGY,)):
            nested, unknown = label.groups == groups or not label.parts, False
            is_farm_energy = farms_use_energy and groups == (ENERGY,) and label.groups == ("agriculture",)
            groups = (FARM_ENERGY,) if is_farm_energy else label.groups
        elif label.unknown and in_group:
            parts.add(text)
        elif label.unknown:
            unknown = True
        parts |= label.parts
        adds_up |= label.sum
    if unknown or not (groups or parts or adds_up):
        return Label(unknown=True), False
    return Label(groups, frozenset(parts), sum=adds_up), nested


def _by_year(collector: Collector, table: ResultTable) -> dict[int, list[Figure]]:
    reading, by_year = collector.reading, dict[int, list[Figure]]()
    in_title = set() if any(cell.years for cell in table.cells) else _years_named(table)
    planned = _planned_years(reading, table)
    # A text file does not show where a merged 能源 ends. If waste seems to be under it, 農業 is not under it either.
    paths = [{group for text in cell.labels for group in label_of(text).groups} for cell in table.cells]
    farms_use_energy = not any(ENERGY in path and path & {"waste", "process"} for path in paths)
    for cell in _without_scope_three(table.cells, reading):
        texts = [text for text in cell.labels if not collector.names.known(text)]
        labels, name = list(map(label_of, texts)), " ".join(texts)
        years = cell.years or in_title
        if narrow(cell.at.text).endswith("%") or any(label.passed_over for label in labels):
            passed = [text for text, label in zip(texts, labels, strict=True) if label.passed_over]
            reading.remark(_PASSED_OVER, quoted(passed[0]) if passed else cell.at.place)
        elif len(years) != 1:
            collector.refuse(cell.at, _NO_YEAR.format(labels=COMMA.join([*map(str, sorted(cell.years)), *texts])))
        elif (year := min(years)) not in planned and collector.takes_year(year) and _has_figure(collector, cell, year):
            by_year.setdefault(year, []).append(Figure(cell.at, name, *_meaning(texts, farms_use_energy)))
    return {year: figures for year, figures in by_year.items() if any(each.number for each in figures)}


def _has_figure(collector: Collector, cell: Cell, year: int) -> bool:
    at = cell.at
    if isinstance(at.text, Unreadable):
        collector.refuse(at, at.text.cause)
    elif at.figure is not None:
        return collector.covers(at, year)
    elif narrow(at.text).upper() in NOTATION_KEYS:
        collector.reading.remark(NO_FIGURE, at.place)
    else:
        collector.refuse(at, NOT_A_NUMBER.format(text=quoted(at.text)))
    return False


def _unit(collector: Collector, figure: Figure) -> str:
    """The unit that the table states for a figure, or else the officer's answer. Blank while there is neither."""
    if (unit := collector.unit(figure.at, "", _TERM)) or collector.reading.unanswered - {_NO_UNIT}:
        return unit
    return collector.ask_unit(_NO_UNIT, _WHICH_UNIT)


def _sum(collector: Collector, key: EntryKey, figures: list[Figure]) -> tuple[Decimal, str] | None:
    """The figures' sum, in the unit of the first. None if one is refused, or its unit is asked."""
    term, read = key.terms[_FIELD], []
    for each in figures:
        if not (unit := _unit(collector, each)):
            return None
        try:
            read.append(collector.read_number(each.at, term, unit))
        except Refusal as refusal:
            collector.refuse(each.at, refusal.message)
            return None
    unit = read[0][1]
    total = sum((term.read_unit(own).convert(number, term.read_unit(unit)) for number, own in read[1:]), read[0][0])
    return total, unit if parse_unit(unit).substance else f"{unit}CO2e"


def _rows(collector: Collector, county: County, year: int, results: YearOfResults) -> Iterator[ValueRow]:
    reading = collector.reading
    for group, figures in results.groups.items():
        key = EntryKey(PUBLISHED, group)
        if not (summed := _sum(collector, key, figures)):
            continue
        number, unit = summed
        if group == FOREST and number > 0:
            number = -number
            reading.remark(REMOVAL, quoted(figures[0].name))
        if len(figures) > 1:
            reading.remark(_SUMMED, PLACES[group])
        origin = collector.origin_of([each.at for each in figures])
        value = ValueData(f"{number:f}", unit, collector.tier, collector.reference, origin)
        yield ValueRow(county, year, key, (_FIELD, ""), value)
        for guest in figures[0].meaning.groups[1:]:
            reading.remark(_COMBINED, quoted(figures[0].name))
            host = next(code for code, source in SOURCES.items() if source.place == group)
            contents: dict[Slot, str] = {KEY_SLOT: "IE", HOST_SLOT: host}
            for slot, content in contents.items():
                yield ValueRow(county, year, EntryKey(PUBLISHED, guest), slot, value._replace(content=content, unit=""))


def _years_named(table: ResultTable) -> set[int]:
    """The year in the sheet's name, or else those in the title."""
    year = year_in(table.sheet.name)
    return {year} if year else years_in_title(fold("".join(table.titles)))


def _note_base_year(reading: Reading, table: ResultTable, county: County) -> None:
    for text in (cell for row in table.sheet.rows for cell in row.cells if BASE_YEAR.search(fold(cell))):
        if (year := year_in(text)) and year != county.base_year:
            reading.remark(_MARKED_BASE, year_label(year))


def _said_of_years(table: ResultTable) -> list[tuple[int, str]]:
    """Each year with the folded words that a footnote, its row's remark or its heading has for it."""
    said = []
    for sentence in footnotes_of(table.sheet, table.head):
        for found in _IS_SAID_TO_BE.finditer(sentence):
            said += [(year, found["what"]) for year in sorted(years_in_title(found["years"]))]
    remarks = [column for row in table.head for column, cell in enumerate(row.cells) if NOTE.match(fold(cell))]
    years_of_rows: dict[int, set[int]] = {}
    for cell in table.cells:
        years_of_rows.setdefault(cell.at.row.number, set()).update(cell.years)
    for row in table.sheet.rows:
        if len(years := years_of_rows.get(row.number, set())) == 1:
            said += [(min(years), fold(row.at(column))) for column in remarks]
        marked = (text for text in row.cells if PROVISIONAL in unmarked(text)[1])
        said += [(year, fold(text)) for text in marked if (year := year_in(text))]
    return list(dict.fromkeys(said))


def _planned_years(reading: Reading, table: ResultTable) -> set[int]:
    """The years that the table calls a target or a forecast. Warns of those, and of those that are not final."""
    said = _said_of_years(table)
    planned = {year: words for year, words in said if _PLANNED.match(words)}
    unsettled = {year: words for year, words in said if year not in planned and _NOT_FINAL.search(words)}
    for years, warning in ((planned, _LEFT_OUT), (unsettled, _UNSETTLED)):
        reading.warnings += [warning.format(year=year_label(year), words=quoted(years[year])) for year in years]
    return set(planned)


def _is_of_a_scope(text: str) -> bool:
    label = label_of(text)
    return is_scope_three(text) or (bool(label.parts) and label.groups in ((), (ENERGY,)))  # also 能源間接排放


def _subject(cell: Cell) -> tuple[object, ...]:
    """What a figure is of, whichever scope or sum of scopes it is."""
    labels = [(text, label_of(text)) for text in cell.labels if not _is_of_a_scope(text)]
    return cell.years, *(text for text, label in labels if label.groups or label.unknown or label.passed_over)


def _without_scope_three(cells: list[Cell], reading: Reading) -> list[Cell]:
    """Drops each group's sum that includes scope 3, so that its other scopes count. The total has it taken off."""
    by_subject: dict[tuple[object, ...], list[Cell]] = defaultdict(list)
    for cell in cells:
        by_subject[_subject(cell)].append(cell)
    within = (
        text for cell in cells for text in cell.labels if is_scope_three(fold(text).partition("其中")[2].lstrip(":"))
    )
    reading.warnings += [_WITHIN.format(label=quoted(text)) for text in dict.fromkeys(within)]
    kept = []
    for cell in cells:
        scopes = [each for each in by_subject[_subject(cell)][:20] if any(map(_is_of_a_scope, each.labels))]
        third = sum_of(each.at for each in scopes if any(map(is_scope_three, each.labels)))
        whole = cell.at.figure
        if not (third and whole) or cell in scopes or disagreement([each.at for each in scopes], cell.at):
            kept.append(cell)
        elif any(label_of(text).groups for text in cell.labels):
            reading.remark(_WITH_SCOPE_THREE, cell.at.place)
        else:
            kept.append(cell._replace(at=cell.at.holding(whole - third)))
    return kept
