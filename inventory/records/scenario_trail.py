"""A scenario in the audit trail: one flat dictionary a side, so that each change has its own author."""

from collections.abc import Mapping
from typing import Any

from basics.quantities.numbers import plain
from basics.quantities.text import DOT, NOTHING, Text
from inventory.core.engine.catalogue import TODAY

IS_PLAN, GROWTH, INCLUDED, SIZE = "is_plan", "growth", "included", "size"

_LABELS = {
    "name": Text("情境名稱", "Scenario"),
    IS_PLAN: Text("本縣市計畫", "The county's plan"),
    GROWTH: Text("年成長率（%）", "Growth a year (%)"),
    INCLUDED: Text("納入", "Included"),
    SIZE: Text("規模", "Size"),
}


def is_of_scenario(*sides: Mapping[str, Any]) -> bool:
    return any(IS_PLAN in side for side in sides)


def _shown(value: object) -> Text:
    if isinstance(value, bool):
        return Text("是", "Yes") if value else Text("否", "No")
    if isinstance(value, float):
        return Text.of(plain(value))
    return NOTHING if value is None else Text.of(value)


def _label(field: str) -> Text:
    kind, _colon, subject = field.partition(":")
    return DOT.join([TODAY.groups.get(subject, subject) if kind == GROWTH else subject, _LABELS[kind]])


def scenario_details(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[tuple[Text, Text, Text]]:
    """What changed, with its value before and after."""
    changed = (field for field in {**before, **after} if field != "subject" and before.get(field) != after.get(field))
    return [(_label(field), _shown(before.get(field)), _shown(after.get(field))) for field in changed]
