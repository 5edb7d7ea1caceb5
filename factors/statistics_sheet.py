"""The statistics sheet, through django-import-export."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from import_export.fields import Field
from import_export.resources import Resource
from tablib import Dataset

from basics.quantities.counties import COUNTIES, NATION, place_label
from basics.quantities.text import Text, fold
from basics.sheets.cells import Fault, Sheet, SheetRow
from basics.sheets.cells import place_label as cell_label
from basics.sheets.reading import Headed, find_header
from basics.sheets.writing import file_of
from factors.county_names import CountyNames
from factors.drafts import FieldRefusal
from factors.library.observations import Observation, Subject
from factors.library.series import SERIES
from factors.statistic_drafts import read_observation

COLUMNS = {
    "series": Text("數列", "series"),
    "item": Text("項目", "item"),
    "county": Text("縣市", "county"),
    "period": Text("期間", "period"),
    "value": Text("數值", "value"),
    "unit": Text("單位", "unit"),
    "publisher": Text("發布機關", "publisher"),
}
_WITH_SITES = COLUMNS | {
    "name": Text("事業名稱", "name"),
    "kind": Text("事業類別", "kind"),
    "industry": Text("行業", "industry"),
}
"""The columns of a sheet that has registered sites."""
_OTHER_SPELLINGS = {
    "series": "統計項 系列 序列 統計數列 統計系列 資料系列 統計項目 統計名稱 統計 指標",
    "item": "細項 品項",
    "county": "縣市別 縣市名稱 地區",
    "period": "期別 時期 年度 年份 年月 統計期 year",
    "value": "值 數量",
    "publisher": "發布單位 發布者 發佈機關 發佈單位 發佈者 發行者 出版者 機關 資料來源 來源 出處",
}
_SPELLINGS = {
    fold(spelling): name
    for name, label in _WITH_SITES.items()
    for spelling in (label.zh, label.en, *_OTHER_SPELLINGS.get(name, "").split())
}
_TITLE = Text("統計資料", "Statistics")


class StatisticResource(Resource):  # type: ignore[misc]
    """The statistics sheet, for django-import-export.

    Importing stores nothing: it collects the `observations` for a preview.
    """

    class Meta:
        skip_diff = True
        use_transactions = False
        import_id_fields = ()
        instance_loader_class = staticmethod(lambda resource, dataset: None)

    def __init__(self, columns: Iterable[str] = _WITH_SITES) -> None:
        super().__init__()
        self.fields = {name: Field(name, name, readonly=True) for name in columns}
        self.observations: dict[Subject, Observation] = {}

    def get_export_headers(self, selected_fields: object = None) -> list[str]:
        return list(self.fields)

    def export_resource(self, instance: Observation, *args: object, **kwargs: object) -> list[Any]:
        cells = instance._asdict() | {"county": place_label(instance.county).zh, "value": Decimal(instance.value)}
        return [cells[name] for name in self.fields]

    def before_import(self, dataset: Dataset, **kwargs: object) -> None:
        self.counties = CountyNames()

    def get_or_init_instance(self, instance_loader: None, row: dict[str, str]) -> tuple[Observation, bool]:
        return read_observation(row, self.counties)._replace(sheet=row["sheet"], cells=row["cells"]), True

    def validate_instance(self, *args: object, **kwargs: object) -> None:
        """Does nothing, since `read_observation` has validated the row."""

    def save_m2m(self, *args: object, **kwargs: object) -> None:
        """Does nothing, since an observation has no many-to-many fields."""

    def save_instance(self, instance: Observation, *args: object, **kwargs: object) -> None:
        if first := self.observations.get(instance.subject):
            cause = Text("與 {first} 重複。", "This is the same value as {first}.")
            raise FieldRefusal("value", cause.format(first=cell_label(first.sheet, first.cells)))
        self.observations[instance.subject] = instance


def find_table(sheet: Sheet) -> Headed | None:
    """Finds the statistics table in a sheet.

    A table that only resembles a statistics sheet, and names no series of ours, is left to be mapped.
    """
    table = find_header(sheet, _SPELLINGS.get, {"series", "period", "value"}, first_wins=True)
    if not table or not (table.columns.keys() >= COLUMNS.keys() or _names_a_series(table)):
        return None
    return find_header(sheet, _SPELLINGS.get, {"series", "period", "value"})


def _names_a_series(table: Headed) -> bool:
    return any(fold(row.at(table.columns["series"])) in SERIES for row in table.body())


def read_rows(rows: list[tuple[Headed, SheetRow]]) -> tuple[list[Observation], list[Fault]]:
    """The rows' observations, each with its value's cell, and a fault for each row that is wrong."""
    dataset = Dataset(headers=[*_WITH_SITES, "sheet", "cells"])
    for table, row in rows:
        record = table.record(row)
        dataset.append([*(record.get(name, "") for name in _WITH_SITES), table.sheet.name, table.cell(row, "value")])
    resource = StatisticResource()
    errors = {number: first.error for number, (first, *_others) in resource.import_data(dataset).row_errors()}
    faults = []
    for number, (table, row) in enumerate(rows, 1):
        if overflow := table.overflow(row):
            faults.append(overflow)
        elif error := errors.get(number):
            if not isinstance(error, FieldRefusal):
                raise error
            faults.append(_fault(table, row, error))
    return list(resource.observations.values()), faults


def _fault(table: Headed, row: SheetRow, error: FieldRefusal) -> Fault:
    if error.field in table.columns:
        return table.fault(row, error.field, error.message)
    lacking = Text("標題列缺少「{column}」欄。", "The header has no column “{column}”.")
    return table.fault(table.header, "series", lacking.format(column=_WITH_SITES[error.field]))


def in_order(observations: Iterable[Observation]) -> list[Observation]:
    series, places = list(SERIES), [NATION, *COUNTIES]
    return sorted(observations, key=lambda o: (series.index(o.series), o.item, o.period, places.index(o.county)))


def export_file(observations: Iterable[Observation], kind: str) -> bytes:
    """The statistics sheet as a file.

    A .csv is the same in either language. A workbook has its headings in the user's.
    """
    rows = in_order(observations)
    columns = _WITH_SITES if any(each.name for each in rows) else COLUMNS
    dataset = StatisticResource(columns).export(rows)
    head = dataset.headers if kind == "csv" else [str(label) for label in columns.values()]
    return file_of(kind, str(_TITLE), [head, *map(list, dataset)])
