"""What the fields of targets and measures are called, and their stored values in words."""

from collections.abc import Iterable
from typing import Any

from basics.quantities.numbers import plain
from basics.quantities.text import NOTHING, SEMICOLON, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import ROC_OFFSET
from inventory.core.methods.groups import SIX_SECTORS
from inventory.core.projection.measures import PER_CENT, Activity
from inventory.models.measures import Measure

TARGET_FIELDS = {
    "year": Text("目標年", "Target year"),
    "reduction": Text("較基準年減量（%）", "Reduction from the base year (%)"),
    "basis": Text("依據", "Where it is laid down"),
}
REGISTER_FIELDS = {
    "area": Text("面向", "Area"),
    "name": Text("具體措施或計畫", "Measure"),
    "agency": Text("主辦機關", "Lead agency"),
    "first_year": Text("起始年", "First year"),
    "last_year": Text("結束年", "Last year"),
    "central_budget": Text("中央預算（千元）", "Central funds (NT$1,000)"),
    "county_budget": Text("地方預算（千元）", "County funds (NT$1,000)"),
    "status": Text("執行狀況", "Status"),
    "expected": Text("預期年減量（公噸 CO₂e）", "Expected yearly reduction (t CO₂e)"),
    "achieved": Text("已達成年減量（公噸 CO₂e）", "Achieved yearly reduction (t CO₂e)"),
}
"""What every frozen plan has of a measure. They are also the first columns of the register's sheet."""

MEASURE_FIELDS = REGISTER_FIELDS | {
    "sector": Text("部門", "Sector"),
    "co_agencies": Text("協辦機關", "Co-agencies"),
    "description": Text("措施內容", "What is done"),
    "indicator": Text("績效指標", "Indicator"),
    "indicator_unit": Text("指標單位", "Unit of the indicator"),
    "lower_is_better": Text("指標愈低愈好", "Lower is better"),
    "kind": Text("減量方式", "How it reduces"),
    "sources": Text("排放源", "Source"),
    "size": Text("比例或數量", "Share or amount"),
    "unit": Text("單位", "Unit"),
    "destination": Text("改用", "Replaced with"),
    "ratio": Text("替代比例", "Ratio"),
    "ratio_unit": Text("替代比例的單位", "Unit of the ratio"),
    "illustration": Text("僅為示例", "Only an illustration"),
}
YEAR_FIELDS = {
    "target": Text("目標值", "Target"),
    "result": Text("實際值", "Result"),
    "budget": Text("預算數（千元）", "Budget (NT$1,000)"),
    "spending": Text("執行數（千元）", "Spent (NT$1,000)"),
    "achieved": REGISTER_FIELDS["achieved"],
    "remark": Text("執行情形說明", "Remarks"),
}
PROGRESS_FIELDS = YEAR_FIELDS | {
    "text": Text("內容", "Text"),
    "last_year": REGISTER_FIELDS["last_year"],
    "sha256": Text.of("SHA-256"),
    "date": Text("日期", "Date"),
    "place": Text("說明", "Remark"),
    "public_version": Text("公開頁面上的版本", "Version on the public page"),
}
"""What the audit trail shows of yearly figures and of the statutory documents."""

YES, NO = Text("是", "Yes"), Text("否", "No")
_ILLUSTRATION = Text("（示例）", " (illustration)")

_SENTENCES: dict[str, Text] = {
    Measure.Kind.CUT: Text("{by}將「{sources}」減少 {size}", "Cut “{sources}” by {size}{by}"),
    Measure.Kind.SHIFT: Text(
        "{by}將「{sources}」的 {size} 改為「{to}」，每 1 {old}以 {ratio} {new}替代",
        "Replace {size} of “{sources}” with “{to}”{by}, at {ratio} {new} for each {old}",
    ),
    Measure.Kind.RENEWABLES: Text(
        "{by}「{sources}」的 {size} 由再生能源供應", "Supply {size} of “{sources}” from renewables{by}"
    ),
}


def marked_name(name: str, illustration: bool) -> Text:
    """A measure's name, with the mark of an illustration unless the name has it already."""
    marked = name.endswith(tuple(_ILLUSTRATION.pair))
    return NOTHING.join([name, _ILLUSTRATION if illustration and not marked else ""])


def sources_label(sources: Iterable[list[str]]) -> Text:
    return SEMICOLON.join(Activity(*each).label for each in sources)


def unit_label(unit: str) -> Text:
    return parse_unit(unit).label


def what_it_does(measure: Measure) -> Text:
    """A calculated measure in one sentence, without its full stop. Nothing, for one that states its tonnes."""
    if measure.kind == Measure.Kind.STATED:
        return NOTHING
    size = Text.of(f"{plain(measure.size or 0)}%")
    if measure.unit != PER_CENT:
        size = Text("{n} {unit}／年", "{n} {unit} a year").format(
            n=plain(measure.size or 0), unit=unit_label(measure.unit)
        )
    year = measure.last_year
    new, _slash, old = measure.ratio_unit.partition("/")
    return _SENTENCES[measure.kind].format(
        by=Text(f"至 {year - ROC_OFFSET} 年，", f" by {year}") if year else NOTHING,
        sources=Text("」、「", "”, “").join(Activity(*each).label for each in measure.sources),
        size=size,
        to=Activity(*measure.destination).label if measure.destination else NOTHING,
        ratio=plain(measure.ratio or 0),
        new=unit_label(new),
        old=unit_label(old),
    )


def in_words(field: str, value: Any) -> Any:
    """A measure's stored value as a sheet or the audit trail shows it. Numbers and free text stay as they are."""
    if isinstance(value, bool):
        return str(YES) if value else None
    if value in (None, "", []):
        return None
    if field == "sources":
        return str(sources_label(value))
    if field == "destination":
        return str(Activity(*value).label)
    if field in ("unit", "ratio_unit"):
        return str(unit_label(value))
    choices: dict[str, Any] = {
        "status": dict(Measure.Status.choices),
        "kind": dict(Measure.Kind.choices),
        "sector": SIX_SECTORS,
    }
    return str(choices[field].get(value, value)) if field in choices else value
