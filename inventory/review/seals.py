"""The seal of a draft: a hash of what submitting would freeze. The page carries it, and Submit compares it."""

from typing import Any

from basics.quantities.text import Text
from inventory.compilation.checks.findings import NOTE
from inventory.records.recomputation import digest

_PARTS = {
    Text("基準年", "the base year"): ("base",),
    Text("先前已核定的年度", "the earlier approved years"): ("history",),
    Text("門檻", "the threshold"): ("threshold",),
    Text("目標或措施", "targets or measures"): ("plan",),
    Text("報告的文字、圖片或封面", "the report's text, pictures or cover"): (
        "passages",
        "marked",
        "pictures",
        "letterhead",
    ),
    Text("統計資料", "statistics"): ("profile", "yardsticks"),
    Text("佐證檔案", "the evidence"): ("evidence",),
    Text("檢查結果", "the findings"): ("findings", "coverage"),
}
"""A seal has a hash for each, so that a refusal can say where to look."""
FIGURES = Text("數據或係數", "the data or a factor")


def seal_of(content: dict[str, Any]) -> str:
    """The seal of what `content_of` gives. It leaves out the answers, which are typed after the page is shown."""
    findings = sorted((each.topic, each.wording) for each in content["findings"] if each.severity != NOTE)
    rest = content | {"findings": findings}
    del rest["reconciliation"]  # it follows from the other parts, which say better what has changed
    parts = [[rest.pop(name) for name in names] for names in _PARTS.values()]
    return "-".join(digest(each)[:16] for each in (rest, *parts))


def changed_parts(seal: str, content: dict[str, Any]) -> list[Text]:
    """What has changed since the seal was made. One that cannot be read counts as a change of the data."""
    then, now = seal.split("-"), seal_of(content).split("-")
    if len(then) != len(now):
        return [FIGURES]
    return [label for label, old, new in zip((FIGURES, *_PARTS), then, now, strict=True) if old != new]
