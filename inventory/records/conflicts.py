"""Why a write is refused: someone else came first, or the year is frozen."""

from basics.quantities.text import Refusal, Text
from inventory.core.engine.entries import EntryKey
from inventory.core.engine.spellings import folded
from inventory.models import Inventory


class Conflict(Refusal):
    def __init__(self) -> None:
        super().__init__(
            Text(
                "您開啟此頁後，已有人修改這個項目。您的修改尚未儲存。",
                "Someone changed this entry after you opened the page. Your change is not saved yet.",
            )
        )


def moved_notice(key: EntryKey, now: EntryKey) -> Text:
    """For someone who opens or saves an entry under a former name, or in another spelling."""
    respelled = Text(
        "此項目已存在，寫作「{label}」。請在該項目中修改，以免重複計算。",
        "This entry exists as “{label}”. Change it there, so that it does not count twice.",
    )
    renamed = Text(
        "此項目已更名為「{label}」。請在該項目中修改，以免重複計算。",
        "This entry has been renamed “{label}”. Change it there, so that it does not count twice.",
    )
    return (respelled if folded(key) == folded(now) else renamed).format(label=now.label)


class Frozen(Refusal):
    def __init__(self, inventory: Inventory) -> None:
        approved = Text(
            "{inventory} 已核定，無法修改。如需更正，請建立新版本。",
            "{inventory} is approved and cannot be changed. Start a correction first.",
        )
        submitted = Text(
            "{inventory} 審查中，無法修改。如需修改，請先撤回。",
            "{inventory} is in review and cannot be changed. Take it back first.",
        )
        super().__init__(
            approved if inventory.status == Inventory.Status.APPROVED else submitted, inventory=inventory.label
        )
