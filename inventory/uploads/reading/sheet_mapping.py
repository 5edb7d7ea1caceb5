"""What an officer has said of a table that is in none of the known layouts: its shape, and where its figures go."""

from dataclasses import dataclass, field

Destination = tuple[str, str, str]
"""Source, item and field."""
HEADER, SHEET, TITLE, ASKED = "header", "sheet", "title", "asked"
"""Where a county or a period stands, if not in a column."""


@dataclass(frozen=True, slots=True)
class Shape:
    """Columns are named by `Table.name`, so that next year's file may order them differently."""

    header_rows: int = 1
    county: str = ASKED
    period: str = ASKED
    month: str = ""
    category: str = ""
    """A column that says what each row's figures are."""
    add_up: bool = False
    left_out: tuple[str, ...] = ()
    group: str = ""
    """The column of the rows' upper headings. It is `category` itself where they stand on rows of their own."""


@dataclass(frozen=True, slots=True)
class Target:
    source: str
    item: str
    field: str
    unit: str
    settled: str = ""
    """The words that left the table's unit unclear when the officer gave `unit`."""

    @property
    def destination(self) -> Destination:
        return self.source, self.item, self.field


@dataclass(frozen=True, slots=True)
class SheetMapping:
    shape: Shape
    signature: str
    targets: dict[str, Target | None] = field(default_factory=dict)
    """By folded series. None says to pass it over."""
    tier: int = 2
    reference: str = ""
    name: str = ""
    add_series: bool = True
    """Whether series that have the same destination are added up."""
    last: dict[str, float] = field(default_factory=dict)
    """What the file for which it was made came to, to compare later files with."""
    saved: int | None = None
    """Its number among the saved mappings."""

    @property
    def destinations(self) -> list[Destination]:
        return sorted({target.destination for target in self.targets.values() if target})

    def series_of(self, destination: Destination) -> list[str]:
        return [series for series, target in self.targets.items() if target and target.destination == destination]
