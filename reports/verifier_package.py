"""The one .zip that a verifier takes away: the live workbook, the report, the source files and the evidence, indexed by line."""

import io
import re
import zipfile
from collections import defaultdict
from typing import Any, NamedTuple

from basics.editing.permissions import VERIFY, VIEW, Actor
from basics.quantities.text import COMMA, Text
from basics.sheets.writing import file_of
from inventory.compilation import SubmittedCompilation
from inventory.compilation.activity_in_words import activity_of
from inventory.core.analysis.sampling import sample_of
from inventory.core.engine.entries import EntryKey
from inventory.models import Evidence, SourceFile
from inventory.models.files import KeptFile
from inventory.uploads.services.file_access import may_read
from reports.building import content_now
from reports.tables.basis import references_of

_HEADS = (
    Text("項目", "Entry"),
    Text("排放量（公噸 CO₂e）", "Emissions (t CO₂e)"),
    Text("抽樣", "In the sample"),
    Text("推估值", "Estimated"),
    Text("活動數據", "Activity data"),
    Text("資料來源", "Reference"),
    Text("原始檔案與儲存格", "Source file and cells"),
    Text("佐證檔案", "Evidence"),
)
_WITHHELD = Text("{name}（含其他縣市的資料，未附）", "{name} (not included: it holds other counties' data)")
_MISSING = Text("{name}（檔案遺失）", "{name} (the file is missing)")


class _AsViewer(NamedTuple):
    """A verifier, as one who may see the counties that he verifies. A file with any other county's data stays closed."""

    actor: Actor

    @property
    def pk(self) -> Any:
        return self.actor.pk

    def get_username(self) -> str:
        return self.actor.get_username()

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        return self.actor.has_perm(perm, obj) or (perm == VIEW and self.actor.has_perm(VERIFY, obj))


def _add(archive: zipfile.ZipFile, folder: str, file: KeptFile) -> str:
    """Adds a stored file, and returns what the index calls it."""
    name = re.sub(r'[\\/:*?"<>|]', "_", f"{file.pk} {file.filename}")
    try:
        archive.writestr(f"{folder}/{name}", file.read())
    except OSError:
        return str(_MISSING.format(name=file.filename))
    return f"{folder}/{name}"


def package_of(actor: Actor, compilation: SubmittedCompilation, size: int) -> bytes:
    output, entries, figures = io.BytesIO(), compilation.inputs.entries, compilation.figures
    sampled = {line.key for line, _tonnes in sample_of(figures, compilation.submission.sha256, size)}
    cited = {value.origin.file_id for entry in entries.values() for value in entry.values.values()}
    kept = Evidence.objects.in_bulk([each["id"] for _key, each in compilation.evidence])
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        sources = {
            file.pk: _add(archive, "sources", file)
            if may_read(_AsViewer(actor), file)
            else str(_WITHHELD.format(name=file.filename))
            for file in SourceFile.objects.filter(pk__in=filter(None, cited)).select_related("upload")
        }
        evidence: dict[EntryKey, list[str]] = defaultdict(list)
        paths: dict[str, str] = {}
        for key, each in compilation.evidence:
            if each["sha256"] not in paths:  # one reply may be the evidence of several entries
                paths[each["sha256"]] = _add(archive, "evidence", kept[each["id"]])
            evidence[key].append(paths[each["sha256"]])
        rows: list[list[object]] = [list(map(str, _HEADS))]
        for key, line in figures.lines.items():
            cells: dict[str, list[str]] = defaultdict(list)
            for origin in (value.origin for value in entries[key].values.values() if value.origin.file_id):
                cells[f"{sources.get(origin.file_id or 0, origin.file)} {origin.sheet}".strip()].append(origin.cells)
            rows.append(
                [
                    str(key.label),
                    line.notation or figures.co2e(line),
                    "✓" * (key in sampled),
                    "✓" * line.estimated,
                    str(COMMA.join(activity_of(entries[key], compilation.inputs))),
                    "\n".join(references_of(entries[key])),
                    "\n".join(f"{file} {', '.join(places)}" for file, places in cells.items()),
                    "\n".join(evidence[key]),
                ]
            )
        for statement in compilation.submission.statements.filter(removed=False):
            _add(archive, "statements", statement)
        archive.writestr("index.xlsx", file_of("xlsx", str(Text("索引", "Index")), rows))
        archive.writestr("workbook.xlsx", content_now(compilation, "xlsx"))
        archive.writestr("report.pdf", content_now(compilation, "pdf"))
    return output.getvalue()
