"""One module a rule. A draft's findings are derived from its lines whenever they are read, so none is stale."""

from collections.abc import Iterable
from types import ModuleType

from inventory.compilation.checks.findings import ERROR, Finding, Subject
from inventory.compilation.checks.rules import (
    base_year,
    base_year_in_doubt,
    base_year_unapproved,
    biogenic,
    double_count,
    dropped_source,
    duplicate,
    estimate_overlap,
    far_from_estimate,
    gwp_mismatch,
    history_differs,
    history_ends,
    history_short,
    implausible,
    impossible,
    jump,
    missing_crop,
    missing_factor,
    missing_months,
    missing_source,
    missing_term,
    outlying_factor,
    outlying_total,
    overlap,
    partial,
    population,
    text,
    threshold,
    unusual_value,
)

ENTRY_RULES = (
    missing_factor,
    missing_term,
    impossible,
    double_count,
    missing_months,
    missing_source,
    missing_crop,
    history_differs,
    history_ends,
    history_short,
    jump,
    duplicate,
    outlying_factor,
    biogenic,
    estimate_overlap,
    implausible,
    far_from_estimate,
    unusual_value,
    overlap,
    population,
)
"""Those that can concern a single entry."""
RULES = (
    *ENTRY_RULES,
    partial,
    threshold,
    dropped_source,
    text,
    outlying_total,
    gwp_mismatch,
    base_year,
    base_year_unapproved,
    base_year_in_doubt,
)


def run_checks(subject: Subject, rules: Iterable[ModuleType] = RULES) -> list[Finding]:
    """Runs the rules and ranks their findings. Errors first, and within each severity the most tonnes at stake."""
    findings = (finding for rule in rules for finding in rule.check(subject))
    return sorted(findings, key=lambda finding: (finding.severity != ERROR, -_at_stake(subject, finding)))


def _at_stake(subject: Subject, finding: Finding) -> float:
    """What its rule says, or else its line's tonnes, or else the estimate of its source."""
    if finding.stake is not None:
        return finding.stake
    line = subject.figures.lines.get(finding.key) if finding.key else None
    if line and (tonnes := subject.figures.co2e(line)) is not None:
        return abs(tonnes)
    return abs(subject.gauge.estimate([finding.key.source if finding.key else finding.source]))
