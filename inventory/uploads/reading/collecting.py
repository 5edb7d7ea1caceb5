"""Gathering a statistics table's figures into rows. Every layout, declared or mapped, reads through this."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from basics.quantities.footnote_marks import NOTED, PROVISIONAL, REVISED, unmarked
from basics.quantities.numbers import NIL, is_unknown, narrow
from basics.quantities.text import COMMA, Refusal, Text, fold, quoted
from basics.quantities.units import parse_unit
from basics.quantities.years import FIRST_REPORTING_YEAR, this_year
from basics.sheets.cells import Sheet, SheetRow, Unreadable, column_name, place_label
from factors.county_names import CountyNames
from factors.keys import all_keys
from factors.models import County
from inventory.core.engine.entries import EntryKey, Origin, ValueData
from inventory.core.engine.typed_values import UnitRefusal, read_period, read_value
from inventory.core.methods.terms import AMOUNT, Periods, Term
from inventory.uploads.reading.cut_lists import ONE_PAGE, is_one_page
from inventory.uploads.reading.footnotes import NotedSpans
from inventory.uploads.reading.headings import is_subtotal, is_total, title_of
from inventory.uploads.reading.periods import Period, part_of_year, period_in, years_in_title
from inventory.uploads.reading.rows import (
    NO_FIGURE,
    READ_AS_ZERO,
    REMOVAL,
    TWICE,
    UNWANTED,
    NationalFigure,
    Reading,
    ValueRow,
    Wanted,
)
from inventory.uploads.reading.stated_units import NOTE, StatedUnits, measure_for
from inventory.uploads.reading.sums import Part, Sum, rows_of
from inventory.uploads.reading.table_cells import Spot, disagreement, joined, sum_of
from inventory.uploads.reading.townships import township_warning
from inventory.uploads.reading.unit_words import unit_alone

UNIT = "unit"
"""The answer that serves every question about a unit. Each question is named by it and by what it asks."""
_MARKED = {
    REVISED: Text("標示為修正數的數值已照原值讀取", "Figures marked as revised are read as they stand"),
    PROVISIONAL: Text("標示為初步或估計數的數值已照原值讀取", "Figures marked as provisional are read as they stand"),
    NOTED: Text(
        "附有註記的儲存格已照原值讀取，請留意檔案的附註",
        "Cells with a note are read as they stand; see the file's notes",
    ),
}
_OTHER_COUNTY = Text(
    "標題寫的是{named}，不是要載入的縣市。請確認檔案，或更正標題。",
    "The title says {named}, which is not the county being loaded. Check the file, or correct its title.",
)
_UNCLEAR = Text(
    "{heading}的單位不明確，檔案中寫有{words}。", "The unit of {heading} is not clear: the file says {words}."
)
NOT_A_NUMBER = Text("{text}不是數字。", "{text} is not a number.")
NOT_AN_AMOUNT = Text("{text}不是 0 以上的數字。", "{text} is not a number of zero or more.")
NOT_A_PERIOD = Text("無法辨識年度或月份{text}。", "{text} is not a year or a month.")
_STOCKS = ("people", "animals", "power")


class Unanswered(Exception):
    """The file does not say something that is needed to read it. `Reading.questions` says what."""


@dataclass
class Collector:
    reading: Reading
    wanted: Wanted
    answers: Mapping[str, str]
    names: CountyNames
    editable: frozenset[str]
    origin: Origin
    tier: int = 2
    reference: str = ""
    sums: dict[tuple[object, ...], Sum] = field(default_factory=dict)
    tables: Sequence[Sheet] = ()
    """All of the file's, read or not."""
    _units: dict[int, StatedUnits] = field(default_factory=dict)
    _titles: dict[int, str] = field(default_factory=dict)
    _owners: dict[int, tuple[Spot, County]] = field(default_factory=dict)
    """For each table whose title or header, or else its sheet's name, names one county, that cell and that county."""
    _spans: dict[int, str] = field(default_factory=dict)
    _noted: dict[int, NotedSpans] = field(default_factory=dict)

    def open(self, sheet: Sheet, head: Sequence[SheetRow]) -> None:
        """Takes note of what a table says about all its figures. `head` is its header's rows."""
        self._units[id(sheet)] = StatedUnits(sheet, head, self.tables)
        self._titles[id(sheet)] = title = title_of(sheet, head[0])
        self._spans[id(sheet)] = part_of_year(title) or part_of_year(fold(sheet.name))
        self._noted[id(sheet)] = NotedSpans(sheet, head)
        if is_one_page(sheet, head[-1]):
            self.reading.warnings.append(Spot(sheet, sheet.rows[-1], 0).fault(ONE_PAGE).message)
        above = (row for row in sheet.rows[:40] if row.number <= head[-1].number)
        cells = (Spot(sheet, row, column) for row in above for column, cell in enumerate(row.cells) if cell)
        named = {county: at for at in cells if not NOTE.match(fold(at.text)) for county in self.names.in_text(at.text)}
        named = named or dict.fromkeys(self.names.in_text(sheet.name), Spot(sheet, head[0], 0))
        if len(named) == 1:
            ((county, at),) = named.items()
            self._owners[id(sheet)] = at, county
            if warning := township_warning(county, title):
                self.reading.warnings.append(at.fault(warning).message)

    def county_of(self, sheet: Sheet, stated: County | None = None) -> County | None:
        """The county of an opened table that has none in its cells: its title's, or else `stated`, or else asked.

        A title is refused if it is not `stated`'s, or if no table of the file is of a county that is being loaded.
        """
        if id(sheet) not in self._owners:
            return stated or self.names.find(self.ask(county=None)["county"])
        at, named = self._owners[id(sheet)]
        if stated == named or (not stated and any(self.wants(county) for _, county in self._owners.values())):
            return named
        self.refuse(at, _OTHER_COUNTY.format(named=named.label))
        return None

    def unit(self, at: Spot, usual: str, term: Term | None = None, settled: str = "") -> str:
        """The unit that the table states for a figure, or else the usual one. An unclear one is asked.

        `settled` is a doubt that the officer has answered before, with `usual`.
        """
        units = self._units[id(at.sheet)]
        unit, doubt = units.of(at.row, at.column, usual, term)
        if doubt and " ".join(doubt) != settled:
            heading = units.heading(at.column) or column_name(at.column)
            prompt = _UNCLEAR.format(heading=quoted(heading), words=COMMA.join(map(quoted, doubt)))
            name = f"{UNIT}-{hashlib.sha256(prompt.en.encode(errors='replace')).hexdigest()[:8]}"
            unit = self.ask_unit(name, prompt)
        measure = measure_for(usual, term)
        if not unit or not measure(unit):
            return unit or usual
        # Under a heading of CO2e, a title's 千公噸 is of CO2e too.
        if usual and measure(usual) and parse_unit(usual).substance and not parse_unit(unit).substance:
            return unit + parse_unit(usual).substance
        return unit

    def ask_unit(self, name: str, prompt: Text) -> str:
        """The answer, or blank. Reading goes on without it, so that all the columns are asked about at once."""
        self.reading.prompts[name] = prompt
        self.reading.questions.add(name)
        if not (answer := self.answers.get(name) or self.answers.get(UNIT, "")):
            self.reading.unanswered.add(name)
        return answer

    def note_marks(self, at: Spot, text: str) -> None:
        for kind in sorted(unmarked(text)[1]):
            self.reading.remark(_MARKED[kind], at.place)

    def covers(self, at: Spot, year: int) -> bool:
        """Refuses a figure for a year if its table's title or a note gives only some months of that year."""
        span = self._spans[id(at.sheet)]
        if span and len(years := years_in_title(self._titles[id(at.sheet)])) > 1 and year not in years:
            span = ""
        if span := span or self._noted[id(at.sheet)].of(at.row, year, None):
            self.refuse_span(at, span)
        return not span

    def refuse_span(self, at: Spot, span: str) -> None:
        cause = Text(
            "此數值涵蓋{span}，既不是單一月份也不是全年。請改用各月或全年的統計表。",
            "This figure covers {span}, which is neither one month nor a whole year. Use the monthly tables, or the year's.",
        )
        self.refuse(at, cause.format(span=quoted(span)))

    def ask(self, **known: object) -> dict[str, str]:
        """What the file says of each question, or else what the officer answered."""
        supplied = {"year": self.wanted.year, "county": self.wanted.county and self.wanted.county.code}
        found = {
            name: str(value or self.answers.get(name) or supplied.get(name) or "") for name, value in known.items()
        }
        self.reading.questions |= {name for name, value in known.items() if not value}
        if not all(found.values()):
            self.reading.unanswered |= {name for name, value in found.items() if not value}
            raise Unanswered
        return found

    def refuse(self, at: Spot, cause: Text) -> None:
        self.reading.faults.append(at.fault(cause))

    def refuse_text(self, at: Spot, cause: Text) -> None:
        """Refuses what a cell holds. One that cannot be read has its own cause."""
        self.refuse(at, at.text.cause if isinstance(at.text, Unreadable) else cause)

    def period(self, at: Spot) -> Period | None:
        if not (period := period_in(at.label)):
            self.refuse_text(at, NOT_A_PERIOD.format(text=quoted(at.label)))
        elif self.wanted.takes_year(period[0]):
            self.note_marks(at, at.label)
        return period

    def takes_year(self, year: int) -> bool:
        if year < FIRST_REPORTING_YEAR:
            early = Text("{year} 年以前的年度未載入", "Years before {year} are left out")
            self.reading.remark(early.format(year=FIRST_REPORTING_YEAR), year)
            return False
        if year > this_year():
            self.reading.remark(Text("尚未開始的年度未載入", "Years that have not begun are left out"), year)
            return False
        self.reading.years.add(year)
        if not (taken := self.wanted.takes_year(year)):
            self.reading.remark(UNWANTED)
        return taken

    def county(self, at: Spot, label: str | None = None, *, townships: bool = False) -> County | None:
        """The county that a cell names. None for a total, a subtotal, or a name that is refused."""
        label = at.label if label is None else label
        if is_total(label) or is_subtotal(label):
            return None
        try:
            found = self.names.find(label)
        except Refusal as refusal:
            if townships and (county := self.names.leading(label)):
                return county
            if county := self.names.of_seat(label):
                seat = Text("縣轄市視為其所屬的縣", "A county's seat is read as its county")
                self.reading.remark(seat, Text.of(" ").join([quoted(label), at.place]))
                return county
            self.refuse_text(at, refusal.message)
            return None
        if self.wants(found):
            self.note_marks(at, label)
            if "(" in fold(unmarked(label)[0]) and not fold(label).rstrip(")")[-1:].isascii():
                self.reading.remark(_MARKED[NOTED], at.place)
        return found

    def wants(self, county: County) -> bool:
        return county.code in self.editable and self.wanted.takes_county(county)

    def concerns(self, year: int, *labels: str) -> bool:
        """Whether a warning about that year, and the areas of those names, is about something that is loaded."""
        if not FIRST_REPORTING_YEAR <= year <= this_year() or not self.wanted.takes_year(year):
            return False
        for label in labels:
            with suppress(Refusal):
                if self.wants(self.names.leading(label) or self.names.find(label)):
                    return True
        return False

    def takes(self, county: County) -> bool:
        if county.code not in self.editable:
            self.reading.remark(
                Text("您無權填報的縣市未載入", "Counties that you may not edit are left out"), county.label
            )
            return False
        self.reading.counties.add(county)
        if not (taken := self.wanted.takes_county(county)):
            self.reading.remark(UNWANTED)
        return taken

    def county_taken(self, at: Spot, *, townships: bool = False) -> County | None:
        """The county that a cell names, if it is being loaded."""
        county = self.county(at, townships=townships)
        return county if county and self.takes(county) else None

    def add(
        self,
        at: Spot,
        county: County,
        period: Period,
        key: EntryKey,
        unit: str,
        *,
        field: str = AMOUNT,
        part: str = "",
        like: ValueRow | None = None,
        series: str = "",
        settled: str = "",
        removal: bool = False,
    ) -> None:
        """Adds a cell's figure to an entry.

        Figures that differ only in `part` (townships, or counties since merged) or in `series` are added up.

        `unit` serves unless the table states another. A `removal` is negative, though printed without its sign.
        """
        (year, month), term = period, key.terms[field]
        if not month and not self.covers(at, year):
            return None
        is_stock = term.periods is Periods.WHOLE_YEAR and (
            parse_unit(term.unit).kind in _STOCKS or key.source == "forest.growth"
        )
        if month and not is_stock and (span := self._noted[id(at.sheet)].of(at.row, year, month)):
            return self.refuse_span(at, span)
        unit = self.unit(at, unit, term, settled)
        try:
            slot = (field, read_period(term, f"{year}-{month:02}" if month and not is_stock else "", year))
            term.read_unit(unit)
        except Refusal as refusal:
            return self.refuse(at, refusal.message)
        number, unit = self._number(at, term, unit)
        if removal and number and number > 0:
            number = -number
            self.reading.remark(REMOVAL, at.place)
        row = like or ValueRow(county, year, key, slot, ValueData("", unit, self.tier, self.reference))
        row = row._replace(slot=slot, value=row.value._replace(unit=unit))
        counted_in = month if is_stock else None
        total = self.sums.setdefault((county.code, year, key, slot, counted_in), Sum(row, counted_in))
        whole = not part or (not like and self.names.known(part))
        name = fold(unmarked(part)[0])
        if clash := total.add(series, name, Part(at, number, whole), term, unit):
            self.refuse(at, TWICE.format(first=clash.place))
        return None

    def _number(self, at: Spot, term: Term, unit: str) -> tuple[Decimal | None, str]:
        """A cell's number, if it has one, and its unit."""
        text = narrow(unmarked(at.text)[0])
        if isinstance(at.text, Unreadable):
            self.refuse(at, at.text.cause)
        elif not text or is_unknown(text):
            self.reading.remark(NO_FIGURE, at.place)
        else:
            try:
                return self.read_number(at, term, unit)
            except UnitRefusal as refusal:
                beside = (column for column, cell in enumerate(at.row.cells) if unit and unit_alone(cell) == unit)
                self.refuse(at._replace(column=next(beside, at.column)), refusal.message)
            except Refusal as refusal:
                self.refuse(at, refusal.message)
        return None, unit

    def read_number(self, at: Spot, term: Term, unit: str) -> tuple[Decimal, str]:
        """A cell's number and its unit, or a `Refusal`. A dash and any marks are noted."""
        text = narrow(unmarked(at.text)[0])
        content, unit = read_value(term, text, unit)
        if not ValueData(content).is_number:
            raise Refusal(NOT_A_NUMBER, text=quoted(text))
        if text in NIL:
            self.reading.remark(READ_AS_ZERO, at.place)
        self.note_marks(at, at.text)
        return Decimal(content), unit

    def origin_of(self, spots: list[Spot]) -> Origin:
        return self.origin._replace(sheet=spots[0].sheet.name, cells=joined([each.name for each in spots]))

    def add_national(self, key: str, year: int, spots: list[Spot], unit: str) -> None:
        """Adds a national figure: the sum of the cells, for the library."""
        unit = self.unit(spots[0], unit)
        for each in spots:
            if each.figure is None or each.figure < 0:
                return self.refuse_text(each, NOT_AN_AMOUNT.format(text=quoted(each.text)))
        try:
            all_keys()[key].check(Decimal(0), unit)
        except Refusal as refusal:
            return self.refuse(spots[0], refusal.message)
        origin = self.origin_of(spots)
        note = f"{origin.file} {place_label(origin.sheet, origin.cells).zh}"
        self.reading.national.append(NationalFigure(key, year, sum_of(spots), unit, self.reference, note, origin))
        return None

    def check_sum(self, parts: Iterable[Spot], total: Spot) -> None:
        """Warns unless the parts add up to the printed total, allowing for each one's rounding."""
        if warning := disagreement(parts, total):
            self.reading.warnings.append(warning)

    def finish(self) -> None:
        if self.reading.unanswered:
            self.reading.national.clear()
            raise Unanswered
        self.reading.rows += rows_of(self.sums.values(), self.reading, self.origin)
