"""The approved base year would move by more than the county's threshold, so it is due for recalculation."""

from collections.abc import Iterator

from basics.quantities.numbers import percent, plain
from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Drift, Finding, Subject

RULE = "base-year"


def cause_of(drift: Drift) -> Text:
    return Text(
        "基準年 {year} 若以現行係數與數據重算，總量將變動 {change}，超過 {threshold}% 的門檻，須重新計算並送審。",
        "Calculated today, the base year {year} would move by {change}, past the threshold of {threshold}%. It is due for recalculation and approval.",
    ).format(year=year_label(drift.year), change=percent(drift.change, signed=True), threshold=plain(drift.threshold))


def check(subject: Subject) -> Iterator[Finding]:
    if subject.year != subject.base_year and subject.drift and subject.drift.due:
        yield Finding(RULE, WARNING, cause_of(subject.drift))
