"""One module a rule. Findings are derived from the lines whenever they are read."""

from inventory.review.checks import (
    double_count,
    gwp_mismatch,
    history_ends,
    impossible,
    missing_factor,
    missing_months,
    missing_source,
    missing_term,
)
from inventory.review.findings import ERROR, Finding, Subject

RULES = (
    missing_factor,
    missing_term,
    impossible,
    double_count,
    missing_months,
    missing_source,
    history_ends,
    gwp_mismatch,
)


def run_checks(subject: Subject) -> list[Finding]:
    """Errors first."""
    findings = (finding for rule in RULES for finding in rule.check(subject))
    return sorted(findings, key=lambda finding: finding.severity != ERROR)
