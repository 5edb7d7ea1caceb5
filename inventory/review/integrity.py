"""Two separate questions about a submission: is it intact, and do today's formulas give the same figures?"""

import hashlib
import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

from basics.quantities.numbers import TOTAL_PLACES, fixed
from basics.quantities.text import Text
from inventory.compilation import SubmittedCompilation
from inventory.core.engine.calculate import calculate, work_out
from inventory.core.engine.entries import OVERLAY_SLOT
from inventory.core.engine.figures import Figures
from inventory.core.engine.lines import Emissions
from inventory.core.estimate.overlay import Entries, as_stored
from inventory.models import Change, Evidence, ReportFile, SourceFile, Submission
from inventory.models.files import KeptFile
from inventory.records.entries import read_entries
from inventory.records.summaries import summary_text

_ALTERED = Text("檔案 {name} 遺失或遭更動。", "The file {name} is missing or altered.")


def _close(one: float | None, other: float | None) -> bool:
    if one is None or other is None:
        return one is other
    return math.isclose(one, other, rel_tol=1e-12, abs_tol=1e-12)


def _same(stored: Emissions | None, again: Emissions | None) -> bool:
    old, new = stored or (), again or ()
    return len(old) == len(new) and all(
        a._replace(tonnes=0) == b._replace(tonnes=0) and _close(a.tonnes, b.tonnes)
        for a, b in zip(old, new, strict=True)
    )


def _intact(file: KeptFile | None, sha256: str) -> bool:
    try:
        return file is not None and hashlib.sha256(file.read()).hexdigest() == sha256
    except OSError:
        return False


def _matches_its_hash(submission: Submission) -> bool:
    return hashlib.sha256(submission.content.encode()).hexdigest() == submission.sha256


def _summary_holds(submission: Submission) -> bool:
    """Whether each field of the stored summary is what the content gives. Releases differ in which they sum."""
    try:
        stored = json.loads(submission.summary or "{}")
    except ValueError:
        return False
    summed = json.loads(summary_text(submission.content))
    return isinstance(stored, dict) and all(summed.get(name, value) == value for name, value in stored.items())


def damage_of(submission: Submission) -> Iterator[Text]:
    """What has been changed or lost since it was frozen. Nothing, for a submission that is intact."""
    if not _matches_its_hash(submission):
        yield Text("內容與雜湊值不符。", "Its content does not match its hash.")
        return
    inventory, compilation = submission.inventory, SubmittedCompilation(submission)
    trail = Change.objects.filter(kind=Change.Kind.SUBMISSION, county=inventory.county_id, year=inventory.year)
    recorded: set[Any] = set(trail.filter(after__number=submission.number).values_list("after__sha256", flat=True))
    if recorded != {submission.sha256}:
        yield Text("雜湊值與稽核紀錄不符。", "Its hash is not the one in the audit trail.")
    if not _summary_holds(submission):
        yield Text("清單所用的摘要與送審內容不符。", "The summary that lists show is not that of its content.")
    inputs = compilation.inputs
    for key, line in compilation.figures.lines.items():
        for code, stored in line.results.items():
            if not _same(stored, work_out(inputs.entries[key], key.methods[code], inputs).emissions):
                unexplained = Text(
                    "{entry}依算式重算的結果與送審時不符。", "The working of {entry} does not give its frozen result."
                )
                yield unexplained.format(entry=key.label)
    if inventory.submission_id == submission.pk and not _were_frozen(read_entries(inventory), inputs.today.entries):
        yield Text("目前的填報內容與鎖定的版本不同。", "The inventory's entries differ from the frozen ones.")
    yield from _damaged_files(compilation)


def _were_frozen(stored: Entries, frozen: Entries) -> bool:
    """Whether the stored entries are those of which the frozen ones counted. An estimate may have been set aside."""
    left_out = [stored[key] for key in stored.keys() - frozen.keys()]
    same = all(stored.get(key) == as_stored(entry) for key, entry in frozen.items())
    return same and all(entry.estimated or entry.values.keys() == {OVERLAY_SLOT} for entry in left_out)


def _damaged_files(compilation: SubmittedCompilation) -> Iterator[Text]:
    for _key, each in compilation.evidence:
        if not _intact(Evidence.objects.filter(pk=each["id"]).first(), each["sha256"]):
            yield _ALTERED.format(name=each["filename"])
    pictures = compilation.inventory.county.pictures
    for each in compilation.frozen.get("pictures", ()):
        if not _intact(pictures.filter(number=each["number"]).first(), each["sha256"]):
            yield _ALTERED.format(name=each["filename"])
    ids = {value.origin.file_id for entry in compilation.inputs.entries.values() for value in entry.values.values()}
    reports = compilation.submission.report_files.filter(state=ReportFile.State.READY)
    kept: list[KeptFile] = [
        *SourceFile.objects.filter(pk__in=filter(None, ids)),
        *reports,
        *compilation.submission.statements.all(),
    ]
    yield from damaged_documents(kept)


def damaged_documents(files: Iterable[KeptFile]) -> Iterator[Text]:
    """Names each of these kept files that is missing or altered."""
    for file in files:
        if not _intact(file, file.sha256):
            yield _ALTERED.format(name=file.filename)


def departures_of(submission: Submission) -> Iterator[Text]:
    """Where today's formulas and GWP values give another figure from the frozen values and factors."""
    if not _matches_its_hash(submission):
        return
    compilation = SubmittedCompilation(submission)
    then, result = compilation.figures, calculate(compilation.inputs.today)
    now = Figures(result.lines, result.statistics, then.gwp)
    for key, line in then.lines.items():
        again = now.lines[key]
        if not (_same(line.emissions, again.emissions) and _close(then.co2e(line), now.co2e(again))):
            yield Text("{entry}重算的結果不同。", "{entry} gives another result when recalculated.").format(
                entry=key.label
            )
    if not _close(then.total, now.total):
        totals = Text(
            "鎖定的總量為 {then} 公噸 CO₂e；以現行算式重算為 {now} 公噸。",
            "The frozen total is {then} t CO₂e; today's formulas give {now} t.",
        )
        yield totals.format(then=fixed(then.total or 0, TOTAL_PLACES), now=fixed(now.total or 0, TOTAL_PLACES))
