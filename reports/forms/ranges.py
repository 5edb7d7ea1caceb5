"""The table in which officers give each entry's uncertainty range."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from django.http import QueryDict

from basics.editing.two_editors import as_typed, shown_in, shown_input
from basics.quantities.numbers import narrow, parse_percent
from basics.quantities.text import Refusal, Text
from inventory.core.analysis.quantities import ASSUMED_FOR_ACTIVITY
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.lines import Line
from inventory.entering.vocabulary import make_key
from reports.services.ranges import Range

SIDES = ("minus", "plus")
_GONE = Text(
    "此項目已被刪除或更名。請清空這一列。", "This entry has been removed or renamed. Empty the row to save the others."
)
_THEIRS = Text("他人已存為 −{minus}% +{plus}%。", "Someone else has saved −{minus}% +{plus}%.")
_THEIRS_BLANK = Text("他人已清除此範圍。", "Someone else has cleared this range.")


WIDEST_RANGE = 1000


def parse_range(minus: str, plus: str) -> tuple[float, float] | None:
    """Reads a range below and above, in per cent. One figure stands for both sides."""
    minus, plus = narrow(minus).removeprefix("-"), narrow(plus)
    if not (minus or plus):
        return None
    above = parse_percent(plus or minus, most=WIDEST_RANGE)
    return parse_percent(minus) if minus else min(above, 100), above


def _texts(given: Range) -> list[str]:
    return [f"{side:.15g}" for side in given] if given else ["", ""]


@dataclass(slots=True)
class RangeRow:
    key: EntryKey
    typed: list[str]
    shown: list[str]
    error: str = ""
    tier: int | str = ""
    assumed: str = ""

    @property
    def label(self) -> Text:
        return self.key.label

    @property
    def names(self) -> list[str]:
        """The names of the row's two inputs.

        Its inputs are named by the entry, so that they stay right when entries are added meanwhile.
        """
        return [f"{side}:{'/'.join(self.key)}" for side in SIDES]

    @property
    def inputs(self) -> list[tuple[str, str]]:
        return list(zip(self.names, self.typed, strict=True))

    @property
    def shown_input(self) -> str:
        return shown_input(dict(zip(self.names, self.shown, strict=True)))

    @property
    def is_assumed(self) -> bool:
        return not any(self.shown)


class RangesForm:
    def __init__(self, posted: QueryDict) -> None:
        self.posted = posted
        self.unsaved: dict[EntryKey, RangeRow] = {}
        self.typed: dict[EntryKey, Range] = {}
        self.shown: dict[EntryKey, Range] = {}

    def read(self, entries: Collection[EntryKey]) -> bool:
        """Fills in `typed` and `shown` for the rows that were changed. False if one of them is wrong."""
        posted, shown = self.posted, shown_in(self.posted)
        for name in dict.fromkeys(each.partition(":")[2] for each in posted if each.startswith(("minus:", "plus:"))):
            try:
                key = make_key(*[*name.split("/", 2), "", ""][:3])
            except Refusal:
                continue
            fields = [f"{side}:{name}" for side in SIDES]
            before = [shown.get(field, "") for field in fields]
            typed = [as_typed(posted.get(field, text)) for field, text in zip(fields, before, strict=True)]
            if typed == before:
                continue
            row = self.unsaved[key] = RangeRow(key, typed, before)
            try:
                if key not in entries and any(typed):
                    raise Refusal(_GONE)
                self.typed[key] = parse_range(*typed)
                self.shown[key] = parse_range(*before)
            except Refusal as refusal:
                row.error = str(refusal)
        return not any(row.error for row in self.unsaved.values())

    def hold(self, held: Mapping[EntryKey, Range]) -> None:
        """After a save, leaves only the rows that were held back, each with what someone else has stored."""
        self.unsaved = {key: self.unsaved[key] for key in held}
        for key, theirs in held.items():
            row = self.unsaved[key]
            row.shown = _texts(theirs)
            row.error = str(_THEIRS.format(minus=row.shown[0], plus=row.shown[1]) if theirs else _THEIRS_BLANK)

    def rows(
        self, listed: Iterable[EntryKey], lines: Mapping[EntryKey, Line], stored: Mapping[EntryKey, Range]
    ) -> list[RangeRow]:
        """The rows to show: those of the page, followed by any unsaved row that has left it."""
        rows = {key: RangeRow(key, _texts(stored.get(key)), _texts(stored.get(key))) for key in listed} | self.unsaved
        for key in rows.keys() & lines.keys():
            rows[key].tier = tier = lines[key].tier
            rows[key].assumed = f"{ASSUMED_FOR_ACTIVITY[tier] * 100:g}"
        return list(rows.values())
