"""The factor sheet, through django-import-export."""

from decimal import Decimal
from typing import Any, NamedTuple

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from import_export.fields import Field
from import_export.resources import Resource
from tablib import Dataset

from basics.editing.permissions import Actor
from basics.quantities.text import Text, fold
from basics.sheets.cells import Fault, FileRefusal, Unreadable
from basics.sheets.reading import find_header, read_sheets
from factors import national_figures
from factors.county_names import CountyNames
from factors.drafts import Draft, FieldRefusal, Span, read_draft
from factors.library.keys import is_national, subject_of
from factors.library.models import SHARED, StatisticRevision
from factors.library.services import save_revisions
from factors.models import ALWAYS_FROM, ALWAYS_TO, Revision
from factors.services import check_change, current_revisions, save_factors

COLUMNS = {
    "key": Text("代碼", "key"),
    "label": Text("名稱", "label"),
    "county": Text("縣市", "county"),
    "first_year": Text("起年", "first_year"),
    "last_year": Text("迄年", "last_year"),
    "value": Text("數值", "value"),
    "unit": Text("單位", "unit"),
    "tier": Text("等級", "tier"),
    "minus_percent": Text("不確定性下限(%)", "minus_percent"),
    "plus_percent": Text("不確定性上限(%)", "plus_percent"),
    "publication": Text("出處", "publication"),
    "note": Text("備註", "note"),
    "assumed": Text("假設值", "assumed"),
    "withdrawn": Text("停用", "withdrawn"),
    "revision": Text("版次", "revision"),
    "reason": Text("修訂理由", "reason"),
}
_SPELLINGS = {fold(spelling): name for name, label in COLUMNS.items() for spelling in (label.zh, label.en)}
_YES = Text("是", "yes")


def cells_of(revision: Revision) -> dict[str, Any]:
    """A revision as the row that states it."""
    factor = revision.factor
    return {
        "key": factor.key,
        "label": str(factor.definition.label),
        "county": str(factor.county or ""),
        "first_year": "" if factor.first_year == ALWAYS_FROM else factor.first_year,
        "last_year": "" if factor.last_year == ALWAYS_TO else factor.last_year,
        "value": Decimal(revision.value),
        "unit": revision.unit,
        "tier": revision.tier,
        "minus_percent": "" if revision.minus_percent is None else revision.minus_percent,
        "plus_percent": "" if revision.plus_percent is None else revision.plus_percent,
        "publication": revision.publication,
        "note": revision.note,
        "assumed": str(_YES) if revision.assumed else "",
        "withdrawn": str(_YES) if revision.withdrawn else "",
        "revision": revision.number,
        "reason": "",
    }


class Changes(NamedTuple):
    """What a factor sheet would add or revise, each with the revision that it would replace."""

    factors: list[tuple[Draft, Revision | None]]
    statistics: list[tuple[Draft, StatisticRevision | None]]
    """The rows with a `national.*` key, which go to the library."""

    @property
    def rows(self) -> list[tuple[Draft, Revision | StatisticRevision | None]]:
        return [*self.factors, *self.statistics]

    @transaction.atomic
    def save(self, actor: Actor) -> None:
        save_factors(actor, [(draft, last.number if last else 0) for draft, last in self.factors])
        save_revisions(
            actor,
            national_figures.revisions_for(
                (draft for draft, _last in self.statistics), national_figures.stored_figures()
            ),
        )


class FactorResource(Resource):  # type: ignore[misc]
    """The factor sheet, for django-import-export.

    Importing stores nothing: it collects the `changes`.
    """

    class Meta:
        skip_diff = True
        use_transactions = False
        import_id_fields = ()
        instance_loader_class = staticmethod(lambda resource, dataset: None)

    def __init__(self, actor: Actor | None = None) -> None:
        super().__init__()
        self.fields = {name: Field(name, name, readonly=True) for name in COLUMNS}
        self.actor = actor
        self.changes = Changes([], [])

    def get_export_headers(self, selected_fields: object = None) -> list[str]:
        return [str(label) for label in COLUMNS.values()]

    def export_resource(self, instance: Revision, *args: object, **kwargs: object) -> list[Any]:
        return list(cells_of(instance).values())

    def before_import(self, dataset: Dataset, **kwargs: object) -> None:
        self.counties, self.current = CountyNames(), current_revisions()
        self.statistics = national_figures.stored_figures()
        self.seen: set[Span] = set()

    def get_or_init_instance(self, instance_loader: None, row: dict[str, str]) -> tuple[Draft, bool]:
        for name, cell in row.items():
            if isinstance(cell, Unreadable):
                raise FieldRefusal(name, cell.cause)
        draft = read_draft(row, self.counties)
        if draft.span in self.seen:
            raise FieldRefusal("key", Text("同一係數在檔案中出現兩次。", "The same factor appears twice in the file."))
        self.seen.add(draft.span)
        return draft, True

    def skip_row(self, instance: Draft, *args: object) -> bool:
        if is_national(instance.span.key):  # an earlier release's sheet lists them, but the library holds them
            return not national_figures.revisions_for([instance], self.statistics)
        current = self.current.get(instance.span)
        return current is not None and instance.statement.agrees_with(current)

    def validate_instance(self, *args: object, **kwargs: object) -> None:
        """Does nothing, since `read_draft` has validated the row."""

    def save_m2m(self, *args: object, **kwargs: object) -> None:
        """Does nothing, since a factor has no many-to-many fields."""

    def save_instance(self, instance: Draft, is_create: bool, row: dict[str, str], **kwargs: object) -> None:
        span = instance.span
        if is_national(span.key):
            slot = subject_of(span.key, span.first_year), span.county_id or SHARED
            statistic = self.statistics.get(slot) if span.first_year == span.last_year else None
            self._check(instance, statistic.number if statistic else 0, row)
            self.changes.statistics.append((instance, statistic))
        else:
            current = self.current.get(span)
            self._check(instance, current.number if current else 0, row)
            self.changes.factors.append((instance, current))

    def _check(self, draft: Draft, number: int, row: dict[str, str]) -> None:
        """Refuses a row that may not replace the revision of that number."""
        assert self.actor
        if number and row.get("revision", "") not in ("", str(number)):
            message = Text(
                "此係數在匯出後已被修訂，請重新匯出。", "This factor was revised after the export. Export it again."
            )
            raise FieldRefusal("revision", message)
        try:
            check_change(self.actor, draft, number)
        except PermissionDenied:
            raise FieldRefusal("county", Text("您沒有修改此係數的權限。", "You may not change this factor.")) from None


def export_rows(revisions: QuerySet[Revision] | list[Revision]) -> list[list[Any]]:
    dataset = FactorResource().export(revisions)
    return [dataset.headers, *map(list, dataset)]


def read_changes(actor: Actor, content: bytes) -> Changes:
    tables = [t for sheet in read_sheets(content) if (t := find_header(sheet, _SPELLINGS.get, {"key", "value"}))]
    if not tables:
        raise FileRefusal(
            Text(
                "找不到含「代碼」與「數值」的標題列。請先匯出係數，再依其格式填寫。",
                "No header row has “key” and “value”. Export the factors first, and keep their layout.",
            )
        )
    rows = [(table, row) for table in tables for row in table.body()]
    records = ([table.record(row).get(name, "") for name in COLUMNS] for table, row in rows)
    resource = FactorResource(actor)
    result = resource.import_data(Dataset(*records, headers=list(COLUMNS)))
    faults: list[Fault] = [fault for table, row in rows if (fault := table.overflow(row))]
    for number, (error, *_) in result.row_errors():
        if not isinstance(error.error, FieldRefusal):
            raise error.error
        table, row = rows[number - 1]
        faults.append(table.fault(row, error.error.field, error.error.message))
    if faults:
        raise FileRefusal(faults)
    return resource.changes
