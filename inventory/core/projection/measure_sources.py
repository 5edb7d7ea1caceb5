"""Tying each measure to the entries that it acts on, at the size that it has reached in each year."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from basics.quantities.text import COMMA, Refusal, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import year_label
from inventory.core.engine.catalogue import TODAY
from inventory.core.methods.other import PUBLISHED
from inventory.core.projection.measures import PER_CENT, Activity, Cut, Measure, Renewables, Shift, Stated
from inventory.core.projection.start import Array, Start, Stream

Rows = NDArray[np.intp]

_NOTHING_THERE = Text(
    "{year}的總量中沒有「{source}」，因此無可減量。",
    "The total of {year} has nothing of “{source}”, so there is nothing to reduce.",
)
_ONLY_PUBLISHED = Text(
    "{year}的「{group}」只有已公布總量，無法區分「{source}」。請改為減少該總量的一定比例，或直接填寫減量。",
    "For {year}, “{group}” is known only as a published total, in which “{source}” cannot be told apart. Cut a share of that total, or state the tonnes.",
)
_NOT_ITEMISED = Text(
    "{year}的「{whole}」未分項目，無法區分「{source}」。請改為減少整個排放源的一定比例，或直接填寫減量。",
    "For {year}, “{whole}” is not itemised, so “{source}” cannot be told apart. Cut a share of the whole source, or state the tonnes.",
)
_NO_ACTIVITY = Text(
    "{year}的「{source}」只有排放量而沒有活動數據，只能依比例減少，不能依數量減少或轉移。",
    "For {year}, “{source}” has emissions but no activity. It can be cut by a share, but neither by an amount nor shifted.",
)
_LEFT_OUT = Text(
    "「{sources}」沒有同一單位的活動數據，此措施不適用於這些項目。",
    "It does not act on “{sources}”, for lack of activity in the same unit.",
)
_IMPLIED = Text(
    "「{sources}」沒有活動數據，假設其活動量為依係數庫由排放量回推的數值。",
    "“{sources}” has no activity data. Its activity is assumed to be what the registry's factors imply from its emissions.",
)
_WRONG_UNIT = Text("「{source}」以{wanted}計，不能用{given}。", "“{source}” is counted in {wanted}, not in {given}.")


@dataclass(slots=True)
class Tie:
    """A measure on its entries. Each array has a row for each of `rows`, and a column for each year."""

    measure: Measure
    rows: Rows
    share: Array
    amount: Array
    units_in_one: float = 1.0
    """How many of the entries' own unit make one of the measure's."""
    arrivals: Array | None = None
    """For a shift: what one unit that it moves adds to each entry of the ledger."""
    notes: list[Text] = field(default_factory=list)


class Ledger:
    """The start year's entries, with those that the measures shift to, and their activity in the baseline."""

    def __init__(self, start: Start, measures: Iterable[Measure], growth: Mapping[str, float]) -> None:
        self.start, self.streams = start, list(start.streams)
        self._rows_of_source: dict[str, list[int]] = {}
        for row, stream in enumerate(self.streams):
            self._rows_of_source.setdefault(stream.key.source, []).append(row)
        self._new_rows: dict[Activity, int] = {}
        for to in sorted({each.effect.to for each in measures if isinstance(each.effect, Shift)}):
            if not self._receiving(to):
                with suppress(Refusal):  # `tie` refuses the measure
                    self._add(to)
        rates = np.array([growth.get(each.group, 0) / 100 for each in self.streams]).reshape(-1, 1)
        activity = np.array([each.activity for each in self.streams]).reshape(-1, 1)
        self.baseline: Array = activity * (1 + rates) ** np.arange(len(start.years))

    def _add(self, to: Activity) -> None:
        self.streams.append(self.start.new_stream(to))
        self._new_rows[to] = len(self.streams) - 1
        self._rows_of_source.setdefault(to.source, []).append(self._new_rows[to])

    def _covered(self, activities: Iterable[Activity]) -> list[int]:
        found = {
            row
            for activity in activities
            for row in self._rows_of_source.get(activity.source, ())
            if activity.covers(self.streams[row].key)
        }
        return sorted(found)

    def _receiving(self, to: Activity) -> list[int]:
        return [row for row in self._covered([to]) if self.streams[row].unit and self.streams[row].activity]

    def tie(self, measure: Measure) -> Tie:
        """Raises a `Refusal` where the measure cannot act on what the start year has."""
        effect = measure.effect
        assert not isinstance(effect, Stated)
        rows = self._covered(effect.sources)
        if isinstance(effect, Shift):
            rows = [row for row in rows if not effect.to.covers(self.streams[row].key)]
        if not isinstance(effect, Renewables):
            rows = [row for row in rows if row < len(self.start.streams)]
        notes = [self._absence(each) for each in effect.sources if not set(self._covered([each])) & set(rows)]
        if rows and (isinstance(effect, Shift) or measure.unit != PER_CENT):
            assert not isinstance(effect, Renewables)
            rows = self._of_one_unit(rows, effect, notes)

        size = size_by_year(measure, self.start.years)
        nothing = np.zeros((len(rows), len(size)))
        tie = Tie(measure, np.array(rows, dtype=np.intp), nothing, nothing, notes=notes)
        if measure.unit == PER_CENT:
            tie.share = nothing + size / 100
        elif rows:
            tie.units_in_one = _units_in_one(measure.unit, self.streams[rows[0]])
            there = self.baseline[rows]
            tie.amount = size * tie.units_in_one * _shares_of(there)
        if isinstance(effect, Shift):
            tie.arrivals = self._arrivals(effect, rows)
        return tie

    def _absence(self, activity: Activity) -> Text:
        group, year = TODAY.place_of(activity.source, activity.item), year_label(self.start.year)
        if group and self._covered([Activity(PUBLISHED, group)]):
            return _ONLY_PUBLISHED.format(year=year, group=TODAY.places[group], source=activity.label)
        whole = Activity(activity.source)
        if activity.item and any(not self.streams[row].key.item for row in self._covered([whole])):
            return _NOT_ITEMISED.format(year=year, whole=whole.label, source=activity.label)
        return _NOTHING_THERE.format(year=year, source=activity.label)

    def _of_one_unit(self, rows: list[int], effect: Cut | Shift, notes: list[Text]) -> list[int]:
        """Those counted like the largest that the measure's unit fits: litres and kilograms cannot be added."""
        streams = {row: self.streams[row] for row in rows}
        measured = sorted((each for each in streams.values() if each.unit), key=lambda each: -each.tonnes)
        if not measured:
            raise Refusal(_NO_ACTIVITY, year=year_label(self.start.year), source=streams[rows[0]].key.label)
        spelling = effect.ratio_units[1] if isinstance(effect, Shift) and effect.unit == PER_CENT else effect.unit
        unit = next((each for each in measured if _fits(spelling, each)), measured[0]).unit
        kept = [row for row in rows if streams[row].unit == unit]
        if left_out := [each.key.label for each in streams.values() if each.unit != unit and each.tonnes]:
            notes.append(_LEFT_OUT.format(sources=COMMA.join(left_out)))
        if implied := [streams[row].key.label for row in kept if streams[row].implied]:
            notes.append(_IMPLIED.format(sources=COMMA.join(implied)))
        return kept

    def _arrivals(self, shift: Shift, rows: list[int]) -> Array:
        """The county's own entries of the source receive it by their size, so their own factors count."""
        receiving = self._receiving(shift.to)
        if not receiving:
            self.start.new_stream(shift.to)  # which refuses a source that cannot be calculated
            receiving = [self._new_rows[shift.to]]
        to_unit, from_unit = shift.ratio_units
        ratio = shift.ratio * _units_in_one(to_unit, self.streams[receiving[0]])
        if rows:
            ratio /= _units_in_one(from_unit, self.streams[rows[0]])
        arrivals = np.zeros(len(self.streams))
        arrivals[receiving] = ratio * _shares_of(self.baseline[receiving, 0])
        return arrivals


def _shares_of(activity: Array) -> Array:
    """Each row's share of its column. Rows that all have nothing share alike."""
    whole = activity.sum(axis=0)
    return np.where(whole > 0, activity / np.where(whole > 0, whole, 1), 1 / len(activity))


def _fits(spelling: str, stream: Stream) -> bool:
    own = parse_unit(stream.unit or "")
    return not spelling or parse_unit(spelling, gas=stream.unit == "m3").fits(own)


def _units_in_one(spelling: str, stream: Stream) -> float:
    """How many of the entry's own unit make one of that spelling. A blank one is its own."""
    if not spelling:
        return 1.0
    own, given = parse_unit(stream.unit or ""), parse_unit(spelling, gas=stream.unit == "m3")
    if not given.fits(own):
        raise Refusal(_WRONG_UNIT, source=stream.key.label, wanted=own.label, given=given.label)
    return float(given.convert(Decimal(1), own))


def _line(first: int, last: int, years: range) -> Array:
    """One step in the first year, and the whole in the last."""
    steps: Array = (np.array(years) - first + 1) / (last - first + 1)
    return np.clip(steps, 0.0, 1.0)


def _reached(effect: Stated, first: int, last: int, years: range) -> Array:
    """Its tonnes in each year: what was achieved, and straight lines from there to its size in its last year.

    So a result that is as planned moves nothing. One of its last year or later is final.
    """
    points = dict(sorted(effect.achieved))
    before = [tonnes for year, tonnes in points.items() if year < first]
    if not any(year >= last for year in points):
        points[last] = max([effect.size, *list(points.values())[-1:]])
    elif last not in points:
        points[last] = next(tonnes for year, tonnes in points.items() if year > last)
    points.setdefault(first - 1, before[-1] if before else 0)
    known = sorted(points)
    reached: Array = np.interp(years, known, [points[year] for year in known])
    return reached


def size_by_year(measure: Measure, years: range) -> Array:
    """What it adds to the start year, in its own unit. What it had done by then is in the inventory already."""
    start, effect = years[0], measure.effect
    first, last = measure.span(start)
    if isinstance(effect, Stated):
        # A later result says nothing of what the start year's inventory holds.
        so_far = tuple(each for each in effect.achieved if each[0] <= start)
        held = float(_reached(replace(effect, achieved=so_far), first, last, years)[0])
        known = tuple((dict(effect.achieved) | ({start: held} if first <= start else {})).items())
        later = replace(effect, achieved=known) if len(so_far) < len(effect.achieved) else effect
        return np.maximum(_reached(later, first, last, years) - held, 0)
    size = effect.size * _line(first, last, years)
    done = float(size[0])
    if measure.unit != PER_CENT:
        return size - done
    # A share is one of what the start year still has, so that 100% ends at nothing.
    return (size - done) * 100 / (100 - done) if done < 100 else size * 0
