"""What is impossible in a measure or a scenario, whatever the other measures do."""

import math

from basics.quantities.numbers import plain
from basics.quantities.text import Refusal, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import year_label
from inventory.core.engine.catalogue import TODAY
from inventory.core.projection.measure_sources import Ledger
from inventory.core.projection.measures import PER_CENT, Activity, Cut, Measure, Renewables, Shift, Stated
from inventory.core.projection.start import Start, is_electricity

STEEPEST_GROWTH = 50
"""Per cent a year, up or down. Our own limit, against a slipped decimal point."""


def check_growth(rate: float) -> None:
    if not abs(rate) <= STEEPEST_GROWTH:
        limits = Text(
            "年成長率須介於 −{most}% 與 {most}% 之間。", "A growth rate must be from −{most}% to {most}% a year."
        )
        raise Refusal(limits, most=STEEPEST_GROWTH)


def check_measure(measure: Measure, start: Start | None = None) -> None:
    """Raises a `Refusal` that says what cannot be. With `start`, it must also fit what that year has."""
    _check_years(measure)
    _check_size(measure)
    effect = measure.effect
    if isinstance(effect, Stated):
        return
    if not effect.sources:
        raise Refusal(Text("請選擇措施適用的排放源。", "Choose the source that the measure acts on."))
    for activity in effect.sources:
        _check_known(activity)
    if isinstance(effect, Renewables) and not all(is_electricity(each.source) for each in effect.sources):
        raise Refusal(Text("再生能源只能供應用電的排放源。", "Renewables can supply only a source of electricity."))
    if isinstance(effect, Shift):
        _check_destination(effect)
    if start:
        _check_against(measure, start)


def _check_years(measure: Measure) -> None:
    first, last = measure.first_year, measure.last_year
    if first and last and last < first:
        backwards = Text("結束年 {last} 早於起始年 {first}。", "The last year, {last}, is before the first, {first}.")
        raise Refusal(backwards, first=year_label(first), last=year_label(last))


def _check_size(measure: Measure) -> None:
    size = measure.effect.size
    if not math.isfinite(size) or size < 0:
        raise Refusal(Text("措施的規模不可小於 0。", "A measure's size cannot be below 0."))
    if measure.unit == PER_CENT and size > 100:
        too_much = Text(
            "{size}% 超過現有數量，比例最多為 100%。", "{size}% is more than there is. A share is at most 100%."
        )
        raise Refusal(too_much, size=plain(size))


def _check_known(activity: Activity) -> None:
    if not TODAY.declares(activity.source, activity.item):
        raise Refusal(Text("沒有「{source}」這個排放源。", "There is no source “{source}”."), source=activity.label)


def _check_destination(shift: Shift) -> None:
    _check_known(shift.to)
    if not math.isfinite(shift.ratio) or shift.ratio < 0:
        raise Refusal(Text("替代比例不可小於 0。", "The ratio cannot be below 0."))
    if TODAY.source(shift.to.source).items and not shift.to.item:
        which = Text("請選擇要轉移到「{source}」的哪一個項目。", "Choose the item of “{source}” to shift to.")
        raise Refusal(which, source=shift.to.label)
    if all(shift.to.covers(each.key) for each in shift.sources):
        raise Refusal(Text("不能轉移到同一個排放源。", "Activity cannot be shifted to the source that it comes from."))


def _check_against(measure: Measure, start: Start) -> None:
    ledger = Ledger(start, [measure], {})
    tie = ledger.tie(measure)
    effect = measure.effect
    if not isinstance(effect, Cut | Shift) or effect.unit == PER_CENT or not len(tie.rows):
        return
    there, wanted = ledger.baseline[tie.rows, 0].sum(), tie.amount[:, -1].sum()
    if wanted > there and not math.isclose(wanted, there):
        more = Text(
            "{size} {unit}超過現有數量：{year}只有 {there} {unit}。",
            "{size} {unit} is more than there is: {year} has {there} {unit}.",
        )
        raise Refusal(
            more,
            size=plain(effect.size),
            unit=parse_unit(effect.unit).label,
            year=year_label(start.year),
            there=plain(float(f"{there / tie.units_in_one:.6g}")),
        )
