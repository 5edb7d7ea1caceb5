"""What a file says, one value at a time, whatever its layout."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from basics.quantities.text import COMMA, Text
from basics.sheets.cells import Fault, place_label
from factors.library.observations import Observation
from factors.models import County
from inventory.core.engine.entries import EntryKey, Origin, Slot, ValueData
from inventory.models import DataRequest, Inventory
from inventory.uploads.reading.months import Month
from inventory.uploads.reading.sheet_mapping import SheetMapping

EXAMPLES = 5
TWICE = Text("與 {first} 重複。", "This is the same value as {first}.")
REMOVAL = Text("林業的數值視為移除量，以負值載入", "The forest's figures are a removal, and are loaded as negative")


class Wanted(NamedTuple):
    """What to take from the files. `county` and `year` also supply what a file does not name."""

    county: County | None = None
    year: int | None = None
    counties: frozenset[str] | None = None
    years: frozenset[int] | None = None
    allocate: bool = False
    """Give each county entries that share out the national fuel use, where it has none for the source."""
    library: bool = False
    """Put the files' figures in the statistics library, for every county, and none in an inventory."""

    def takes_year(self, year: int) -> bool:
        return self.year in (None, year) and (self.years is None or year in self.years)

    def takes_county(self, county: County) -> bool:
        return self.county in (None, county) and (self.counties is None or county.code in self.counties)


class ValueRow(NamedTuple):
    county: County
    year: int
    key: EntryKey
    slot: Slot | None
    """None for a row that only states its entry."""
    value: ValueData
    """Its origin gives the file, sheet and cells."""
    method: str = ""
    note: str = ""
    gwp: str = ""
    facility: str = ""
    """A registered facility's control number, which identifies it however its name is spelt."""
    industry: str = ""
    """A registered facility's, as the list names it."""
    code: str = ""
    as_shown: frozenset[str] = frozenset()
    """Of a row that we exported: its check code, and the columns that nobody has changed."""

    def fault(self, cause: Text) -> Fault:
        origin = self.value.origin
        return Fault(origin.sheet, origin.cells, cause, origin.file)


class NationalFigure(NamedTuple):
    """Goes to the library, where `share` entries find it by its key."""

    key: str
    year: int
    number: Decimal
    unit: str
    publication: str
    note: str
    origin: Origin = Origin()


class Filing(NamedTuple):
    """The entries whose evidence a file is to be, and the request that it closes, if it is a reply."""

    inventory: Inventory
    keys: list[EntryKey]
    request: DataRequest | None = None
    sender: str = ""
    """Who sent it, and when."""


@dataclass(slots=True)
class Reading:
    """What was read from one file."""

    name: str = ""
    layout: Text | None = None
    """None while the file is not recognised."""
    strict: bool = False
    """One fault refuses the whole file."""
    public: bool = False
    """It is a government's published table."""
    mapped: bool = False
    rows: list[ValueRow] = field(default_factory=list)
    national: list[NationalFigure] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    """Where the file disagrees with itself."""
    questions: set[str] = field(default_factory=set)
    """What the file does not say: its year, month, crop or county."""
    unanswered: set[str] = field(default_factory=set)
    prompts: dict[str, Text] = field(default_factory=dict)
    """The wording of those questions that are about something in the file, such as a column's unit."""
    choices: dict[str, dict[str, Text]] = field(default_factory=dict)
    """The answers from which to choose, for those of the prompts that have any."""
    evidence: Filing | None = None
    mapping: SheetMapping | None = None
    """That by which it was read."""
    candidates: dict[int, Text] = field(default_factory=dict)
    """The saved mappings that fit its headings, by their numbers, when the officer must say which is meant."""
    years: set[int] = field(default_factory=set)
    counties: set[County] = field(default_factory=set)
    """All that it holds, wanted or not."""
    remarks: dict[Text, list[Text]] = field(default_factory=dict)
    observations: list[Observation] = field(default_factory=list)
    """What it gives the statistics library."""
    declared: tuple[tuple[Any, County | None], list[Any]] | None = None
    """Of a sheet of factors, measures or results: its kind and county, and its rows."""
    extracts: list[Observation] = field(default_factory=list)
    """The counties' sums of facilities that it does not give the library, since it lists only some of their sites."""
    months: list[Month] = field(default_factory=list)
    """Its figures by month, also those that it gives the library as a year's sum."""
    months_beside: list[Month] = field(default_factory=list)
    """Those of the years before and after, where it holds them and they are not wanted."""

    @property
    def asking(self) -> dict[str, object]:
        """What a page needs to put its questions, as it can be stored."""
        return {
            "prompts": {name: prompt.pair for name, prompt in self.prompts.items()},
            "choices": {
                name: [[code, label.pair] for code, label in each.items()] for name, each in self.choices.items()
            },
            "candidates": [[str(saved), label.pair] for saved, label in self.candidates.items()],
        }

    def remark(self, what: Text, example: object = "") -> None:
        """Notes something passed over or interpreted, so that nothing is dropped silently."""
        self.remarks.setdefault(what, []).append(Text.of(example))

    def remark_at(self, what: Text, sheet: str, cell: str) -> None:
        self.remark(what, place_label(sheet, cell))

    @property
    def notices(self) -> list[Text]:
        notices = []
        for what, examples in self.remarks.items():
            shown = list(dict.fromkeys(filter(None, examples)))
            if not shown:
                notices.append(Text("{what}。", "{what}.").format(what=what))
                continue
            count = Text("共 {count} 處", "{count} in all").format(count=len(shown))
            detail = COMMA.join([*shown[:EXAMPLES], count if len(shown) > EXAMPLES else ""])
            notices.append(Text("{what}：{detail}。", "{what}: {detail}.").format(what=what, detail=detail))
        return notices


UNWANTED = Text("其他縣市或年度的數值未載入", "Values of other counties or years are left out")
READ_AS_ZERO = Text("「-」視為 0", "“-” is read as 0")
NO_FIGURE = Text("沒有數值的儲存格未載入", "Cells without a figure are left out")
