"""Fuel or output is entered beside facilities' reported emissions, and their sum is far above the estimate."""

from collections.abc import Iterator

from basics.quantities.numbers import fixed
from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject
from inventory.core.methods.hosts import INDUSTRY
from inventory.core.methods.reported import REPORTED

RULE = "overlap"
FAR_ABOVE = 1.3
"""Well under two, since counting every facility twice would at most double the sum."""
_PRODUCTION = "process.production"
_ESTIMATED_AS = {INDUSTRY: INDUSTRY, "fuel.power": "fuel.power", _PRODUCTION: INDUSTRY}
"""The sources that facilities report, and the source whose estimate holds each."""

_FUEL = Text(
    "燃料用量算得 {calculated} 公噸，另有事業申報的排放量 {reported} 公噸，合計遠高於 {year} 的推估值 {estimate} 公噸。申報量已含這些事業燒掉的燃料，請確認沒有重複計算。",
    "Fuel gives {calculated} t beside {reported} t that facilities reported, together far above the estimate of {estimate} t for {year}. Check that their own fuel is not counted again.",
)
_OUTPUT = Text(
    "產量算得 {calculated} 公噸，另有事業申報的製程排放 {reported} 公噸，連同工業燃料遠高於 {year} 的推估值 {estimate} 公噸。請檢查產量的單位，並確認沒有重複計算。",
    "Output gives {calculated} t beside {reported} t that facilities reported: with industrial fuel, far above the estimate of {estimate} t for {year}. Check its unit and any double count.",
)


def check(subject: Subject) -> Iterator[Finding]:
    gauge = subject.gauge
    for source, host in _ESTIMATED_AS.items():
        lines = gauge.lines.get(source, [])
        by_amount = [line for line in lines if line.method != REPORTED]
        own = [line for line in by_amount if not line.estimated]
        reported = gauge.tonnes(line for line in lines if line.method == REPORTED)
        if not (reported and gauge.matters(gauge.tonnes(own)) and host in gauge.yardsticks):
            continue
        year, estimate = gauge.yardsticks[host]
        together = gauge.tonnes(line for code in {source, host} for line in gauge.lines.get(code, ()))
        if together > FAR_ABOVE * estimate:
            calculated = gauge.tonnes(by_amount)
            cause = (_OUTPUT if source == _PRODUCTION else _FUEL).format(
                calculated=fixed(calculated, 0),
                reported=fixed(reported, 0),
                estimate=fixed(estimate, 0),
                year=year_label(year),
            )
            # No more than the smaller of the two can have been counted twice.
            twice = min(calculated, reported, together - estimate)
            yield Finding(RULE, WARNING, cause, gauge.largest(own), stake=twice)
