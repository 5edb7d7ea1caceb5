"""Writing the frozen copy of a draft."""

import hashlib
import json
from collections.abc import Iterable
from typing import Any

from inventory.checks.findings import Finding
from inventory.compilation import Compilation, SubmittedCompilation, approved_years
from inventory.models import Submission
from inventory.narrative.pictures import pictures_in
from inventory.review.authorship import authors_of
from inventory.review.verification import faults_of as faults_of
from inventory.submissions.format_2 import write_year

FORMAT = 3

editors_of = authors_of


def _base_of(compilation: Compilation, together: Submission | None) -> dict[str, Any]:
    """The base year's approved version, or the one submitted with this year. Never its draft."""
    year = compilation.base_year
    absent = {"year": year, **dict.fromkeys(("gwp", "result", "inputs", "ranges", "submission"))}
    if year == compilation.year:
        return absent
    if not (version := together or approved_years(compilation.inventory.county).get(year)):
        return absent | {"unapproved": compilation.base is not None and compilation.base.total is not None}
    base = SubmittedCompilation(version)
    return write_year(base.inputs, base.figures, base.ranges) | {"submission": version.number, "sha256": version.sha256}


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


def freeze(
    compilation: Compilation, together: Submission | None = None, findings: Iterable[Finding] | None = None
) -> tuple[str, str]:
    """The content and its hash, from a draft that is current.

    `together` is the base year's submission, where both go to one decision. `findings` replace the draft's own.
    """
    inventory, calculation = compilation.inventory, compilation.calculation
    assert calculation
    evidence = inventory.evidence.filter(removed=False).order_by("pk")
    content = write_year(compilation.inputs, compilation.figures, compilation.ranges) | {
        "format": FORMAT,
        "county": inventory.county_id,
        "correction": inventory.correction,
        "engine": calculation.engine,
        "base": _base_of(compilation, together),
        "findings": [finding.to_json() for finding in (compilation.findings if findings is None else findings)],
        "evidence": [
            {"id": each.pk, "key": each.key, "filename": each.filename, "sha256": each.sha256} for each in evidence
        ],
        "plan": compilation.plan._asdict(),
        **_text_of(compilation),
        "profile": {code: indicator.to_json() for code, indicator in compilation.profile.items()},
        "history": compilation.history,
        "threshold": compilation.threshold,
        "yardsticks": compilation.scale.estimates,
        "editors": authors_of(compilation),
    }
    text = json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return text, hashlib.sha256(text.encode()).hexdigest()
