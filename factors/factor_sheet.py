"""The factor sheet's columns, and its export."""

from collections.abc import Iterable
from dataclasses import asdict, astuple
from decimal import Decimal
from typing import Any

from basics.quantities.counties import COUNTIES
from basics.quantities.text import Text
from basics.sheets.handed_out import Column, with_codes
from factors.drafts import Draft, Statement
from factors.keys import all_keys
from factors.models import ALWAYS_FROM, ALWAYS_TO, Revision
from factors.services import span_of

COLUMNS = {
    "key": Column(Text("代碼", "key")),
    "label": Column(Text("名稱", "label")),
    "county": Column(Text("縣市", "county")),
    "first_year": Column(Text("起年", "first_year")),
    "last_year": Column(Text("迄年", "last_year")),
    "value": Column(Text("數值", "value"), unit_in="unit"),
    "unit": Column(Text("單位", "unit")),
    "tier": Column(Text("等級", "tier")),
    "minus_percent": Column(Text("不確定性下限(%)", "minus_percent")),
    "plus_percent": Column(Text("不確定性上限(%)", "plus_percent")),
    "publication": Column(Text("出處", "publication")),
    "note": Column(Text("備註", "note")),
    "assumed": Column(Text("假設值", "assumed")),
    "withdrawn": Column(Text("停用", "withdrawn")),
    "revision": Column(Text("版次", "revision")),
    "reason": Column(Text("修訂理由", "reason")),
}
_YES = Text("是", "yes")


def cells_of(draft: Draft) -> dict[str, Any]:
    """A factor as the row that states it."""
    span, stated = draft.span, draft.statement
    return {name: "" if value is None else value for name, value in asdict(stated).items()} | {
        "key": span.key,
        "label": str(all_keys()[span.key].label),
        "county": str(COUNTIES[span.county_id]) if span.county_id else "",
        "first_year": "" if span.first_year == ALWAYS_FROM else span.first_year,
        "last_year": "" if span.last_year == ALWAYS_TO else span.last_year,
        "value": Decimal(stated.value),
        "assumed": str(_YES) if stated.assumed else "",
        "withdrawn": str(_YES) if stated.withdrawn else "",
        "reason": draft.reason,
    }


def row_of(revision: Revision) -> dict[str, Any]:
    return cells_of(Draft(span_of(revision.factor), Statement.of(revision))) | {"revision": revision.number}


def export_rows(revisions: Iterable[Revision]) -> list[list[object]]:
    return with_codes(COLUMNS, ((astuple(span_of(each.factor)), row_of(each)) for each in revisions))
