"""The frozen copy of an inventory, and checking that one is still what it was."""

import hashlib
import json
import math
from collections.abc import Iterator
from typing import Any

from factors.text import Text
from inventory.compilation import Compilation
from inventory.engine.calculate import calculate
from inventory.engine.lines import Line
from inventory.models import Change, Evidence, Inventory, ReportFile, SourceFile, Submission
from inventory.models.files import KeptFile
from inventory.store import read_entries

FORMAT = 1


def editors_of(compilation: Compilation) -> list[int]:
    """Everyone who has shaped the figures: through its entries, or through the county's factors that it uses."""
    inventory = compilation.inventory
    shaping = (
        Change.Kind.ENTRY,
        Change.Kind.EVIDENCE,
        Change.Kind.INVENTORY,
        Change.Kind.ANSWER,
        Change.Kind.REPORT,
        Change.Kind.RANGE,
    )
    own = Change.objects.filter(county=inventory.county_id)
    factors = own.filter(
        kind=Change.Kind.FACTOR, name__in=inventory.factor_uses.filter(factor__county=inventory.county_id).values("key")
    )
    changes = own.filter(year=inventory.year, kind__in=shaping) | factors | own.filter(kind=Change.Kind.PLAN)
    return sorted(filter(None, changes.values_list("operation__actor", flat=True).distinct()))


def freeze(compilation: Compilation) -> tuple[str, str]:
    """The content and its hash, from a compilation that is current."""
    inventory, calculation = compilation.inventory, compilation.calculation
    assert calculation
    base = compilation.of_year(compilation.base_year)
    other = base if base is not compilation else None
    evidence = inventory.evidence.filter(removed=False).order_by("pk")
    content = {
        "format": FORMAT,
        "county": inventory.county_id,
        "year": inventory.year,
        "gwp": inventory.gwp,
        "correction": inventory.correction,
        "engine": calculation.engine,
        "inputs": calculation.inputs,
        "result": calculation.result,
        "base": {
            "year": compilation.base_year,
            "gwp": other and other.figures.own_gwp,
            "result": other and other.result,
            "inputs": other and other.inputs.to_json(),
            "ranges": other and sorted(other.ranges.items()),
            "submission": other and other.submission and other.submission.number,
        },
        "findings": [finding.to_json() for finding in compilation.findings],
        "evidence": [
            {"id": each.pk, "key": each.key, "filename": each.filename, "sha256": each.sha256} for each in evidence
        ],
        "ranges": sorted(compilation.ranges.items()),
        "plan": compilation.plan._asdict(),
        "passages": compilation.passages,
        "history": compilation.history,
        "threshold": compilation.threshold,
        "editors": editors_of(compilation),
    }
    text = json.dumps(content, ensure_ascii=False, sort_keys=True, separators=(",", ":"), allow_nan=False)
    return text, hashlib.sha256(text.encode()).hexdigest()


def _same(stored: Line | None, again: Line | None) -> bool:
    old, new = ((line and line.emissions) or () for line in (stored, again))
    return len(old) == len(new) and all(
        a._replace(tonnes=0) == b._replace(tonnes=0) and math.isclose(a.tonnes, b.tonnes, rel_tol=1e-12, abs_tol=1e-12)
        for a, b in zip(old, new, strict=True)
    )


def _intact(file: KeptFile | None, sha256: str) -> bool:
    try:
        return file is not None and hashlib.sha256(file.read()).hexdigest() == sha256
    except OSError:
        return False


def faults_of(submission: Submission) -> Iterator[Text]:
    """Nothing, for a submission that is as it was frozen and that today's formulas reproduce."""
    inventory: Inventory = submission.inventory
    trail = Change.objects.filter(kind=Change.Kind.SUBMISSION, county=inventory.county_id, year=inventory.year)
    recorded: set[Any] = set(trail.filter(after__number=submission.number).values_list("after__sha256", flat=True))
    if hashlib.sha256(submission.content.encode()).hexdigest() != submission.sha256:
        yield Text("內容與雜湊值不符。", "Its content does not match its hash.")
        return
    if recorded != {submission.sha256}:
        yield Text("雜湊值與稽核紀錄不符。", "Its hash is not the one in the audit trail.")
    compilation = Compilation(inventory, submission=submission)
    again = {line.key: line for line in calculate(compilation.inputs).lines}
    for key in dict.fromkeys([*compilation.figures.lines, *again]):
        if not _same(compilation.figures.lines.get(key), again.get(key)):
            yield Text("{entry}重算的結果不同。", "{entry} gives another result when recalculated.").format(
                entry=key.label
            )
    if inventory.submission_id == submission.pk and dict(read_entries(inventory)) != compilation.inputs.entries:
        yield Text("目前的填報內容與凍結的版本不同。", "The inventory's entries differ from the frozen ones.")
    altered = Text("檔案 {name} 遺失或遭更動。", "The file {name} is missing or altered.")
    for each in submission.frozen["evidence"]:
        if not _intact(Evidence.objects.filter(pk=each["id"]).first(), each["sha256"]):
            yield altered.format(name=each["filename"])
    ids = {value.origin.file_id for entry in compilation.inputs.entries.values() for value in entry.values.values()}
    reports = submission.report_files.filter(state=ReportFile.State.READY)
    kept: list[KeptFile] = [*SourceFile.objects.filter(pk__in=filter(None, ids)), *reports]
    for file in kept:
        if not _intact(file, file.sha256):
            yield altered.format(name=file.filename)
