"""Loading the factor sheet. A changed row becomes its factor's next revision."""

from collections.abc import Hashable
from dataclasses import asdict, astuple, replace
from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied

from basics.editing.permissions import EDIT
from basics.quantities.counties import place_label
from basics.quantities.text import DOT, Text
from basics.sheets.cells import Sheet
from basics.sheets.reading import Headed
from factors import national_figures
from factors.county_names import CountyNames
from factors.drafts import Draft, FieldRefusal, Span, Statement, read_draft, read_span
from factors.factor_sheet import COLUMNS, cells_of
from factors.keys import all_keys
from factors.library.keys import is_national, subject_of
from factors.library.models import SHARED, StatisticRevision
from factors.library.services import save_revisions
from factors.models import Factor, Revision
from factors.services import check_change, current_revisions, save_factors, span_of
from inventory.models import Change, Operation
from inventory.uploads.sheets.kind import UNDO_REASON, SheetKind
from inventory.uploads.sheets.table import Cells, find_table

_OUTDATED = Text("此係數在匯出後已被修訂，請重新匯出。", "This factor was revised after the export. Export it again.")


class Factors(SheetKind[Draft]):
    """An earlier release's sheet also lists national statistics, whose rows go to the library."""

    label, columns, page = Text("係數表", "Factor sheet"), COLUMNS, "factors"
    needs, together = ("value",), ("value", "unit", "publication", "assumed", "withdrawn")
    recorded_as = Change.Kind.FACTOR
    cells_of = staticmethod(cells_of)
    names = cached_property(lambda self: CountyNames())
    current = cached_property(lambda self: current_revisions())
    statistics = cached_property(lambda self: national_figures.stored_figures())

    @classmethod
    def find(cls, sheet: Sheet) -> Headed | None:
        """Other tables have a 代碼 and a 數值 too."""
        found = find_table(sheet, COLUMNS, {"key", "value"}, first_wins=True)
        keys = (row.at(found.columns["key"]) for row in found.body()) if found else ()
        ours = found and ("publication" in found.columns or any(key in all_keys() for key in keys))
        return find_table(sheet, COLUMNS, {"key", "value"}) if ours else None

    def _last(self, span: Span) -> Revision | StatisticRevision | None:
        if is_national(span.key) and span.first_year == span.last_year:
            return self.statistics.get((subject_of(span.key, span.first_year), span.county_id or SHARED))
        return self.current.get(span)

    def locate(self, cells: Cells) -> tuple[Hashable, Draft | None]:
        last = self._last(span := read_span(cells, self.names))
        if isinstance(last, StatisticRevision):
            return astuple(span), national_figures.as_draft(last)
        return astuple(span), Draft(span, Statement.of(last)) if last else None

    def read(self, stored: Draft | None, changed: Cells, cells: Cells) -> Draft | None:
        draft = read_draft((cells_of(stored) if stored else {}) | {"reason": ""} | changed, self.names)
        if is_national(draft.span.key) and not national_figures.revisions_for([draft], self.statistics):
            return None
        if stored and cells_of(replace(draft, reason=stored.reason)) == cells_of(stored):
            return None
        number = last.number if (last := self._last(draft.span)) else 0
        if number and changed.get("revision", str(number)) != str(number):
            raise FieldRefusal("revision", _OUTDATED)
        try:
            check_change(self.actor, draft, number)
        except PermissionDenied:
            raise FieldRefusal("county", Text("您沒有修改此係數的權限。", "You may not change this factor.")) from None
        return draft

    def name_of(self, record: Draft) -> Text:
        factor = Factor(**asdict(record.span))
        return DOT.join([factor.definition.label, place_label(factor.county_id or ""), factor.years])

    def effects(self, records: list[Draft]) -> dict[str, Any]:
        return {"drafts": [astuple(each) for each in records]}

    def counties(self, records: list[Draft]) -> set[str]:
        return {county for each in records if (county := each.span.county_id) and self.actor.has_perm(EDIT, county)}

    def save(self, operation: Operation, records: list[Draft]) -> None:
        national = [each for each in records if is_national(each.span.key)]
        factors = [(each, self.current.get(each.span)) for each in records if not is_national(each.span.key)]
        save_factors(self.actor, [(draft, last.number if last else 0) for draft, last in factors], cause=operation)
        save_revisions(self.actor, national_figures.revisions_for(national, self.statistics), operation)

    def undo(self, operation: Operation, changes: list[Change]) -> int:
        """A factor's next revision says what it said before. One that the upload added is withdrawn."""
        reversals = []
        for after in (each.after for each in changes):
            revisions = {each.number: each for each in Revision.objects.filter(factor=after["factor_id"])}
            made, earlier = revisions[after["number"]], revisions.get(after["number"] - 1)
            if Statement.of(made).agrees_with(revisions[max(revisions)]):
                statement = Statement.of(earlier) if earlier else replace(Statement.of(made), withdrawn=True)
                reversals.append(Draft(span_of(made.factor), statement, UNDO_REASON))
        if reversals:
            self.save(operation, reversals)
        return len(changes) - len(reversals)
