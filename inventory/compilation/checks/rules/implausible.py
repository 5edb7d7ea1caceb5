"""A source exceeds the whole nation's, or the total is over ten times the estimate. No answer can excuse that."""

from collections.abc import Iterator

from basics.quantities.numbers import fixed
from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.against_estimate import Gauge, Part, sources_in
from inventory.compilation.checks.findings import ERROR, Finding, Subject
from inventory.compilation.checks.slips import likely_slip
from inventory.core.methods.catalog import SOURCES

RULE = "implausible"
MOST_TIMES_THE_ESTIMATE = 10
_WASTE = "waste"

_ABOVE_NATION = Text(
    "{what}為 {tonnes} 公噸，超過全國 22 縣市推估值的合計 {nation} 公噸；本縣市的推估值只有 {own} 公噸。{slip}",
    "{what}: {tonnes} t, more than the {nation} t estimated for the whole nation. The county's estimate is {own} t.{slip}",
)
_ABOVE_NATIONS_GROUP = Text(
    "{what}為 {tonnes} 公噸，超過所屬類別全國 22 縣市推估值的合計 {nation} 公噸。{slip}",
    "{what}: {tonnes} t, more than the {nation} t estimated for its group in the whole nation.{slip}",
)
_TOTAL = Text(
    "總量 {tonnes} 公噸，超過 {year} 推估值 {estimate} 公噸的十倍。請先檢查最大的項目「{largest}」的單位與位數。",
    "The total, {tonnes} t, is over ten times the estimate of {estimate} t for {year}. Check the unit and the digits of its largest line, “{largest}”.",
)


def check(subject: Subject) -> Iterator[Finding]:
    gauge = subject.gauge
    for part in gauge.parts:
        yield from _above_nation(gauge, part)
    total = gauge.figures.total or 0
    if gauge.total and total > MOST_TIMES_THE_ESTIMATE * gauge.total:
        cause = _TOTAL.format(
            tonnes=fixed(total, 0),
            estimate=fixed(gauge.total, 0),
            year=year_label(gauge.year_of(gauge.yardsticks)),
            largest=gauge.largest(line for line, _ in gauge.figures.by_line()).label,
        )
        yield Finding(RULE, ERROR, cause, stake=total - gauge.total)


def _above_nation(gauge: Gauge, part: Part) -> Iterator[Finding]:
    estimate = gauge.estimate(part.sources)
    if abs(part.tonnes) <= abs(estimate):
        return  # without working out the other counties
    # A waste source's methods differ several times over, so a large county's right figure can pass the nation's estimate.
    waste = SOURCES[part.sources[0]].place == _WASTE
    sources = sources_in(_WASTE) if waste else (*part.sources, *part.may_include)
    if gauge.below_nation(part.tonnes, sources):
        return
    nation = gauge.national(sources)
    if nation and abs(part.tonnes) > abs(nation):
        cause = (_ABOVE_NATIONS_GROUP if waste or part.of_group else _ABOVE_NATION).format(
            what=part.label,
            tonnes=fixed(part.tonnes, 0),
            nation=fixed(nation, 0),
            own=fixed(estimate, 0),
            slip=likely_slip(part.tonnes, 0 if part.of_group else estimate),
        )
        yield Finding(RULE, ERROR, cause, gauge.largest(part.lines), stake=abs(part.tonnes - estimate))
