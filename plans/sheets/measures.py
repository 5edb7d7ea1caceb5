"""The register of measures as a sheet. A row adds a measure, or changes the one of its area and name."""

import re
from collections.abc import Hashable, Iterable
from copy import copy
from functools import cached_property

from django.db import transaction

from basics.quantities.numbers import narrow
from basics.quantities.text import Text, first_few, fold
from basics.sheets.cells import Sheet
from basics.sheets.handed_out import Column, with_codes
from basics.sheets.reading import Headed
from factors.models import County
from inventory.compilation.plan.stored_scenarios import scenarios_moved, sizes_in_scenarios
from inventory.core.projection.six_sectors import sector_named
from inventory.core.projection.start import Start
from inventory.models import Change, Measure, Operation, ScenarioMeasure
from inventory.records.plan_fields import MEASURE_FIELDS, in_words
from inventory.uploads.sheets.kind import RowRefusal, in_both_languages
from inventory.uploads.sheets.table import Cells, find_table
from plans.forms.measures import MeasureForm, unused_by
from plans.services.measures import save_items
from plans.services.removing import remove_item
from plans.sheets.county_sheet import MONEY, CountySheet, columns_of, put_back
from plans.start_year import start_if_any

_COLUMNS = columns_of(
    MEASURE_FIELDS,
    name={"spellings": "措施 措施名稱 推動措施 減量措施"},
    sector={"spellings": "部門別"},
    agency={"spellings": "主(協)辦機關 主辦單位"},
    central_budget=MONEY | {"spellings": "中央補助 中央補助款 中央款"},
    county_budget=MONEY | {"spellings": "縣款 市款 地方款 地方配合款 自籌款"},
    expected={"spellings": "預期減量 預期減碳量", "unit": "tCO2e"},
    achieved={"spellings": "已達成減量 實際減碳量", "unit": "tCO2e"},
    size={"unit_in": "unit"},
)
_UNDATED = Text(
    "{names}的已達成減量沒有年度。載入後，請在「目標與措施」頁指定年度。",
    "The achieved tonnes of {names} have no year. Once they are loaded, give it on the Targets page.",
)
_UNUSED = Text(
    "減量方式為「{kind}」的措施不使用這一欄。請將此欄留白，或更改減量方式。",
    "A measure of the kind “{kind}” does not use this column. Clear it, or change how the measure reduces.",
)


def _cells(measure: Measure) -> dict[str, object]:
    cells = {name: in_words(name, getattr(measure, name)) for name in MEASURE_FIELDS}
    return cells | {"unit": None} if "unit" in unused_by(measure.kind) else cells


def export_rows(county: County) -> list[list[object]]:
    return with_codes(_COLUMNS, (((county.pk, fold(m.area), fold(m.name)), _cells(m)) for m in county.measures.all()))


class Register(CountySheet[Measure]):
    label, page, most_rows = Text("減量措施清冊", "Register of measures"), "targets", 2000
    columns = _COLUMNS | {"years": Column(Text("期程", "Years"), "執行期程 推動期程")}
    recorded_as = Change.Kind.PLAN
    cells_of = staticmethod(_cells)

    @classmethod
    def find(cls, sheet: Sheet) -> Headed | None:
        return find_table(sheet, cls.columns, {"area", "name"}) or find_table(sheet, cls.columns, {"sector", "name"})

    @cached_property
    def start(self) -> Start | None:
        return found.start if (found := start_if_any(self.county)) else None

    def locate(self, cells: Cells) -> tuple[Hashable, Measure | None]:
        """Of the measures with a row's name, the one of its area or, where it gives none, of its sector."""
        area, sector = fold(cells.get("area", "")), sector_named(cells.get("sector", ""))
        named = self.measures.get(fold(cells["name"]), [])
        stored = next((m for m in named if (fold(m.area) == area if area else sector and m.sector == sector)), None)
        return (self.county.pk, fold(stored.area) if stored else area or sector, fold(cells["name"])), stored

    def read(self, stored: Measure | None, changed: Cells, cells: Cells) -> Measure:
        measure = copy(stored) if stored else Measure()
        years = re.split(r"\s*[-~–—至]\s*", narrow(changed["years"]), maxsplit=1) if "years" in changed else []
        years = [re.sub(r"(?<=\d)[./年]\d{1,2}(?:月|[./]\d{1,2})?$", "", each) for each in years]  # without months
        spanned = {"first_year": years[0], "last_year": years[-1]} if years else {}
        typed = {**MeasureForm(None, measure).initial, **spanned, **changed}
        start = self.start if typed["sources"] else None

        def causes(form: MeasureForm) -> dict[str, object]:
            columns = {"__all__": "size"} | dict.fromkeys(spanned, "years")
            found: dict[str, object] = {columns.get(name, name): errors[0] for name, errors in form.errors.items()}
            kind = Measure.Kind(form.cleaned_data.get("kind") or Measure.Kind.STATED)
            unused = (name for name in unused_by(kind) if name != "unit" and name in changed and "kind" not in found)
            return found | dict.fromkeys(unused, _UNUSED.format(kind=kind.label))

        if causes(form := MeasureForm(typed, measure, start)):
            raise RowRefusal(in_both_languages(lambda: causes(MeasureForm(typed, measure, start))))
        form.filled()
        return measure

    def name_of(self, record: Measure) -> Text:
        return Text.of(record.name)

    def warnings(self, records: list[Measure]) -> Iterable[Text]:
        if undated := [each.name for each in records if each.achieved is not None]:
            yield _UNDATED.format(names=first_few(undated))
        yield from self._scenarios_moved(records)

    def _scenarios_moved(self, records: list[Measure]) -> list[Text]:
        """Names the scenarios that would follow, by trying the sizes and taking them back."""
        if not (sized := [each for each in records if each.pk]) or not (sizes := sizes_in_scenarios(self.county)):
            return []
        with transaction.atomic():
            Measure.objects.bulk_update(sized, list(MEASURE_FIELDS))
            moved = scenarios_moved(self.county, sizes)
            transaction.set_rollback(True)
        return [moved] if moved else []

    def save(self, operation: Operation, records: list[Measure]) -> None:
        save_items(self.actor, self.inventory, records, operation)

    def undo(self, operation: Operation, changes: list[Change]) -> int:
        left = 0
        for change in changes:
            measure = self.county.measures.filter(area=change.after["area"], name=change.after["name"]).first()
            if measure and change.before and put_back(measure, change, MEASURE_FIELDS):
                self.save(operation, [measure])
            elif measure and not change.before and _is_as_added(measure, change):
                remove_item(self.actor, self.inventory, measure)
            else:
                left += 1
        return left


def _is_as_added(measure: Measure, change: Change) -> bool:
    in_use = measure.years.exists() or ScenarioMeasure.objects.filter(measure=measure).exists()
    return not in_use and all(getattr(measure, name) == change.after[name] for name in MEASURE_FIELDS)
