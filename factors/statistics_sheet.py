"""The statistics sheet's columns, and its export."""

from collections.abc import Iterable
from decimal import Decimal

from basics.quantities.counties import COUNTIES, NATION, place_label
from basics.quantities.text import Text
from basics.sheets.handed_out import CODE, Column, with_codes
from basics.sheets.writing import file_of
from factors.library.observations import Observation
from factors.library.series import SERIES

COLUMNS = {
    "series": Column(Text("數列", "series"), "統計項 系列 序列 統計數列 統計系列 資料系列 統計項目 統計名稱 統計 指標"),
    "item": Column(Text("項目", "item"), "細項 品項"),
    "county": Column(Text("縣市", "county"), "縣市別 縣市名稱 地區"),
    "period": Column(Text("期間", "period"), "期別 時期 年度 年份 年月 統計期 year"),
    "value": Column(Text("數值", "value"), "值 數量", unit_in="unit"),
    "unit": Column(Text("單位", "unit")),
    "publisher": Column(
        Text("發布機關", "publisher"), "發布單位 發布者 發佈機關 發佈單位 發佈者 發行者 出版者 機關 資料來源 來源 出處"
    ),
}
WITH_SITES = COLUMNS | {
    "name": Column(Text("事業名稱", "name")),
    "kind": Column(Text("事業類別", "kind")),
    "industry": Column(Text("行業", "industry")),
}
"""The columns of a sheet that has registered sites."""
_TITLE = Text("統計資料", "Statistics")


def cells_of(observation: Observation) -> dict[str, object]:
    cells: dict[str, object] = {name: getattr(observation, name) for name in WITH_SITES}
    return cells | {"county": place_label(observation.county).zh, "value": Decimal(observation.value)}


def export_file(observations: Iterable[Observation], kind: str) -> bytes:
    """The statistics sheet as a file.

    A .csv is the same in either language. A workbook has its headings in the user's.
    """
    series, places = list(SERIES), [NATION, *COUNTIES]
    rows = sorted(observations, key=lambda o: (series.index(o.series), o.item, o.period, places.index(o.county)))
    columns = WITH_SITES if any(each.name for each in rows) else COLUMNS
    head, *body = with_codes(columns, ((tuple(each.subject), cells_of(each)) for each in rows))
    return file_of(kind, str(_TITLE), [[*columns, CODE] if kind == "csv" else head, *body])
