"""One module a rule. A draft's findings are derived from its lines whenever they are read, so none is stale."""

from collections.abc import Iterable
from dataclasses import replace
from types import ModuleType

from inventory.compilation.checks.findings import Finding, Subject
from inventory.compilation.checks.questions import ranked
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
from inventory.compilation.checks.statistics import agreeing_lines
from inventory.core.methods.other import STATISTIC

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


_SETTLED_BY_AGREEING = ("jump", duplicate.RULE, unusual_value.RULE)
"""These doubt a figure's typing, which is not in doubt where it equals the published one."""


def run_checks(subject: Subject, rules: Iterable[ModuleType] = RULES) -> list[Finding]:
    """Runs the rules, and ranks their findings."""
    agreeing = agreeing_lines(subject.gauge)
    return ranked(
        replace(finding, stake=_at_stake(subject, finding))
        for rule in rules
        for finding in rule.check(subject)
        if not (finding.rule in _SETTLED_BY_AGREEING and finding.key in agreeing)
    )


def _at_stake(subject: Subject, finding: Finding) -> float | None:
    """What its rule says, or else its line's tonnes, or what its source lacks of the estimate if that is more."""
    source, gauge = finding.key.source if finding.key else finding.source, subject.gauge
    if finding.stake is not None or source in ("", STATISTIC):
        return finding.stake
    own = abs(subject.figures.co2e_of(finding.key) or 0) if finding.key else 0
    return max(own, gauge.lacking(source))
