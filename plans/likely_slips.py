"""Targets and yearly figures that can be stored, but are probably slips."""

from basics.quantities.numbers import percent, plain
from basics.quantities.text import Refusal, Text
from basics.quantities.years import year_label
from inventory.core.engine.decay import HORIZON
from inventory.models import MeasureYear, Target
from inventory.records.estimates import due_year, estimate_of

MONEY_TIMES, INDICATOR_TIMES = 10, 100
"""Our own limits. Dollars typed for thousands of dollars are a thousand times too much."""

_OVER_BUDGET = Text(
    "執行數 {figure} 千元是預算數 {other} 千元的 {times} 倍。請確認單位是千元，不是元。",
    "Spending of {figure} is {times} times the budget of {other}. Check that it is in thousands of dollars.",
)
_UNDER_BUDGET = Text(
    "預算數 {figure} 千元是執行數 {other} 千元的 {times} 倍。請確認兩者的單位都是千元。",
    "The budget of {figure} is {times} times the spending of {other}. Check that both are in thousands of dollars.",
)
_OVER_FUNDS = Text(
    "本年度的經費 {figure} 千元是全程經費 {other} 千元的 {times} 倍。請確認單位是千元，不是元。",
    "The year's {figure} is {times} times the funds for all years, {other}. Check that it is in thousands of dollars.",
)
_OVER_TARGET = Text(
    "實際值 {figure} 是目標值 {other} 的 {times} 倍。請確認兩者的單位相同。",
    "The result, {figure}, is {times} times the target, {other}. Check that they are in the same unit.",
)
_OVER_EXPECTED = Text(
    "實際減量 {figure} 公噸是預期年減量 {other} 公噸的 {times} 倍。請確認單位是公噸。",
    "The {figure} t achieved are {times} times the {other} t expected. Check that they are in tonnes.",
)
_OR_EXPECT_MORE = Text(
    "若確實如此，請先修改措施的預期年減量。", "If it is right, raise the measure's expected tonnes first."
)
_OF_THE_COUNTY = Text(
    "實際減量達全縣市一年排放量的 {share}。請確認單位是公噸，不是公斤。",
    "The tonnes achieved are {share} of what the whole county emits in a year. Check that they are tonnes, not kilograms.",
)
_FEW_TONNES, _MUCH_OF_THE_COUNTY = 5_000, 0.05
_A_FRACTION = Text(
    "{year}的目標只減量 {typed}%。若您的意思是 {meant}%，請改填 {meant}。",
    "The target for {year} is a cut of only {typed}%. If you mean {meant}%, type {meant}.",
)
_TOO_EARLY = Text(
    "目標年 {year}不在基準年 {base}之後，因此這項目標不列入計算。",
    "{year} is not after the base year, {base}, so this target is not used.",
)
_TOO_LATE = Text(
    "推估只到 {last}，因此 {year}的目標不會與推估比較。",
    "The projection ends in {last}, so it is not held against the target for {year}.",
)
_BACKWARDS = Text(
    "{early}的目標（減量 {deep}%）比 {late}的目標（減量 {shallow}%）減得更多，等於容許排放回升。請確認年度與比例。",
    "The target for {early} ({deep}%) is deeper than that for {late} ({shallow}%), which lets emissions rise again. Check the years and the percentages.",
)


def _far_above(said: Text, figure: float | None, other: float | None, times: int) -> Text | None:
    if not (figure and other and other > 0 and figure >= times * other):
        return None
    return said.format(figure=plain(figure), other=plain(other), times=f"{figure / other:,.0f}")


def _county_total(row: MeasureYear, tonnes: float | None) -> float | None:
    """The county's latest estimate. A figure that is small for any county needs none to be held against."""
    county = row.measure.county_id
    return estimate_of(county, due_year(county) or row.year).total if (tonnes or 0) > _FEW_TONNES else None


def refuse_impossible_tonnes(row: MeasureYear, tonnes: float) -> None:
    """Achieved tonnes move the projection, so kilograms must not get in with only a warning."""
    if slip := _far_above(_OVER_EXPECTED, tonnes, row.measure.expected, INDICATOR_TIMES):
        raise Refusal(Text("", " ").join([slip, _OR_EXPECT_MORE]))
    if (total := _county_total(row, tonnes)) and tonnes > total:
        raise Refusal(_OF_THE_COUNTY, share=percent(tonnes / total))


def doubts_of_year(row: MeasureYear) -> list[Text]:
    """Names the figures of a measure's year that seem to be in another unit."""
    funds = (row.measure.central_budget or 0) + (row.measure.county_budget or 0)
    money = (
        _far_above(_OVER_BUDGET, row.spending, row.budget, MONEY_TIMES)
        or _far_above(_OVER_FUNDS, max(row.budget or 0, row.spending or 0), funds, MONEY_TIMES)
        or _far_above(_UNDER_BUDGET, row.budget, row.spending, INDICATOR_TIMES)
    )
    indicator = _far_above(_OVER_TARGET, row.result, row.target, INDICATOR_TIMES)
    tonnes = _far_above(_OVER_EXPECTED, row.achieved, row.measure.expected, MONEY_TIMES)
    total = None if row.measure.expected else _county_total(row, row.achieved)
    if total and row.achieved and row.achieved > _MUCH_OF_THE_COUNTY * total:
        tonnes = _OF_THE_COUNTY.format(share=percent(row.achieved / total))
    about = Text("「{name}」{year}：{doubt}", "“{name}”, {year}: {doubt}")
    return [
        about.format(name=row.measure.name, year=year_label(row.year), doubt=doubt)
        for doubt in (money, indicator, tonnes)
        if doubt
    ]


def doubts_of_target(target: Target, base_year: int | None) -> list[Text]:
    """Holds a stored target against the base year and the county's other targets."""
    found, year = [], year_label(target.year)
    if 0 < target.reduction <= 1:
        found.append(_A_FRACTION.format(year=year, typed=plain(target.reduction), meant=plain(target.reduction * 100)))
    if base_year and target.year <= base_year:
        return [*found, _TOO_EARLY.format(year=year, base=year_label(base_year))]
    if target.year > HORIZON:
        found.append(_TOO_LATE.format(year=year, last=year_label(HORIZON)))
    for other in target.county.targets.filter(year__gt=base_year or 0):
        early, late = sorted((target, other), key=lambda each: each.year)
        if early.reduction > late.reduction:
            years = {"early": year_label(early.year), "late": year_label(late.year)}
            return [*found, _BACKWARDS.format(deep=plain(early.reduction), shallow=plain(late.reduction), **years)]
    return found
