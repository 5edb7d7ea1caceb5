"""Gathering a statistics table's figures into rows. Every layout, declared or mapped, reads through this."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from factors.counties import CountyNames
from factors.keys import all_keys
from factors.models import County
from factors.numbers import NIL, UNKNOWN, narrow, plain
from factors.sheets.cells import Fault, Unreadable, place_label
from factors.text import Refusal, Text, fold, quoted
from factors.years import FIRST_REPORTING_YEAR
from inventory.engine.entries import EntryKey, Origin, ValueData
from inventory.engine.readings import read_period, read_value
from inventory.intake.rows import NO_FIGURE, READ_AS_ZERO, UNWANTED, NationalFigure, Reading, Row, Wanted
from inventory.intake.spots import Spot, is_subtotal, is_total, joined, period_in
from inventory.methods.terms import AMOUNT

Period = tuple[int, int | None]
"""A year, and perhaps a month."""
Part = tuple[Spot, Decimal | None]

TOTAL_ROWS = Text("合計列未計入", "Total rows are left out")
_NO_COINCIDENCE = 1000


class Unanswered(Exception):
    """The file does not say something that is needed to read it. `Reading.questions` says what."""


@dataclass(slots=True)
class _Sum:
    row: Row
    parts: dict[str, Part] = field(default_factory=dict)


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
    sums: dict[tuple[object, ...], _Sum] = field(default_factory=dict)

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
        self.reading.faults.append(Fault(at.sheet.name, at.name, cause))

    def period(self, at: Spot) -> Period | None:
        if not (period := period_in(at.label)):
            cause = Text("無法辨識年度或月份{text}。", "{text} is not a year or a month.").format(text=quoted(at.label))
            self.refuse(at, at.text.cause if isinstance(at.text, Unreadable) else cause)
        return period

    def takes_year(self, year: int) -> bool:
        if year < FIRST_REPORTING_YEAR:
            early = Text("{year} 年以前的年度未載入", "Years before {year} are left out")
            self.reading.remark(early.format(year=FIRST_REPORTING_YEAR), year)
            return False
        self.reading.years.add(year)
        if not (taken := self.wanted.takes_year(year)):
            self.reading.remark(UNWANTED)
        return taken

    def county(self, at: Spot, label: str | None = None, *, townships: bool = False) -> County | None:
        """None for a total, a subtotal, or a name that is refused."""
        label = at.label if label is None else label
        if is_total(label) or is_subtotal(label):
            return None
        try:
            return self.names.find(label)
        except Refusal as refusal:
            if townships and (county := self.names.leading(label)):
                return county
            if county := self.names.of_seat(label):
                seat = Text("縣轄市視為其所屬的縣", "A county's seat is read as its county")
                self.reading.remark(seat, Text.of(" ").join([quoted(label), at.place]))
                return county
            self.refuse(at, at.text.cause if isinstance(at.text, Unreadable) else refusal.message)
        return None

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
        like: Row | None = None,
    ) -> None:
        """Figures that differ only in `part`, such as townships or counties since merged, are added up."""
        (year, month), term, number = period, key.terms[field], None
        try:
            slot = (field, read_period(term, f"{year}-{month:02}" if month else "", year))
            term.read_unit(unit)
        except Refusal as refusal:
            return self.refuse(at, refusal.message)
        text = narrow(at.text)
        if isinstance(at.text, Unreadable):
            self.refuse(at, at.text.cause)
        elif not text or text.lower() in UNKNOWN:
            self.reading.remark_at(NO_FIGURE, at.sheet.name, at.name)
        else:
            try:
                content, unit = read_value(term, text, unit)
                if not ValueData(content).is_number:
                    raise Refusal(Text("{text}不是數字。", "{text} is not a number."), text=quoted(text))
                number = Decimal(content)
            except Refusal as refusal:
                self.refuse(at, refusal.message)
            if text in NIL:
                self.reading.remark_at(READ_AS_ZERO, at.sheet.name, at.name)
        row = like or Row(county, year, key, slot, ValueData("", unit, self.tier, self.reference))
        row = row._replace(slot=slot, value=row.value._replace(unit=unit))
        total = self.sums.setdefault((county.code, year, key, slot), _Sum(row))
        given, usual = term.read_unit(unit), term.read_unit(total.row.value.unit)
        clash = total.parts.get(fold(part))
        if not clash and total.parts and (not given.fits(usual) or term.maximum is not None):
            clash = next(iter(total.parts.values()))  # shares, and unlike units, cannot be added
        if clash:
            self.refuse(
                at,
                Text("與 {first} 是同一個數值，重複出現。", "This is the same value as {first}.").format(
                    first=clash[0].place
                ),
            )
        total.parts[fold(part)] = (
            at,
            None if clash or number is None else number if given == usual else given.convert(number, usual),
        )
        return None

    def add_national(self, key: str, year: int, spots: list[Spot], unit: str) -> None:
        """The sum of the cells, for the registry."""
        figures = [each.figure for each in spots]
        for each, figure in zip(spots, figures, strict=True):
            if figure is None or figure < 0:
                cause = Text("{text}不是 0 以上的數字。", "{text} is not a number of zero or more.").format(
                    text=quoted(each.text)
                )
                return self.refuse(each, each.text.cause if isinstance(each.text, Unreadable) else cause)
        try:
            all_keys()[key].check(Decimal(0), unit)
        except Refusal as refusal:
            return self.refuse(spots[0], refusal.message)
        where = place_label(spots[0].sheet.name, joined([each.name for each in spots])).zh
        number = sum(filter(None, figures), Decimal(0))
        self.reading.national.append(
            NationalFigure(key, year, number, unit, self.reference, f"{self.origin.file} {where}")
        )
        return None

    def check_sum(self, parts: Iterable[Spot], total: Spot) -> None:
        """Warns unless the parts add up to the printed total, allowing for each one's rounding."""
        figures = [each.figure for each in parts]
        printed, added = total.figure, sum(filter(None, figures), Decimal(0))
        if printed is not None and figures and abs(added - printed) > (len(figures) + 1) * _last_digit(printed) / 2:
            warning = Text(
                "{place}：合計為 {printed}，但各項相加為 {added}。",
                "{place}: the total is {printed}, but its parts add up to {added}.",
            )
            self.reading.warnings.append(
                warning.format(place=total.place, printed=plain(float(printed)), added=plain(float(added)))
            )

    def finish(self) -> None:
        for total in self.sums.values():
            parts = self._without_own_total(total.parts)
            numbers = [number for _, number in parts if number is not None]
            if len(numbers) == len(parts):
                cells = joined([at.name for at, _ in parts if at.sheet is parts[0][0].sheet])
                origin = self.origin._replace(sheet=parts[0][0].sheet.name, cells=cells)
                value = total.row.value._replace(content=f"{sum(numbers):f}", origin=origin)
                self.reading.rows.append(total.row._replace(value=value))
            elif numbers:
                cause = Text(
                    "{county}的{entry}缺少部分數值，無法加總。",
                    "Part of {entry} in {county} has no figure, so it cannot be added up.",
                )
                at = next(at for at, number in parts if number is None)
                self.refuse(at, cause.format(county=total.row.county.label, entry=total.row.key.label))

    def _without_own_total(self, named: dict[str, Part]) -> list[Part]:
        """Leaves out a county's own row among its townships', however it is labelled."""
        parts = list(named.values())
        if len(parts) < 2:
            return parts
        shortest = min(named, key=len)
        if all(name.startswith(shortest) for name in named):
            self.reading.remark(TOTAL_ROWS, named[shortest][0].place)
            others = [part for name, part in named.items() if name != shortest]
            self.check_sum((at for at, _ in others), named[shortest][0])
            return others
        numbers = [number for _, number in parts if number]
        for at, number in (parts[0], parts[-1]) if len(numbers) > 2 else ():
            if number and number >= _NO_COINCIDENCE and 2 * number == sum(numbers):
                warning = Text(
                    "{place}：此值等於其他各列之和，視為合計而未計入。",
                    "{place}: this equals the sum of the other rows, so it is left out as their total.",
                )
                self.reading.warnings.append(warning.format(place=at.place))
                return [part for part in parts if part[0] is not at]
        return parts


def _last_digit(number: Decimal) -> Decimal:
    """Never finer than a hundredth, which is as much as a sum of floats can be trusted."""
    return Decimal(1).scaleb(max(-2, min(0, int(number.as_tuple().exponent))))
