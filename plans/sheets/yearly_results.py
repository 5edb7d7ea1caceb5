"""The sheet in which the bureaus fill in a year's results, and what loading it would change."""

import io
from collections.abc import Hashable, Iterable
from copy import copy
from functools import partial

from basics.quantities.text import Text, fold, quoted
from basics.quantities.years import ROC_OFFSET, parse_year
from basics.sheets.cells import Sheet
from basics.sheets.handed_out import with_codes
from basics.sheets.reading import Headed
from basics.sheets.writing import add_sheet, file_of, new_workbook, write_rows
from factors.drafts import FieldRefusal, read_field
from inventory.entering.vocabulary import INSTRUCTIONS
from inventory.models import Change, MeasureYear, Operation
from inventory.records.locks import lock_county
from inventory.records.plan_fields import MEASURE_FIELDS, YEAR_FIELDS
from inventory.uploads.sheets.table import Cells, find_table
from plans.likely_slips import doubts_of_year
from plans.services.yearly_results import label_of, parse_field, row_of, save_years
from plans.sheets.county_sheet import MONEY, CountySheet, columns_of, put_back

_ABOUT = ("area", "name", "agency", "indicator", "indicator_unit")
_FILLED = {name: YEAR_FIELDS[name] for name in sorted(YEAR_FIELDS, key=lambda name: name == "achieved")}
"""The achieved tonnes come last, so that the other columns are where a program expects them."""
_COLUMNS = columns_of(
    {"year": Text("年度", "Year"), **{name: MEASURE_FIELDS[name] for name in _ABOUT}, **_FILLED},
    name={"spellings": "措施 措施名稱"},
    target={"unit_in": "indicator_unit"},
    result={"unit_in": "indicator_unit"},
    budget=MONEY,
    spending=MONEY,
    achieved={"spellings": "已達成減量 實際減碳量", "unit": "tCO2e"},
    remark={"spellings": "執行情形 辦理情形"},
)
_TITLE = Text("年度執行成果", "Yearly results")
_HOW = (
    Text("請填寫有底色的欄位，其餘欄位請勿更動。", "Fill in the shaded columns, and leave the others as they are."),
    Text(
        "目標值與實際值以「指標單位」計，只填數字。經費以新臺幣千元計。",
        "The target and the result are numbers in the indicator's unit. Money is in thousands of New Taiwan dollars.",
    ),
    Text(
        "空白的儲存格不會更動已填報的內容；沒有成果或沒有支出，請填 0。",
        "A blank cell changes nothing that is stored. Write 0 for no result or no spending.",
    ),
    Text("不是貴機關辦理的措施，可以整列刪除。", "You may delete the rows of other agencies' measures."),
)
_SEVERAL = Text("有多項措施名稱同為{name}，請在「面向」欄指明。", "Several measures are called {name}. Give its area.")
_UNKNOWN = Text(
    "本縣市沒有{name}這項措施。請改回原來的名稱，或先新增這項措施。",
    "The county has no measure {name}. Restore its name, or add the measure first.",
)
_OTHER_UNIT = Text(
    "這項措施的指標單位是{own}，不是{given}。請換算目標值與實際值，並改回原來的單位。",
    "This measure's indicator is counted in {own}, not in {given}. Convert the target and the result, and restore the unit.",
)


def _figures(row: MeasureYear) -> dict[str, object]:
    return {field: getattr(row, field) for field in YEAR_FIELDS}


def results_file(kind: str, rows: Iterable[MeasureYear]) -> bytes:
    def cells(row: MeasureYear) -> dict[str, object]:
        year = row.year if Text.english() else row.year - ROC_OFFSET
        return {"year": year, **{name: getattr(row.measure, name) for name in _ABOUT}, **_figures(row)}

    table = with_codes(_COLUMNS, (((row.measure_id, row.year), cells(row)) for row in rows))
    if kind == "csv":
        return file_of(kind, str(_TITLE), table)
    output, first, last = io.BytesIO(), len(_COLUMNS) - len(YEAR_FIELDS), len(_COLUMNS) - 1
    with new_workbook(output) as workbook:
        sheet = write_rows(workbook, str(_TITLE), table)
        shaded = workbook.add_format({"bg_color": "#FDF3D8", "border": 1, "border_color": "#DCDFD8", "text_wrap": True})
        for y, row in enumerate(table[1:], 1):
            for x in range(first, last + 1):
                write = sheet.write_string if row[x] and isinstance(row[x], str) else sheet.write
                write(y, x, row[x], shaded)
        sheet.set_column(last - 1, last - 1, 50)
        notes = add_sheet(workbook, str(INSTRUCTIONS))
        notes.set_column(0, 0, 100)
        notes.write_column(0, 0, list(map(str, _HOW)))
    return output.getvalue()


class Results(CountySheet[MeasureYear]):
    label, columns, page = _TITLE, _COLUMNS, "measure-results"
    needs, asks = tuple(YEAR_FIELDS), ("county", "year")
    recorded_as = Change.Kind.PROGRESS
    cells_of = staticmethod(_figures)

    @classmethod
    def find(cls, sheet: Sheet) -> Headed | None:
        """A register may have remarks too, but has no year."""
        needed = ({"result"}, {"spending"}, {"target"}, {"budget"}, {"year", "remark"}, {"year", "achieved"})
        return next(filter(None, (find_table(sheet, _COLUMNS, {"name", *each}) for each in needed)), None)

    def locate(self, cells: Cells) -> tuple[Hashable, MeasureYear]:
        named = self.measures.get(fold(cells["name"]), [])
        meant = [each for each in named if len(named) == 1 or fold(each.area) == fold(cells.get("area", ""))]
        if not meant:
            raise FieldRefusal("name", (_SEVERAL if named else _UNKNOWN).format(name=quoted(cells["name"])))
        row = row_of(meant[0], read_field(cells, "year", parse_year))
        return (row.measure_id, row.year), row

    def read(self, stored: MeasureYear | None, changed: Cells, cells: Cells) -> MeasureYear:
        assert stored
        row, given, own = copy(stored), cells.get("indicator_unit", ""), stored.measure.indicator_unit
        if changed.keys() & {"target", "result"} and fold(given) and own and fold(given) != fold(own):
            raise FieldRefusal("indicator_unit", _OTHER_UNIT.format(own=quoted(own), given=quoted(given)))
        for field in (each for each in YEAR_FIELDS if each in changed):
            setattr(row, field, read_field(changed, field, partial(parse_field, row, field)))
        return row

    def name_of(self, record: MeasureYear) -> Text:
        return label_of(record)

    def warnings(self, records: list[MeasureYear]) -> Iterable[Text]:
        return [doubt for row in records for doubt in doubts_of_year(row)]

    def save(self, operation: Operation, records: list[MeasureYear]) -> None:
        save_years(self.actor, self.inventory, records, operation)

    def undo(self, operation: Operation, changes: list[Change]) -> int:
        own = {tuple(each.after["of"]): each for each in changes}
        lock_county(self.actor, self.inventory)
        measures = self.county.measures.prefetch_related("years").in_bulk()
        rows = [row_of(measures[pk], year) for pk, year in own if pk in measures]
        rows = [row for row in rows if put_back(row, own[row.measure_id, row.year], YEAR_FIELDS)]
        self.save(operation, rows)
        return len(own) - len(rows)
