"""Loading the rows of a declared sheet with django-import-export: matching, comparing and storing them."""

from collections import Counter
from collections.abc import Hashable, Mapping
from copy import copy
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from types import SimpleNamespace
from typing import Any, NamedTuple

from import_export.fields import Field
from import_export.instance_loaders import BaseInstanceLoader
from import_export.resources import Resource
from tablib import Dataset

from basics.quantities.numbers import NIL, narrow, plain
from basics.quantities.text import Text, fold, quoted
from basics.sheets.cells import Fault, SheetRow, Unreadable, place_label
from basics.sheets.handed_out import CODE, showed
from factors.drafts import FieldRefusal
from inventory.models import Operation
from inventory.uploads.reading.rows import NO_FIGURE, TWICE
from inventory.uploads.sheets.kind import RowRefusal, SheetKind, in_both_languages
from inventory.uploads.sheets.table import Cells, Table

OVERTAKEN = Text(
    "表上未更動、但匯出後已另行修改的內容，維持現況（若要以整份表為準，請刪除核對碼欄）",
    "What was changed here since the export, and not in the sheet, stays (to apply the whole sheet, delete its check codes)",
)
BOTH_CHANGED = Text(
    "匯出後，這一格在系統中也被改為{stored}。載入後將以檔案的{given}取代。",
    "This was also changed here since the export, to {stored}. Loading replaces that with the file's {given}.",
)
_GONE = Text(
    "這一列在匯出後已被移除或改名，載入後會重新加入。",
    "This was removed or renamed since the export. Loading adds it again.",
)
_BLANK = Text("空白的儲存格不會清除已儲存的內容", "A blank cell does not erase what is stored")
_TOTALS = Text("合計列未載入", "Rows of totals are left out")
_DISAGREE = Text(
    "另一個檔案的這一格是{other}。請分次上傳。", "Another file has {other} here. Upload them one at a time."
)
_NO_COLUMN = Text("標題列缺少「{column}」欄。", "The header has no column “{column}”.")


class Row(NamedTuple):
    table: Table
    source: SheetRow
    cells: Cells

    def remark(self, what: Text, column: str) -> None:
        self.table.reading.remark_at(what, self.table.headed.sheet.name, self.table.headed.cell(self.source, column))


class Compared(SimpleNamespace):
    """The library's instance: a record's cells as attributes, beside the record."""

    def __deepcopy__(self, memo: object) -> "Compared":
        return copy(self)


@dataclass
class SheetPlan:
    """What the rows of one kind, and of one county, would change."""

    kind: SheetKind[Any]
    rows: list[Row]
    outcomes: dict[Hashable, Any] = field(default_factory=dict)
    """The library's result for each subject, with its `original` and its `instance`."""
    faults: list[Fault] = field(default_factory=list)

    @property
    def records(self) -> list[Any]:
        return [each.instance.record for each in self.outcomes.values() if not each.is_skip()]

    @property
    def label(self) -> Text:
        return Text.of(" ").join([self.kind.county.label if self.kind.county else "", self.kind.label])

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(each.import_type for each in self.outcomes.values())
        return {"new": counted["new"], "changed": counted["update"], "unchanged": counted["skip"]}

    @cached_property
    def details(self) -> list[list[list[str]]]:
        """Each cell that changes: its record, its column, and what it holds before and after."""
        details = []
        for each in (outcome.instance for outcome in self.outcomes.values() if not outcome.is_skip()):
            name, (before, after) = self.kind.name_of(each.record), map(self._words, (each.stored, each.record))
            changed = (column for column in after if before[column] != after[column])
            details += [
                [text.pair for text in (name, self.kind.columns[c].label, before[c], after[c])] for c in changed
            ]
        return details

    def _words(self, record: object) -> dict[str, Text]:
        def words() -> dict[str, object]:
            cells = self.kind.cells_of(record) if record else {}
            return {name: _in_figures(cells.get(name)) for name in self.kind.columns}

        return in_both_languages(words)


def _in_figures(cell: object) -> object:
    return f"{cell:,f}" if isinstance(cell, Decimal) else plain(cell) if isinstance(cell, float) else cell


class _Sheet(Resource):  # type: ignore[misc]
    class Meta:
        import_id_fields = ()
        instance_loader_class = BaseInstanceLoader
        skip_unchanged = store_instance = skip_html_diff = use_bulk = True
        batch_size = None
        using_db = "default"

    def __init__(self, plan: SheetPlan) -> None:
        super().__init__()
        self.plan, self.kind = plan, plan.kind
        self.fields = {name: Field(f"cell_{name}", name) for name in self.kind.columns}
        self.first_rows: dict[tuple[int, Hashable], Row] = {}
        self.changed: dict[Hashable, Cells] = {}

    def _show(self, instance: Compared, record: object) -> Compared:
        instance.record = record
        for name, cell in (self.kind.cells_of(record) if record else {}).items():
            setattr(instance, f"cell_{name}", cell)
        return instance

    def get_or_init_instance(self, instance_loader: object, row: Mapping[str, Row]) -> tuple[Compared, bool]:
        given = row["row"]
        if causes := {name: cell.cause for name, cell in given.cells.items() if isinstance(cell, Unreadable)}:
            raise RowRefusal(causes)
        key, stored = self.kind.locate(given.cells)
        first = self.first_rows.setdefault((id(given.table.reading), key), given)
        if first is not given:
            column = next(name for name in (*self.kind.needs, "name") if first.cells.get(name))
            place = place_label(first.table.headed.sheet.name, first.table.headed.cell(first.source, column))
            raise FieldRefusal(column, TWICE.format(first=place))
        return self._show(Compared(key=key, stored=stored, row=given), stored), stored is None

    def import_instance(self, instance: Compared, row: object, **kwargs: object) -> None:
        changed, earlier = self._changed_cells(instance), self.changed.setdefault(instance.key, {})
        for name in changed.keys() & earlier.keys():
            if fold(changed[name]) != fold(earlier[name]):
                raise FieldRefusal(name, _DISAGREE.format(other=quoted(earlier[name])))
        earlier |= changed
        if earlier and (record := self.kind.read(instance.stored, earlier, instance.row.cells)):
            self._show(instance, record)

    def _changed_cells(self, instance: Compared) -> Cells:
        """The cells to apply: those that are not blank and, in a sheet that we handed out, not as it showed them."""
        row, stored, together = instance.row, instance.stored, self.kind.together
        cells = {name: cell for name, cell in row.cells.items() if name != CODE}
        code = row.table.code_of(instance.key, row.cells)
        if code and not stored:
            row.table.reading.warnings.append(row.table.fault(row.source, "name", _GONE).message)
        touched = {name for name, cell in cells.items() if not (stored and showed(code, name, cell))}
        if touched & {*together}:
            touched |= {*together}
        changed = {name: cells.get(name, "") for name in touched if cells.get(name) or name in together}
        now = self.kind.cells_of(stored) if stored else {}
        moved = [name for name in cells if code and name in now and not showed(code, name, now[name])]
        if moved:  # or the sheet is in the other language
            words = in_both_languages(lambda: self.kind.cells_of(stored))
            moved = [name for name in moved if not any(showed(code, name, each) for each in words[name].pair)]
        for name in cells:
            if name in moved and name not in changed:
                row.remark(OVERTAKEN, name)
            elif name in moved:
                if fold(changed[name]) not in (fold(each).removesuffix(".0") for each in words[name].pair):
                    zh, en = (quoted(each.removesuffix(".0")) for each in words[name].pair)
                    both = BOTH_CHANGED.format(stored=Text(zh.zh, en.en), given=quoted(changed[name]))
                    row.table.reading.warnings.append(row.table.fault(row.source, name, both).message)
            elif name in touched and name not in changed and now.get(name) not in (None, ""):
                row.remark(_BLANK, name)
        return changed

    def after_import_row(self, row: object, row_result: Any, **kwargs: object) -> None:
        self.plan.outcomes[row_result.instance.key] = row_result

    def bulk_create(self, *args: object, **kwargs: object) -> None:
        """The kind's service stores new and changed records together, in `after_import`."""

    bulk_update = bulk_create

    def after_import(self, dataset: Dataset, result: Any, operation: Operation | None = None, **kwargs: object) -> None:
        if operation and not result.has_errors():
            self.kind.save(operation, self.plan.records)


def rows_of(kind: type[SheetKind[Any]], table: Table) -> list[Row]:
    """The rows that say something. Outside the figures, a dash is blank."""
    rows = []
    for source, cells in table.records():
        dashes = {name: "" for name in cells.keys() - table.figures.keys() if narrow(cells[name]) in NIL}
        row, label = Row(table, source, cells | dashes), cells.get("name") or next(filter(None, source.cells), "")
        if "county" in kind.asks and fold(label) in ("合計", "總計", "小計", "total"):
            row.remark(_TOTALS, "name")
        elif kind.needs and not any(map(row.cells.get, kind.needs)):
            row.remark(NO_FIGURE, next(name for name in kind.needs if name in cells))
        else:
            rows.append(row)
    return rows


def import_rows(kind: SheetKind[Any], rows: list[Row], operation: Operation | None = None) -> SheetPlan:
    """Compares the rows with what is stored. Given an operation, it also stores them, all or none."""
    plan = SheetPlan(kind, rows)
    dataset = Dataset(*([row] for row in rows), headers=["row"])
    # Not the library's dry run, whose transaction would keep SQLite's other writers waiting for a preview.
    result = _Sheet(plan).import_data(dataset, use_transactions=bool(operation), operation=operation)
    for failure in (*result.base_errors, *(errors[0] for _number, errors in result.row_errors())):
        error = failure.error
        if not (failure.number and isinstance(error, RowRefusal | FieldRefusal)):
            raise error
        table, source, _cells = rows[failure.number - 1]
        for name, cause in (error.causes if isinstance(error, RowRefusal) else {error.field: error.message}).items():
            if name in kind.together and name not in table.headed.columns:
                lacking = _NO_COLUMN.format(column=kind.columns[name].label)
                plan.faults.append(table.fault(table.headed.header, name, lacking))
            else:
                plan.faults.append(table.fault(source, name, cause))
    plan.faults = list(dict.fromkeys(plan.faults))
    return plan
