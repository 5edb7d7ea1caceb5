"""Writing the audit trail, and reading it back in words."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from django.db.models import F

from basics.editing.permissions import Actor
from basics.quantities.compact_json import to_text
from basics.quantities.text import DOT, NOTHING, Text
from basics.quantities.units import unit_for
from basics.quantities.years import period_label
from factors.models import Revision
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.edits import Difference
from inventory.core.engine.entries import NOTATION_KEYS, EntryData, EntryKey, Slot, ValueData
from inventory.models import Change, Inventory, Operation, Upload
from inventory.records.entries import insert_rows
from inventory.records.plan_fields import MEASURE_FIELDS, PROGRESS_FIELDS, TARGET_FIELDS, in_words
from inventory.records.scenario_trail import is_of_scenario, scenario_details


def begin(actor: Actor, action: Operation.Action, reason: str = "", upload: Upload | None = None) -> Operation:
    command = "" if actor.pk else actor.get_username()
    return Operation.objects.create(action=action, actor_id=actor.pk, command=command, reason=reason, upload=upload)


def record(
    operation: Operation,
    inventory: Inventory,
    before: Any,
    after: Any,
    key: EntryKey | None = None,
    kind: str = Change.Kind.INVENTORY,
) -> None:
    """Records a change of anything but an entry: `before` and `after` are dictionaries or None."""
    Change.objects.create(
        kind=kind,
        operation=operation,
        county_id=inventory.county_id,
        year=inventory.year,
        before=before,
        after=after,
        **(key._asdict() if key else {}),
    )


def record_entries(
    operation: Operation,
    inventory: Inventory,
    differences: Iterable[Difference],
    kind: Change.Kind = Change.Kind.ENTRY,
) -> None:
    about = (kind.value, operation.pk, inventory.county_id, inventory.year)

    def row(difference: Difference) -> tuple[object, ...]:
        _key, before, after = difference
        if before and after:
            before, after = _unlike(before, after), _unlike(after, before)
        return (*about, *difference.key, before and to_text(before.to_json()), after and to_text(after.to_json()))

    fields = ("kind", "operation", "county", "year", "source", "item", "name", "before", "after")
    insert_rows(Change, fields, map(row, differences))


def _unlike(entry: EntryData, other: EntryData) -> EntryData:
    """The entry with only those values that the other has not."""
    return entry._replace(
        values={slot: value for slot, value in entry.values.items() if other.values.get(slot) != value},
        covered={slot: value for slot, value in entry.covered.items() if other.covered.get(slot) != value},
    )


def record_factors(actor: Actor, revisions: list[Revision], cause: Operation | None, **signal: Any) -> None:
    """Receives `factors.services.revised`."""
    if revisions[0].shipped and all(revision.number == 1 for revision in revisions):
        return
    operation = cause or begin(actor, Operation.Action.FACTORS, revisions[0].reason)
    earlier = Revision.objects.filter(factor__in=[each.factor for each in revisions], number=F("factor__revision") - 1)
    replaced = {revision.factor_id: revision for revision in earlier}

    def side(revision: Revision | None) -> dict[str, Any] | None:
        fields = ("factor_id", "number", "value", "unit", "withdrawn")
        return {name: getattr(revision, name) for name in fields} if revision else None

    Change.objects.bulk_create(
        Change(
            kind=Change.Kind.FACTOR,
            operation=operation,
            county_id=each.factor.county_id,
            name=each.factor.key,
            before=side(replaced.get(each.factor_id)),
            after={**(side(each) or {}), "years": each.factor.years.pair},
        )
        for each in revisions
    )


def difference_of(change: Change) -> Difference:
    """What a change did to an entry, under today's codes."""
    before, after = (EntryData.from_json(side) if side else None for side in (change.before, change.after))
    return Difference(change.key, before, after)


class Detail(NamedTuple):
    what: Text
    before: Text
    after: Text


def slot_label(key: EntryKey, slot: Slot) -> Text:
    term = key.terms.get(slot[0])
    return DOT.join([term.label if term else Text("註記", "Notation"), period_label(slot[1])])


def value_label(key: EntryKey, field: str, value: ValueData | None) -> Text:
    if value is None:
        return NOTHING
    if value.is_key:
        return Text.of(" ").join([value.content, NOTATION_KEYS[value.content]])
    if not (term := key.terms.get(field)):
        return Text.of(" ").join([value.content, value.unit])
    if not value.is_number:
        return term.choice_keys.get(value.content) or Text.of(value.content)
    number = value.content if term.calendar_year else f"{value.number:,f}"
    return Text.of(" ").join([number, term.read_unit(value.unit).label])


ATTRIBUTES = {
    "method": Text("計算方法", "Method"),
    "tier": Text("數據等級", "Tier"),
    "reference": Text("資料來源", "Reference"),
    "note": Text("備註", "Note"),
}
COVER_FIELDS = {
    "bureau_zh": Text("承辦局處", "Bureau"),
    "bureau_en": Text("承辦局處（英文）", "Bureau, in English"),
    "logo": Text("標誌（圖片編號）", "Logo (number of the picture)"),
    "compiler": Text("承辦人", "Compiler"),
    "phone": Text("電話", "Telephone"),
    "email": Text("電子郵件", "E-mail"),
    "address": Text("地址", "Address"),
    "website": Text("網址", "Web page"),
    "area": Text("土地面積（平方公里）", "Land area (km²)"),
}
REQUEST_FIELDS = {
    "agency": Text("受文者", "Addressee"),
    "contact": Text("聯絡方式", "Contact"),
    "asked": Text("函詢項目", "What is asked for"),
    "number": Text("發文字號", "Letter number"),
    "due": Text("回復期限", "Due date"),
    "closed": Text("結案日期", "Closed on"),
}
_SETTINGS = {
    "gwp": Text("GWP 版本", "GWP set"),
    "base_year": Text("基準年", "Base year"),
    "threshold": Text("重新計算門檻（%）", "Recalculation threshold (%)"),
    "answer": Text("回覆", "Answer"),
    "evidence": Text("佐證檔案", "Evidence"),
    "statement": Text("查證聲明", "Verifier's statement"),
    "roles": Text("角色", "Roles"),
    "active": Text("可登入", "May sign in"),
    "codes": Text("一次性驗證碼", "One-time codes"),
    "token": Text("API 權杖", "API token"),
    "range": Text("不確定性範圍", "Uncertainty range"),
    "text": Text("內容", "Text"),
    "picture": Text("圖片檔", "Picture"),
    **COVER_FIELDS,
    "public": Text("公開頁面", "Public page"),
}
_FIELDS_OF_KIND: dict[str, dict[str, Text]] = {
    Change.Kind.PLAN: TARGET_FIELDS | MEASURE_FIELDS,
    Change.Kind.PROGRESS: PROGRESS_FIELDS,
    Change.Kind.REQUEST: REQUEST_FIELDS,
}


def describe(difference: Difference) -> Iterator[Detail]:
    key, before, after = difference
    if before and after:
        for name, label in ATTRIBUTES.items():
            old, new = getattr(before, name), getattr(after, name)
            if old != new:
                word = key.method_label if name == "method" else Text.of
                yield Detail(label, word(old), word(new))
    elif not any(difference.values()):
        empty = Text("（未填數值）", "(no values)")
        yield Detail(Text("項目", "Entry"), empty if before else NOTHING, empty if after else NOTHING)
    for slot, old, new in difference.values():
        was, now = value_label(key, slot[0], old), value_label(key, slot[0], new)
        if was != now:
            yield Detail(slot_label(key, slot), was, now)


def details_of(change: Change, frozen_key: EntryKey | None = None) -> list[Detail]:
    """What a change did, in words. Given a submission's key for the entry, the words are that submission's."""
    if change.kind == Change.Kind.ENTRY and frozen_key and frozen_key == change.key:
        sides = (side and EntryData.from_json(side, type(frozen_key)) for side in (change.before, change.after))
        return list(describe(Difference(frozen_key, *sides)))
    if change.kind == Change.Kind.ENTRY:
        return list(describe(difference_of(change)))
    before, after = change.before or {}, change.after or {}
    if change.kind == Change.Kind.REPEATED:
        count = len(list(difference_of(change).values()))
        return [
            Detail(Text("與先前上傳相同的數值筆數", "Values that an earlier upload gave too"), NOTHING, Text.of(count))
        ]
    if change.kind == Change.Kind.FACTOR:
        return [Detail(Text("數值", "Value"), _factor_label(change.name, before), _factor_label(change.name, after))]
    if change.kind == Change.Kind.STATISTIC:
        return _statistic_details(before, after)
    if change.kind == Change.Kind.PLAN and is_of_scenario(before, after):
        return [Detail(*each) for each in scenario_details(before, after)]
    if "publication" in after and change.kind == Change.Kind.COUNTY:
        was, now = (Text.of(Inventory.Publication(side["publication"]).label) for side in (before, after))
        return [Detail(_SETTINGS["public"], was, now)]
    if change.kind == Change.Kind.SUBMISSION:
        old, new = (Text.of(Inventory.Status(side["status"]).label) for side in (before, after))
        return [Detail(Text("狀態", "Status"), old, new), Detail(Text.of("SHA-256"), NOTHING, Text.of(after["sha256"]))]
    if change.kind == Change.Kind.PLAN:
        before, after = ({name: in_words(name, value) for name, value in side.items()} for side in (before, after))
    return [
        Detail(label, _shown(before.get(name)), _shown(after.get(name)))
        for name, label in _FIELDS_OF_KIND.get(change.kind, _SETTINGS).items()
        if before.get(name) != after.get(name)
    ]


def _shown(value: object) -> Text:
    return NOTHING if value is None else Text.of(value)


def _factor_label(key: str, side: dict[str, Any]) -> Text:
    if not side or side["withdrawn"]:
        return Text("已停用", "Withdrawn") if side else NOTHING
    return Text.of(" ").join([side["value"], unit_for(side["unit"], TODAY.factor_key(key).unit).label])


def _statistic_details(before: dict[str, Any], after: dict[str, Any]) -> list[Detail]:
    def value(side: dict[str, Any]) -> Text:
        if not side or side["withdrawn"]:
            return Text("已停用", "Withdrawn") if side else NOTHING
        return Text.of(" ").join([side["value"], Text(*side["unit"])])

    details = [Detail(Text("數值", "Value"), value(before), value(after))]
    if before and before["publisher"] != after["publisher"]:
        details.append(Detail(Text("發布機關", "Publisher"), Text.of(before["publisher"]), Text.of(after["publisher"])))
    return details


def removed_from_plan(change: Change) -> bool:
    """Whether the change removed a target or a measure."""
    return change.kind == Change.Kind.PLAN and change.after.keys() == {"subject"} and not is_of_scenario(change.before)


def subject_of(change: Change) -> Text:
    if change.kind == Change.Kind.FACTOR:
        return DOT.join([TODAY.factor_key(change.name).label, Text(*change.after["years"])])
    if change.kind == Change.Kind.ANSWER:
        return Text(*change.after["warning"])
    if isinstance(change.after, dict) and "subject" in change.after:
        return Text(*change.after["subject"])
    return change.key.label if change.source else Text.of(change.name)
