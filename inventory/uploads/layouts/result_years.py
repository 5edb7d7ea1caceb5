"""What a table of results says of its years, beside their figures: which is the base, a target, or not yet final."""

import re

from basics.quantities.footnote_marks import PROVISIONAL, unmarked
from basics.quantities.text import Text, fold, quoted
from basics.quantities.years import year_label
from factors.models import County
from inventory.uploads.layouts.result_labels import BASE_YEAR, year_in
from inventory.uploads.layouts.result_table import ResultTable
from inventory.uploads.reading.footnotes import footnotes_of
from inventory.uploads.reading.periods import years_in_title
from inventory.uploads.reading.rows import Reading
from inventory.uploads.reading.stated_units import NOTE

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


def years_named(table: ResultTable) -> set[int]:
    """The year in the sheet's name, or else those in the title."""
    year = year_in(table.sheet.name)
    return {year} if year else years_in_title(fold("".join(table.titles)))


def note_base_year(reading: Reading, table: ResultTable, county: County) -> None:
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


def planned_years(reading: Reading, table: ResultTable) -> set[int]:
    """The years that the table calls a target or a forecast. Warns of those, and of those that are not final."""
    said = _said_of_years(table)
    planned = {year: words for year, words in said if _PLANNED.match(words)}
    unsettled = {year: words for year, words in said if year not in planned and _NOT_FINAL.search(words)}
    for years, warning in ((planned, _LEFT_OUT), (unsettled, _UNSETTLED)):
        reading.warnings += [warning.format(year=year_label(year), words=quoted(years[year])) for year in years]
    return set(planned)
