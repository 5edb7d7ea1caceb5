"""The rules that all our own sheets share: on headings, stated units, dashes and columns that are not read."""

import difflib
import re
from collections.abc import Iterator, Mapping, Set
from contextlib import suppress
from decimal import Decimal
from functools import cached_property

from basics.editing.permissions import EDIT, Actor
from basics.quantities.numbers import NIL, UNKNOWN, narrow, parse_number
from basics.quantities.text import COMMA, Refusal, Text, fold, quoted
from basics.quantities.units import parse_unit
from basics.sheets.cells import Fault, FileRefusal, Sheet, SheetRow, Unreadable, cell_name
from basics.sheets.handed_out import CODE, CODE_LABEL, SUBJECT_LENGTH, Column, subject_mark
from basics.sheets.reading import Headed, find_header
from factors.county_names import CountyNames, counties_of
from factors.models import County
from inventory.uploads.reading.periods import period_in_title
from inventory.uploads.reading.rows import NO_FIGURE, READ_AS_ZERO, Reading
from inventory.uploads.reading.stated_units import NOTE
from inventory.uploads.reading.unit_words import Force, known_unit, unit_alone, unit_words, without_units

Cells = dict[str, str]
_STATES_UNIT = re.compile(r"(?:單\s*位|\bunits?)\s*[:：︰為]", re.IGNORECASE)
_MISSPELT = Text("無法辨識標題{heading}。是否為{close}？", "The heading {heading} is not known. Is it {close}?")
_UNREAD = Text("不屬於此表的欄未讀取", "Columns that are not part of the sheet are not read")
_UNREAD_FIGURES = Text("{heading}這一欄有數字，但不會儲存。", "The column {heading} has figures, but is not read.")
_CONVERTED = Text("已依檔案所載的單位換算", "Converted from the unit that the file states")
_WHICH_UNIT = Text(
    "{headings}的單位是什麼？檔案寫的是：{units}。", "What is the unit of {headings}? The file says: {units}."
)
_NOTE = Text("表中有一則附註，載入時不會套用：{note}", "The sheet has a note, which is not applied: {note}")
_UNUSED_UNIT = Text(
    "檔案提到單位{unit}，但未套用於任何一欄。", "The file states the unit {unit}, which is not applied."
)
_TWO_UNITS = Text(
    "這一列的單位與表頭的{unit}不同，請改為一致。", "This differs from the {unit} that the sheet states. Correct one."
)
_NO_COUNTY = Text("此檔案須由縣市的承辦人載入。", "Only a county's officer can load this file.")
_OTHER_COUNTY = Text("標題寫的是{named}，不是{county}。", "The title says {named}, not {county}.")
HERS = Text("您填報的縣市", "one of your counties")


def _spellings(columns: Mapping[str, Column]) -> dict[str, str]:
    """The column that each folded heading stands for. One of figures is also known without its unit."""
    spellings = dict.fromkeys(map(fold, (CODE, *CODE_LABEL.pair)), CODE)
    for name, column in columns.items():
        own = [fold(each) for each in (name, *column.label.pair, *column.spellings.split())]
        spellings |= dict.fromkeys([*own, *(each.partition("(")[0] for each in own if column.unit)], name)
    return spellings


def find_table(
    sheet: Sheet, columns: Mapping[str, Column], required: Set[str], *, first_wins: bool = False
) -> Headed | None:
    spellings = _spellings(columns)

    def name_of(heading: str) -> str | None:
        if heading in spellings or "(" not in heading:
            return spellings.get(heading)
        name = spellings.get(fold(without_units(heading)), "")
        return name if name in columns and (columns[name].unit or columns[name].unit_in) else None

    return find_header(sheet, name_of, required, first_wins=first_wins)


def units_in(*texts: str, mentioned: bool = False) -> list[str]:
    words = (word for text in texts for part in re.split("[;；，]", text) for word in unit_words(part, heading=True))
    return list(dict.fromkeys(word.text for word in words if mentioned or word.force is not Force.MENTIONED))


def scale_between(spelling: str, wanted: str) -> Decimal | None:
    """How many of the wanted unit make one of the other. None if they measure different things."""
    given, target = known_unit(spelling), known_unit(wanted)
    return given.convert(Decimal(1), target) if given and target and given.fits(target) else None


class Table:
    """One table of a declared sheet. What it refuses, asks or passes over goes into the reading."""

    def __init__(
        self, headed: Headed, columns: Mapping[str, Column], reading: Reading, answers: Mapping[str, str]
    ) -> None:
        self.headed, self.reading, self.rows = headed, reading, list[SheetRow]()
        self.figures = {
            name: each for name, each in columns.items() if name in headed.columns and (each.unit or each.unit_in)
        }
        self.titles = [cell for row in headed.sheet.rows if row.number < headed.header.number for cell in row.cells]
        self.titles += filter(_STATES_UNIT.search, [headed.sheet.name, *headed.sheet.notes])
        self.notes: list[str] = []
        self._has_counties = "county" in columns
        self._under_header: SheetRow | None = None
        for row in headed.body():
            self._sort(row)
        codes = (row.at(headed.columns[CODE]) for row in self.rows) if CODE in headed.columns else ()
        self.codes = {code[:SUBJECT_LENGTH]: code for code in codes}
        self._check_unread(_spellings(columns))
        fixed = {name: each.unit for name, each in self.figures.items() if each.unit}
        self.scales = {name: self._scale_of(name, columns[name], answers) for name in fixed}
        others = [
            each for each in units_in(*self.titles) if not any(scale_between(each, unit) for unit in fixed.values())
        ]
        self.units = {name: units_in(self._heading(name)) or others for name in self.figures if name not in fixed}
        applied = bool(self.units) and len(others) == 1 and known_unit(others[0])
        reading.warnings += (_UNUSED_UNIT.format(unit=quoted(each)) for each in others if not applied)

    def _sort(self, row: SheetRow) -> None:
        """Takes a row under the header for a record, a note, or the header's row of units."""
        alone = not any(row.cells[1:])
        if alone and _STATES_UNIT.search(row.cells[0]):
            self.titles.append(row.cells[0])
        elif alone and NOTE.match(fold(row.cells[0])):
            self.notes.append(row.cells[0])
            self.reading.warnings.append(_NOTE.format(note=quoted(row.cells[0])))
        elif not self.rows and any(row.cells) and all(map(unit_alone, filter(None, row.cells))):
            self._under_header = row
        elif fault := self.headed.overflow(row):
            self.reading.faults.append(fault)
        else:
            self.rows.append(row)

    def _heading(self, name: str) -> str:
        column = self.headed.columns[name]
        unit = unit_alone(self._under_header.at(column)) if self._under_header else ""
        return self.headed.header.at(column) + (f"({unit})" if unit else "")

    def lacks(self, name: str) -> bool:
        """Whether no row has anything in that column."""
        column = self.headed.columns.get(name)
        return column is None or not any(row.at(column) for row in self.rows)

    @cached_property
    def counties_named(self) -> list[County]:
        """Those in its titles."""
        return sorted(CountyNames().in_text("|".join(self.titles)), key=lambda each: each.position)

    @cached_property
    def year_named(self) -> int | None:
        """That of its titles or its sheet's name."""
        period = period_in_title(fold(" ".join([*self.titles, self.headed.sheet.name])))
        return period and period[0]

    def _check_unread(self, spellings: dict[str, str]) -> None:
        """Refuses a heading that is nearly one of ours, since its rows would mean something else. Names any other."""
        header, read = self.headed.header, self.headed.columns
        absent = [spelling for spelling, name in spellings.items() if name not in (*read, CODE, "estimate")]
        for index in sorted(set(range(max((len(row.cells) for row in self.rows), default=0))) - {*read.values()}):
            heading, place = fold(header.at(index))[:50], (self.headed.sheet.name, cell_name(header.number, index))
            named = quoted(header.at(index) or place[1])
            if close := difflib.get_close_matches(heading.partition("(")[0], absent, 1, 0.7):
                self.reading.faults.append(Fault(*place, _MISSPELT.format(heading=named, close=quoted(close[0]))))
            elif any(re.match(r"[-(]?\d", row.at(index)) for row in self.rows):
                self.reading.warnings.append(Fault(*place, _UNREAD_FIGURES.format(heading=named)).message)
            elif heading or any(row.at(index) for row in self.rows):
                self.reading.remark(_UNREAD, named)

    @cached_property
    def _units_mentioned(self) -> list[str]:
        """Those in its titles and notes, and in any cell that states one."""
        remarks = {cell for row in self.rows for cell in row.cells if _STATES_UNIT.search(cell)}
        return units_in(*self.titles, *self.notes, *sorted(remarks), mentioned=True)

    def _scale_of(self, name: str, column: Column, answers: Mapping[str, str]) -> Decimal:
        """What turns a column's figures into its unit. Asks unless the heading and the titles give just one."""
        heading = self._heading(name)
        units = [column.unit] if fold(heading) in map(fold, column.label.pair) else units_in(heading)
        units += [each for each in self._units_mentioned if scale_between(each, column.unit)]
        scales = {scale_between(each, column.unit) for each in units or [column.unit] * (fold(heading) == name)}
        if len(scales) != 1 or None in scales:
            question = f"unit_of_{parse_unit(column.unit).kind}"
            alike = [quoted(self._heading(other)) for other, each in self.figures.items() if each.unit == column.unit]
            said = COMMA.join((known_unit(each) and parse_unit(each).label) or each for each in units) or "—"
            self.reading.questions.add(question)
            self.reading.prompts[question] = _WHICH_UNIT.format(headings=COMMA.join(alike), units=said)
            given = [answers.get(question, ""), *answers.get("unit", "").split(";")]
            if not (scales := {scale_between(each, column.unit) for each in given} - {None}):
                self.reading.unanswered.add(question)
        scale = next(iter(scales), None) or Decimal(1)
        if scale != 1:
            self.reading.remark(_CONVERTED, f"{heading} × {scale.normalize():,f}")
        return scale

    def records(self) -> Iterator[tuple[SheetRow, Cells]]:
        """Each row's cells. A figure that is not known is blank. A dash is noted, and left for the parser to read as 0.

        Where no row names a county, each is of the county in the title.
        """
        of_a_county = self._has_counties and self.lacks("county") and len(self.counties_named) == 1
        titled = {"county": self.counties_named[0].code} if of_a_county else {}
        for row in self.rows:
            cells = self.headed.record(row) | titled
            for name in self.figures:
                cell = cells[name] = row.at(self.headed.columns[name])  # a merged figure counts once
                if isinstance(cell, Unreadable):
                    continue
                if (spelling := narrow(cell).lower()) in NIL or spelling in UNKNOWN:
                    cells[name], remark = (cell, READ_AS_ZERO) if spelling in NIL else ("", NO_FIGURE)
                    self.reading.remark_at(remark, self.headed.sheet.name, self.headed.cell(row, name))
                if self.units.get(name) or self.scales.get(name, 1) != 1:
                    with suppress(Refusal):  # what is no number is for the sheet's own reader
                        self._apply_unit(row, cells, name, parse_number(cells[name]))
            yield row, cells

    def _apply_unit(self, row: SheetRow, cells: Cells, name: str, number: Decimal) -> None:
        column = self.figures[name].unit_in
        if not column:
            cells[name] = f"{number * self.scales[name]:f}"
        elif len(self.units[name]) == 1 and known_unit(stated := self.units[name][0]):
            cells[column] = cells.get(column) or stated
            if scale_between(cells[column], stated) not in (None, 1):
                self.reading.faults.append(self.fault(row, column, _TWO_UNITS.format(unit=quoted(stated))))

    def code_of(self, key: object, cells: Cells) -> str:
        """The check code that was handed out for this subject, wherever sorting has left it. Blank if there is none."""
        mark = subject_mark(key) if self.codes else CODE
        return cells[CODE] if cells.get(CODE, "").startswith(mark) else self.codes.get(mark, "")

    def fault(self, row: SheetRow, column: str, cause: Text) -> Fault:
        return self.headed.fault(row, column, cause)._replace(file=self.reading.name)


def county_of(actor: Actor, table: Table, chosen: County | None, answer: str) -> County | None:
    """The county of a table whose rows do not say: its title's, the one that was chosen, or else asked.

    None while she is being asked. A title that names another county than hers is refused.
    """
    hers, named = counties_of(actor, EDIT), table.counties_named
    if not hers or (chosen and chosen not in hers):
        raise FileRefusal(_NO_COUNTY)
    allowed = [chosen] if chosen else hers
    possible = [each for each in allowed if each in named or not named]
    if not possible:
        raise FileRefusal(_OTHER_COUNTY.format(named=named[0].label, county=HERS if allowed[1:] else allowed[0].label))
    if len(possible) > 1:
        table.reading.questions.add("county")
        if not (possible := [each for each in possible if each.code == answer]):
            table.reading.unanswered.add("county")
            return None
    table.reading.counties.add(possible[0])
    return possible[0]


def year_of(table: Table, usual: object) -> str:
    """The year of its title, or else the usual one. Blank while she is being asked."""
    if table.year_named:
        return str(table.year_named)
    table.reading.questions.add("year")
    if not usual:
        table.reading.unanswered.add("year")
    return str(usual or "")
