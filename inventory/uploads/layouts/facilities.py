"""The two lists of registered facilities' emissions.

An inventory takes only direct emissions: a facility's electricity is already in Taipower's sales. They mix
combustion and process, so they go to industrial fuel until the officer splits them. `planning.facilities` then moves
the fluorinated gases to processes. The library keeps the indirect emissions too, to show beside them.
"""

import re

from basics.quantities.numbers import narrow
from basics.quantities.text import Text, fold, tidy
from basics.sheets.cells import FileRefusal, SheetRow
from basics.sheets.reading import Headed
from factors.models import County
from inventory.core.engine.entries import NAME_LIMIT, EntryKey, ValueData
from inventory.core.methods.reported import REPORTED
from inventory.uploads.layouts.layout import COUNTY, Layout, data_rows, unit_of
from inventory.uploads.reading.collecting import Collector
from inventory.uploads.reading.cut_lists import ONE_PAGE, is_one_page
from inventory.uploads.reading.headings import is_total
from inventory.uploads.reading.observations import PURCHASED
from inventory.uploads.reading.power_plants import is_listed_generator, is_power_plant, supplies_power
from inventory.uploads.reading.rows import ValueRow
from inventory.uploads.reading.table_cells import spot

_FIRST_WHOLE_YEAR = 2014
"""The list has 136 sites for 2013, and 262 for 2014."""
_BEFORE_THE_REGISTER = Text(
    "2013 年及更早的清單不完整，不足以構成縣市總量，未載入",
    "Years before 2014 are left out, since the list then had too few facilities to make up a county's total",
)
_GASES = ("co2", "ch4", "n2o", "hfcs", "pfcs", "sf6", "nf3")
_INCINERATOR = re.compile("焚化|垃圾資源回收")
_NOT_ELECTRICITY = Text(
    "各廠的外購電力已含在台電售電量中，未載入",
    "Facilities' purchased electricity is left out, since Taipower's sales include it",
)
_LEFT_TO_WASTE = Text(
    "焚化廠未載入，請在廢棄物部門計算", "Incinerators are left out, since the waste sector calculates them"
)
_VOLUNTARY = Text(
    "已載入自願揭露的事業；未經查證者列為第 2 級", "Voluntary disclosures are included, at tier 2 where not verified"
)
_NOT_A_WHOLE_LIST = Text(
    "自願揭露的事業未載入，因其不足以構成縣市總量",
    "Voluntary disclosures are left out, since they do not make up a county's total",
)
_COGENERATION = Text(
    "汽電共生廠的電力與蒸汽不在台電售電量中，列入工業",
    "Cogeneration plants count as industry, since Taipower's sales lack their power and steam",
)
_UNLISTED_STATION = Text(
    "以下事業不在已知的發電業名單中，依其名稱視為發電廠",
    "These are not among the known generators, and are taken for power plants by their names",
)


def _facilities(collector: Collector, tables: list[Headed]) -> None:
    for table in tables:
        fields = [name for name in (*_GASES, "co2e") if name in table.columns]
        for row in data_rows(collector, table, [*fields, "total"]):
            where, who, when = (spot(table, row, column) for column in ("county", "name", "period"))
            if any(is_total(each.label) for each in (where, who, when)) or not (period := collector.period(when)):
                continue
            if collector.takes_year(period[0]) and (county := collector.county_taken(where)):
                parts = (spot(table, row, name) for name in (*fields, "indirect"))
                collector.check_sum(parts, spot(table, row, "total"))
                if like := _entry(collector, table, row, county, period[0]):
                    _add_figures(collector, table, row, fields, like)


def _add_figures(collector: Collector, table: Headed, row: SheetRow, fields: list[str], like: ValueRow) -> None:
    def add(column: str, field: str, to: ValueRow) -> None:
        at, unit = spot(table, row, column), unit_of(table, column, "tCO2e")
        collector.add(at, to.county, (to.year, None), to.key, unit, field=field, part=to.facility, like=to)

    for name in fields:
        at = spot(table, row, name)
        if name == fields[0] or (at.text and at.figure != 0):
            add(name, name, like)
    if collector.wanted.library:
        add("indirect", "co2e", like._replace(key=like.key._replace(source=PURCHASED)))
    else:
        collector.reading.remark(_NOT_ELECTRICITY)


def _open_data(collector: Collector, tables: list[Headed]) -> None:
    """Reads the open data. One page of it is refused, since a county's total would be taken from what it lists."""
    if any(is_one_page(table.sheet, table.header) for table in tables):
        raise FileRefusal(ONE_PAGE)
    _facilities(collector, tables)


def _source(collector: Collector, name: str, industry: str) -> str:
    if is_power_plant(name, industry):
        if not is_listed_generator(name):
            collector.reading.remark(_UNLISTED_STATION, name)
        return "fuel.power"
    if supplies_power(industry):
        collector.reading.remark(_COGENERATION, name)
    return "fuel.industry"


def _entry(collector: Collector, table: Headed, row: SheetRow, county: County, year: int) -> ValueRow | None:
    record = table.record(row)
    name, number = (
        tidy(re.sub("[０-９Ａ-Ｚａ-ｚ]", lambda wide: narrow(wide[0]), record[column][:NAME_LIMIT]), NAME_LIMIT)
        for column in ("name", "number")
    )
    if not name:
        collector.refuse(spot(table, row, "name"), Text("缺少事業名稱。", "The facility has no name."))
        return None
    if collector.wanted.library and year < _FIRST_WHOLE_YEAR:
        collector.reading.remark(_BEFORE_THE_REGISTER, year)
        return None
    if _INCINERATOR.search(name):
        collector.reading.remark(_LEFT_TO_WASTE, name)
        return None
    if "自願" in record.get("cause", ""):
        if collector.wanted.library:
            collector.reading.remark(_NOT_A_WHOLE_LIST, name)
            return None
        collector.reading.remark(_VOLUNTARY, name)
    source = _source(collector, name, record["industry"])
    tier = 2 if fold(record.get("verified", "")) == "否" else collector.tier
    value = ValueData("", "", tier, f"{collector.reference} 管制編號 {number}")
    key, industry = EntryKey(source, "", name), tidy(record["industry"][:NAME_LIMIT], NAME_LIMIT)
    return ValueRow(county, year, key, None, value, REPORTED, facility=number.upper() or name, industry=industry)


OPEN_DATA = Layout(
    Text("事業溫室氣體年排放量（開放資料）", "Facilities' emissions by gas (open data)"),
    "環境部 溫室氣體年排放量 (GHG_P_01)",
    _open_data,
    {"period": "app_year", "name": "companyname", "number": "controlno", "county": "city", "industry": "sicname1"}
    | {"indirect": "tot2", "total": "tot", "cause?": "cause", "verified?": "check_yn"}
    | {gas: gas for gas in _GASES},
    tier=1,
)
REGISTRY = Layout(
    Text("事業溫室氣體盤查登錄清單", "The registry of facilities' emissions"),
    "環境部 事業溫室氣體盤查登錄資料",
    _facilities,
    {"period": "年度", "name": "事業名稱", "number": "管制編號", "county": COUNTY, "industry": "行業分類"}
    | {"co2e": "直接排放量", "indirect": "能源間接排放量", "total": "合計排放量"},
    tier=1,
)
