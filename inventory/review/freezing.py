"""Writing the frozen copy of a draft."""

import hashlib
import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from inventory.compilation import Compilation, DraftCompilation, SubmittedCompilation
from inventory.compilation.checks.findings import Finding
from inventory.compilation.narrative.pictures import pictures_in
from inventory.core.engine.coverage import Coverage
from inventory.core.submissions.format_2 import write_year
from inventory.models import Submission
from inventory.records.summaries import of_submissions
from inventory.review.authorship import authors_of

FORMAT = 3


class Companion(NamedTuple):
    """Another year that goes to the same decision."""

    year: int
    number: int
    """Of its submission."""
    coverage: Coverage


def _base_of(compilation: DraftCompilation) -> dict[str, Any]:
    """Names the base year's approved version. Never its draft, nor a version that is withdrawn."""
    year = compilation.base_year
    absent = {"year": year, **dict.fromkeys(("gwp", "result", "inputs", "ranges", "submission"))}
    if year == compilation.year:
        return absent
    if not (version := compilation.approved.get(year)):
        return absent | {"unapproved": compilation.base is not None and compilation.base.total is not None}
    if version.unpublished:
        return absent | {"withdrawn": True}
    return absent | {"submission": version.number, "sha256": version.sha256}


def _copy_of(version: Submission) -> dict[str, Any]:
    base = SubmittedCompilation(version)
    about = {"submission": version.number, "sha256": version.sha256, "coverage": base.coverage.to_json()}
    return write_year(base.inputs, base.figures, base.ranges) | about


def _coverage_of(compilation: DraftCompilation, companions: Sequence[Companion]) -> dict[str, Any]:
    """Its coverage, with whether it compares with each version that it can show."""
    approved = of_submissions(each.pk for each in compilation.approved.values())
    others = [each.coverage for each in approved.values()] + [each.coverage for each in companions]
    verdicts = {each.identity: compilation.coverage.compares_with(each) for each in others if each}
    return compilation.coverage.to_json() | {"verdicts": verdicts}


def _text_of(compilation: Compilation) -> dict[str, Any]:
    """The officers' text, the sections of it that have marks, the cover, and the hash of each picture in them."""
    letterhead, written = compilation.letterhead, compilation.written
    pictures = pictures_in(compilation.inventory.county_id, compilation.marked_texts, letterhead.logo)
    return {
        "passages": compilation.passages,
        "marked": sorted([code, name] for code in written for name, each in written[code].items() if each.marked),
        "letterhead": letterhead._asdict(),
        "pictures": list(pictures.values("number", "filename", "sha256")),
    }


def content_of(compilation: DraftCompilation) -> dict[str, Any]:
    """All that submitting would freeze of a calculated draft, read once. `freeze` writes it out."""
    inventory, calculation = compilation.inventory, compilation.calculation
    assert calculation
    evidence = inventory.evidence.filter(removed=False).order_by("pk")
    return write_year(compilation.inputs, compilation.figures, compilation.ranges) | {
        "format": FORMAT,
        "county": inventory.county_id,
        "correction": inventory.correction,
        "engine": calculation.engine,
        "base": _base_of(compilation),
        "findings": compilation.findings,
        "reconciliation": [row.to_json() for row in compilation.reconciliation],
        "evidence": [
            {"id": each.pk, "key": each.key, "filename": each.filename, "sha256": each.sha256} for each in evidence
        ],
        "plan": compilation.plan._asdict(),
        **_text_of(compilation),
        "profile": {code: indicator.to_json() for code, indicator in compilation.profile.items()},
        "coverage": compilation.coverage.to_json(),
        "history": compilation.history,
        "threshold": compilation.threshold,
        "yardsticks": compilation.scale.estimates,
    }


def freeze(
    compilation: DraftCompilation,
    content: dict[str, Any],
    findings: list[Finding],
    companions: Sequence[Companion],
    base: Submission | None,
) -> tuple[str, str]:
    """The text of the content, with its coverage, its authors and a copy of its base year, and that text's hash.

    `findings` replace the draft's own. The earlier `companions` join its trend, and `base` is the base year's
    submission where that is one of them.
    """
    content = content | {"findings": [each.to_json() for each in findings], "editors": authors_of(compilation)}
    content["coverage"] = _coverage_of(compilation, companions)
    earlier = {each.year: each.number for each in companions if each.year < compilation.year}
    content["history"] = sorted((dict(content["history"]) | earlier).items())
    if version := base or (content["base"]["submission"] and compilation.approved[compilation.base_year]):
        content["base"] = _copy_of(version)
    text = json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return text, hashlib.sha256(text.encode()).hexdigest()
