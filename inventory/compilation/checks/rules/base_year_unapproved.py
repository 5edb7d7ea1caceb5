"""No version of the base year is approved, so a report of this year alone cannot be compared with it."""

from collections.abc import Iterator

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject

RULE = "base-year-unapproved"


def check(subject: Subject) -> Iterator[Finding]:
    if subject.base_unapproved:
        cause = Text(
            "基準年 {year} 尚未核定。若只送審本年度，報告不會與基準年比較。",
            "The base year, {year}, is not approved. If this year is submitted alone, its report is not compared with it.",
        )
        yield Finding(RULE, WARNING, cause.format(year=year_label(subject.base_year)))
