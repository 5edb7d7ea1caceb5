"""What a kind of sheet declares."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, ClassVar, Generic, TypeVar

from django.urls import reverse
from django.utils import translation

from basics.editing.permissions import Actor
from basics.quantities.text import Refusal, Text
from basics.sheets.cells import Sheet
from basics.sheets.handed_out import Column
from basics.sheets.reading import Headed
from factors.models import County
from inventory.models import Change, Operation
from inventory.uploads.sheets.table import Cells

R = TypeVar("R")
UNDO_REASON = "復原上傳"  # wording.csv has its English


class RowRefusal(Refusal):
    """What is wrong with a row, by column."""

    def __init__(self, causes: Mapping[str, Text]) -> None:
        super().__init__(Text.of(" ").join(causes.values()))
        self.causes = causes


def in_both_languages(words: Callable[[], Mapping[str, object]]) -> dict[str, Text]:
    def said(language: str) -> dict[str, str]:
        with translation.override(language):
            return {name: "" if each is None else str(each) for name, each in words().items()}

    chinese, english = said("zh-hant"), said("en")
    return {name: Text(chinese[name], english[name]) for name in chinese}


class SheetKind(ABC, Generic[R]):
    """A sheet with a row for each record of type `R`."""

    label: ClassVar[Text]
    columns: ClassVar[Mapping[str, Column]]
    cells_of: "staticmethod[[Any], Mapping[str, object]]"
    """A record as it is exported."""
    needs: ClassVar[tuple[str, ...]] = ()
    """A row with none of these cells is passed over."""
    together: ClassVar[tuple[str, ...]] = ()
    """Cells that mean something only as one. If any is changed, all are taken as they stand, even blank."""
    asks: ClassVar[tuple[str, ...]] = ()
    """What the officer is asked unless it is known: the county, the year."""
    most_rows: ClassVar[int] = 10_000
    recorded_as: ClassVar[str] = ""
    """The kind of its changes in the audit trail."""
    page: ClassVar[str] = ""
    """The route of the page that shows its records."""

    def __init__(self, actor: Actor, county: County | None) -> None:
        self.actor, self.county = actor, county

    @classmethod
    @abstractmethod
    def find(cls, sheet: Sheet) -> Headed | None:
        """The sheet's table, if it is of this kind."""

    @abstractmethod
    def locate(self, cells: Cells) -> tuple[Hashable, R | None]:
        """What a row is about, as its export's key, and the record that is stored for it."""

    @abstractmethod
    def read(self, stored: R | None, changed: Cells, cells: Cells) -> R | None:
        """A new record: the stored one with the changed cells of a row. None if it says the same."""

    @abstractmethod
    def name_of(self, record: R) -> Text: ...

    @property
    def address(self) -> str:
        return reverse(self.page)

    def warnings(self, records: list[R]) -> Iterable[Text]:
        return ()

    def effects(self, records: list[R]) -> dict[str, Any]:
        """What else the preview needs, as it can be stored."""
        return {}

    def counties(self, records: list[R]) -> set[str]:
        """Those whose officers may see and undo the upload."""
        return {self.county.code} if self.county else set()

    def save(self, operation: Operation, records: list[R]) -> None:
        raise NotImplementedError

    def undo(self, operation: Operation, changes: list[Change]) -> int:
        """Takes back an upload's changes. Returns how many were changed again since."""
        raise NotImplementedError
