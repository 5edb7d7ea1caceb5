"""What the audit trail calls each change. One stored action covers adding, editing, deleting, renaming and splitting."""

from collections.abc import Iterable

from basics.quantities.text import Text
from inventory.models import Change, Operation
from inventory.records.renames_and_splits import moves_among

Action, Kind = Operation.Action, Change.Kind
_ADDED_CHANGED_DELETED: dict[tuple[str, str], tuple[Text, Text, Text]] = {
    (Action.EDIT, Kind.ENTRY): (
        Text("新增項目", "Added an entry"),
        Text("修改項目", "Edited"),
        Text("刪除項目", "Deleted an entry"),
    ),
    (Action.EDIT, Kind.RANGE): (Text("修改誤差範圍", "Edited a range"),) * 3,
    (Action.RESTORE, Kind.SUBMISSION): (Text("取消更正", "Cancelled a correction"),) * 3,
    (Action.EVIDENCE, Kind.EVIDENCE): (
        Text("附加佐證檔案", "Attached evidence"),
        Text("變更佐證檔案", "Changed the evidence"),
        Text("刪除佐證檔案", "Deleted evidence"),
    ),
    (Action.PLAN, Kind.PLAN): (
        Text("新增目標或措施", "Added a target or measure"),
        Text("修改目標或措施", "Changed targets or measures"),
        Text("刪除目標或措施", "Deleted a target or measure"),
    ),
}
_RENAMED, _SPLIT = Text("項目更名", "Renamed an entry"), Text("拆分項目", "Split an entry")


def _deed_on_pictures(change: Change) -> Text:
    if "picture" in (change.after or {}):
        return Text("上傳圖片", "Uploaded a picture")
    if "erased" in (change.after or {}):
        return Text("永久刪除圖片", "Erased a picture")
    if "picture" in (change.before or {}):
        return Text("移除圖片", "Removed a picture")
    return Text("修改報告封面", "Changed the cover")


def _deed(change: Change) -> str:
    if (change.operation.action, change.kind) == (Action.REPORT, Kind.COUNTY):
        return str(_deed_on_pictures(change))
    if not (names := _ADDED_CHANGED_DELETED.get((change.operation.action, change.kind))):
        return change.operation.get_action_display()
    added, changed, deleted = names
    if not change.after:
        return str(deleted)
    return str(changed if change.before else added)


def with_deeds(changes: Iterable[Change]) -> list[tuple[Change, str]]:
    """Each change with its name. It is read from the change itself, so older records are named rightly too."""
    every = list(changes)
    edits = {each.operation_id for each in every if each.operation.action == Action.EDIT}
    moves = {move.operation: _RENAMED if move.is_rename else _SPLIT for move in moves_among(edits)} if edits else {}
    return [(each, str(moves.get(each.operation_id) or _deed(each))) for each in every]
