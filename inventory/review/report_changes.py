"""What differs between two versions of a report apart from its figures: the text, the cover and the plan."""

from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from basics.quantities.numbers import plain
from basics.quantities.text import DOT, NOTHING, Text
from basics.quantities.years import year_label
from inventory.compilation import Compilation
from inventory.compilation.narrative.passages import SECTIONS, STANDARD
from inventory.records.plan_fields import MEASURE_FIELDS, TARGET_FIELDS, in_words
from inventory.records.trail import COVER_FIELDS, Detail

Item = dict[str, Any]
"""A target, a measure or a cover."""

_LANGUAGES = {"zh-hant": Text("中文", "Chinese"), "en": Text("英文", "English")}
_ADDED, _EDITED, _REMOVED = Text("新增", "Added"), Text("修改", "Edited"), Text("刪除", "Removed")
_MEASURE_FIELDS = MEASURE_FIELDS | {
    "does": Text("減量方式", "How it reduces"),
    "left_out": Text("不列入方案", "Left out of the plan"),
}


class ReportChange(NamedTuple):
    subject: Text
    details: list[Detail]


def _paragraphs(side: Compilation, language: str, section: str) -> list[str]:
    standard = STANDARD.get(section, NOTHING)
    text = side.marked_passages.get(language, {}).get(section) or (standard.en if language == "en" else standard.zh)
    return [line for line in text.splitlines() if line.strip()]


def _of_text(old: Compilation, new: Compilation) -> Iterator[ReportChange]:
    for language, name in _LANGUAGES.items():
        for section, label in SECTIONS.items():
            before, after = (_paragraphs(side, language, section) for side in (old, new))
            details = []
            for step, start, end, new_start, new_end in SequenceMatcher(None, before, after).get_opcodes():
                if what := {"insert": _ADDED, "replace": _EDITED, "delete": _REMOVED}.get(step):
                    sides = (before[start:end], after[new_start:new_end])
                    details.append(Detail(what, *(Text.of("\n".join(lines)) for lines in sides)))
            yield ReportChange(DOT.join([label, name]), details)


def _shown(item: Item, field: str) -> Text:
    value = item.get(field)
    if field == "does" and value:
        return Text(*value)
    if (value := in_words(field, value)) is None:
        return NOTHING
    return Text.of(plain(value) if isinstance(value, float) else value)


def _details(before: Item, after: Item, fields: dict[str, Text]) -> list[Detail]:
    """A field that an earlier release did not freeze is no change."""
    compared = [name for name in fields if not (before and after) or name in before]
    details = (Detail(fields[name], _shown(before, name), _shown(after, name)) for name in compared)
    return [each for each in details if each.before != each.after]


def _of_items(
    old: list[Item], new: list[Item], fields: dict[str, Text], name: Callable[[Item], Text]
) -> Iterator[ReportChange]:
    before, after = ({each["id"]: each for each in side} for side in (old, new))
    for key, item in (before | after).items():
        what = _REMOVED if key not in after else _EDITED if key in before else _ADDED
        yield ReportChange(DOT.join([name(item), what]), _details(before.get(key, {}), after.get(key, {}), fields))


def _target_name(target: Item) -> Text:
    return Text("{year} 的目標", "Target for {year}").format(year=year_label(target["year"]))


def _measure_name(measure: Item) -> Text:
    return Text("措施「{name}」", "Measure “{name}”").format(name=measure["name"])


def report_changes(old: Compilation, new: Compilation) -> list[ReportChange]:
    """Lists the paragraphs, and the fields of the cover, targets and measures, that differ."""
    cover = _details(old.letterhead._asdict(), new.letterhead._asdict(), COVER_FIELDS)
    base_year = Detail(NOTHING, year_label(old.base_year), year_label(new.base_year))
    changes = [
        *_of_text(old, new),
        ReportChange(Text("報告封面", "Cover"), cover),
        ReportChange(SECTIONS["base_year"], [base_year] if old.base_year != new.base_year else []),
        *_of_items(old.plan.targets, new.plan.targets, TARGET_FIELDS, _target_name),
        *_of_items(old.plan.measures, new.plan.measures, _MEASURE_FIELDS, _measure_name),
    ]
    return [each for each in changes if each.details]
