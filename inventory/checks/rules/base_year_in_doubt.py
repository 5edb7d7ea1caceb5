"""The base year's approved figures are withdrawn or under correction, and this year's report would print them."""

from collections.abc import Iterator

from factors.text import Text
from factors.years import year_label
from inventory.checks.findings import WARNING, Finding, Subject

RULE = "base-year-in-doubt"
_CAUSE = Text(
    "基準年 {year} 已撤下或標示為更正中（{reason}），本年度的報告仍會刊出其核定數字並與之比較。請先更正基準年。",
    "The base year, {year}, is withdrawn or under correction ({reason}). This year's report would still print its approved figures "
    "and compare with them. Correct the base year first.",
)


def check(subject: Subject) -> Iterator[Finding]:
    base = subject.years.get(subject.base_year)
    if base and base.year != subject.year and base.publication:
        yield Finding(RULE, WARNING, _CAUSE.format(year=year_label(base.year), reason=base.publication_reason))
