"""The base year's approved figures are withdrawn, or marked as under correction."""

from collections.abc import Iterator

from basics.quantities.text import Text
from basics.quantities.years import year_label
from inventory.compilation.checks.findings import WARNING, Finding, Subject

RULE = "base-year-in-doubt"
_CORRECTING = Text(
    "基準年 {year} 已標示為更正中（{reason}），本年度的報告仍會刊出其核定數字並與之比較。請先更正基準年。",
    "The base year, {year}, is under correction ({reason}). This year's report would still print its approved figures "
    "and compare with them. Correct the base year first.",
)
_WITHDRAWN = Text(
    "基準年 {year} 已撤下（{reason}），本年度的報告不會刊出其數字，也不與之比較。請先更正基準年。",
    "The base year, {year}, is withdrawn ({reason}). This year's report will neither print its figures "
    "nor compare with them. Correct the base year first.",
)


def check(subject: Subject) -> Iterator[Finding]:
    if (base := subject.base_version) and base.publication:
        cause = _WITHDRAWN if base.unpublished else _CORRECTING
        yield Finding(RULE, WARNING, cause.format(year=year_label(subject.base_year), reason=base.publication_reason))
