"""One module a rule. A draft's findings are derived from its lines whenever they are read, so none is stale."""

from collections.abc import Iterable
from types import ModuleType

from inventory.review.checks import (
    base_year,
    base_year_unapproved,
    biogenic,
    double_count,
    duplicate,
    estimate_overlap,
    gwp_mismatch,
    history_ends,
    impossible,
    jump,
    missing_factor,
    missing_months,
    missing_source,
    missing_term,
    outlying_factor,
    outlying_total,
)
from inventory.review.findings import ERROR, Finding, Subject

ENTRY_RULES = (
    missing_factor,
    missing_term,
    impossible,
    double_count,
    missing_months,
    missing_source,
    history_ends,
    jump,
    duplicate,
    outlying_factor,
    biogenic,
    estimate_overlap,
)
"""Those that can concern a single entry."""
RULES = (*ENTRY_RULES, outlying_total, gwp_mismatch, base_year, base_year_unapproved)


def run_checks(subject: Subject, rules: Iterable[ModuleType] = RULES) -> list[Finding]:
    """Errors first."""
    findings = (finding for rule in rules for finding in rule.check(subject))
    return sorted(findings, key=lambda finding: finding.severity != ERROR)
