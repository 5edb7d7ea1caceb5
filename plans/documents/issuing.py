"""A statutory document as a draft or a finalised version: its cover, what it still lacks, and its files."""

import hashlib
from dataclasses import replace

from django.utils import timezone, translation

from basics.editing.permissions import EDIT, Actor, require
from basics.quantities.text import DOT, Refusal, Text, first_few
from basics.quantities.years import ROC_OFFSET, day_label, year_label
from inventory.models import Inventory, PlanDocument
from plans.documents.programme import write_programme
from plans.documents.progress import write_progress
from plans.documents.source_data import SourceData
from plans.likely_slips import doubts_of_year
from plans.services.documents import Final, checked_reason, keep_final, next_version, years_of
from plans.statutory import CHAPTERS, NAMES, PROGRAMME, PROGRESS
from reports.document.blocks import Document
from reports.document.titled import titled
from reports.formats import DOCUMENTS

DRAFT = Text("草稿", "draft")
_NAMES_LISTED = 5
_MOVED = Text(
    "您開啟此頁後，文件的內容已有變動，因此尚未定稿。請重新檢視草稿後再定稿。",
    "The document has changed since you opened the page, so it is not finalised. Read the draft again first.",
)


def _when(stored: PlanDocument) -> Text:
    years = years_of(stored)
    ends = dict.fromkeys((years[0], years[-1]))
    return Text("–".join(str(year - ROC_OFFSET) for year in ends) + " 年", "–".join(map(str, ends)))


def version_label(version: int) -> Text:
    return Text("第 {n} 版", "version {n}").format(n=version)


def filename(stored: PlanDocument, which: Text) -> Text:
    """Without its ending."""
    return Text.of(" ").join([stored.county.label, _when(stored), NAMES[stored.kind], which])


def draft_of(basis: SourceData) -> Document:
    """In the document's own language, whatever that of the pages."""
    stored = basis.stored
    about = {"county": basis.county.label, "when": _when(stored), "name": NAMES[stored.kind]}
    if stored.kind == PROGRAMME:
        title, line = Text("{county}\n{name}", "{county}\n{name}"), Text("推動期程：{when}", "For {when}")
    else:
        title = Text("{county} {when}\n{name}", "{county}\n{name}")
        line = Text("成果期間：{when} 1 月 1 日至 12 月 31 日", "1 January to 31 December {when}")
    law = Text("依氣候變遷因應法第 15 條編製", "Under Article 15 of the Climate Change Response Act")
    with translation.override(stored.language):
        mark = Text("草稿，尚未定稿", "DRAFT, not finalised")
        document = titled(basis.county, title.format(**about), [line.format(**about), law], mark=mark)
        write = write_programme if stored.kind == PROGRAMME else write_progress
        write(document, basis)
    return document


def edition_of(draft: Document) -> str:
    """A hash of everything that a draft shows."""
    shown = (draft.title, draft.cover, draft.bureau, draft.logo, draft.blocks)
    return hashlib.sha256(repr(shown).encode()).hexdigest()


def file_of(stored: PlanDocument, document: Document, kind: str) -> bytes:
    with translation.override(stored.language):
        return DOCUMENTS[kind](document)


def obstacles(basis: SourceData) -> list[Text]:
    """What must be done before it can be finalised."""
    unwritten = Text("「{chapter}」尚未填寫。", "“{chapter}” is not written yet.")
    chapters = CHAPTERS[basis.stored.kind].items()
    found = [unwritten.format(chapter=c.title) for code, c in chapters if c.needed and not basis.stored.texts.get(code)]
    if not basis.measures:
        found.append(Text("這段期間沒有任何措施。", "No measure falls in its years."))
    if basis.stored.kind == PROGRESS and basis.stored.year > timezone.localdate().year:
        early = Text("{year}尚未開始，還沒有成果可以報告。", "{year} has not begun, so it has no results to report.")
        found.append(early.format(year=year_label(basis.stored.year)))
    return found


def _listing(what: Text, names: list[str]) -> list[Text]:
    shown = first_few(names, _NAMES_LISTED)
    return (
        [Text("{what}（{n} 項）：{names}", "{what} ({n}): {names}").format(what=what, n=len(names), names=shown)]
        if names
        else []
    )


def warnings(basis: SourceData) -> list[Text]:
    """What a reader would miss in it. None of this stops it from being finalised."""
    measures, found = basis.measures, []
    if not basis.compilation:
        found.append(
            Text("沒有完整的盤查年度，因此未列排放量。", "There is no whole inventory, so it gives no emissions.")
        )
    elif basis.compilation.status != Inventory.Status.APPROVED:
        found.append(
            Text(
                "所引用的盤查尚未核定，文件中會註明。", "The inventory that it quotes is not approved, and it says so."
            )
        )
    lacking = {
        Text("未分部門的措施", "Measures without a sector"): [each.name for each in measures if not each.sector],
        Text("未填主辦機關的措施", "Measures without a lead agency"): [
            each.name for each in measures if not each.agency
        ],
        Text("僅為示例的措施", "Measures that are only illustrations"): [
            each.name for each in measures if each.illustration
        ],
    }
    if basis.stored.kind == PROGRAMME:
        lacking[Text("未填經費的措施", "Measures without a budget")] = [m.name for m in measures if m.budget is None]
        if not basis.county.targets.filter(year__gte=basis.years[0]).exists():
            found.append(Text("尚未訂定減量目標。", "The county has set no target."))
    else:
        unreported = [row.measure.name for row in basis.rows if not row.reported]
        lacking[Text("尚未填報成果的措施", "Measures without results")] = unreported
        lacking[
            Text("有執行數而無預算數，無法計算執行率的措施", "Measures with spending but no budget for the year")
        ] = [row.measure.name for row in basis.rows if row.spending is not None and row.budget is None]
        lacking[Text("有預算數而無執行數，無法計算執行率的措施", "Measures with a budget but no spending reported")] = [
            row.measure.name for row in basis.rows if row.spending is None and row.budget is not None
        ]
        lacking[Text("有成果但未納入計畫的措施", "Measures with results that are not in the plan")] = [
            each.name for each in measures if each.left_out
        ]
        found += (doubt for row in basis.rows for doubt in doubts_of_year(row))
        if basis.stored.year == timezone.localdate().year:
            found.append(Text("該年度尚未結束。", "The year is not over yet."))
    return found + [each for what, names in lacking.items() for each in _listing(what, names)]


def finalise(actor: Actor, inventory: Inventory, stored: PlanDocument, edition: str, reason: str) -> int:
    """Writes the next version in each format, and keeps it. `edition` is that of the draft that the officer saw."""
    require(actor, EDIT, inventory.county_id)
    basis, version = SourceData(stored), next_version(stored)
    if lacking := obstacles(basis):
        raise Refusal(Text("", " ").join(lacking))
    draft = draft_of(basis)
    if edition != edition_of(draft):
        raise Refusal(_MOVED)
    if version > 1 and stored.files.filter(version=version - 1, edition=edition).exists():
        same = Text("內容與已定稿的{version}相同。", "It says the same as {version}, which is finalised.")
        raise Refusal(same, version=version_label(version - 1))
    reason, now = checked_reason(version, reason), timezone.now()
    with translation.override(stored.language):
        day = Text("{day}定稿", "finalised on {day}").format(day=day_label(timezone.localdate(now)))
        mark = str(DOT.join([Text("第 {n} 版", "Version {n}").format(n=version), day]))
        why = (
            [str(Text("修正理由：{reason}", "Reason for this version: {reason}").format(reason=reason))]
            if reason
            else []
        )
        document = replace(draft, draft=False, mark=mark, cover=[*draft.cover, mark, *why])
        name = str(filename(stored, version_label(version)))
    files = {kind: file_of(stored, document, kind) for kind in DOCUMENTS}
    keep_final(actor, inventory, stored, Final(version, now, edition, name, files), reason)
    return version
