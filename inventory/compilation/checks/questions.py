"""From every finding of the rules to the few that an officer must answer."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from math import fsum, inf

from basics.quantities.numbers import fixed
from basics.quantities.text import Text
from inventory.compilation.checks.findings import ERROR, NOTE, RECONCILING, WARNING, Finding

LARGEST_NOTE = 0.005
"""A warning about less than this share of the total needs no answer."""
_SEVERITIES = (ERROR, WARNING, NOTE)
_OTHERS = Text(
    "同一排放源另有 {count} 個項目也有此情形，合計涉及 {tonnes} 公噸。",
    "Other entries of this source with such a finding: {count}. Together they concern {tonnes} t.",
)


def ranked(findings: Iterable[Finding]) -> list[Finding]:
    """Errors, warnings and notes, each with the most tonnes at stake first."""
    return sorted(findings, key=lambda each: (_SEVERITIES.index(each.severity), -(each.stake or 0)))


def as_note_if_small(finding: Finding, total: float) -> Finding:
    """Makes a note of a warning about few tonnes. One about the whole year stays a warning."""
    stake = inf if finding.stake is None or not finding.key else finding.stake
    return replace(finding, severity=NOTE) if finding.severity == WARNING and stake < LARGEST_NOTE * total else finding


def questions_of(findings: list[Finding], total: float, threshold: float) -> list[Finding]:
    """Joins the warnings of one kind in one source, and makes notes of the small and of the repeated ones.

    While the notes together pass `threshold` per cent of the total, the largest of them stays a warning.
    """
    alone, groups = [], defaultdict(list)
    for finding in findings:
        if finding.severity == WARNING and finding.key:
            groups[finding.rule, finding.concerns].append(finding)
        else:
            alone.append(finding)
    questions: dict[str, Finding] = {}
    for joined in sorted(map(_joined, groups.values()), key=_bluntness):
        if questions.setdefault(joined.question, joined) is not joined:
            alone.append(replace(joined, severity=NOTE))
    graded, noted = [], 0.0
    for warning in sorted(questions.values(), key=lambda each: each.stake or 0):
        note = as_note_if_small(warning, total)
        noted += (note.stake or 0) if note.severity == NOTE else 0
        graded.append(note if noted <= threshold / 100 * total else warning)
    return ranked([*alone, *graded])


def _bluntness(finding: Finding) -> int:
    return RECONCILING.index(finding.rule) if finding.rule in RECONCILING else 0


def _joined(group: list[Finding]) -> Finding:
    """One finding for all: that with the most tonnes. The group comes ranked."""
    lead, *rest = group
    if not rest:
        return lead
    stakes = {each.key: each.stake or 0 for each in reversed(group)}  # two findings on a line doubt the same tonnes
    stake, cause = fsum(stakes.values()), lead.cause
    if len(stakes) > 1:
        cause = Text("", " ").join([cause, _OTHERS.format(count=len(stakes) - 1, tonnes=fixed(stake, 0))])
    others, topics = tuple(each.message for each in rest), tuple(each.topic for each in rest)
    return replace(lead, cause=cause, stake=stake, others=others, other_topics=topics)
