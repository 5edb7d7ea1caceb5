"""The report's text has a placeholder that nothing fills, or one that only the draft fills, or an erased picture."""

import re
from collections.abc import Iterable, Iterator
from difflib import get_close_matches

from basics.quantities.text import Text, fold
from inventory.compilation.checks.findings import ERROR, Finding, Subject
from inventory.compilation.narrative.passages import SECTIONS
from inventory.compilation.narrative.placeholders import BRACED, placeholder_names
from inventory.core.engine.figures import Figures, change
from inventory.core.submissions.years import FrozenFigures

RULE, BASE_YEAR_RULE = "text", "text-base-year"
_CAUSE = Text(
    "報告的「{section}」（{language}）有無法辨識的代碼 {typed}，會照原樣刊出。{advice}",
    "The report's “{section}” ({language}) has the unknown placeholder {typed}, which would be published as typed. {advice}",
)
_NO_PICTURE = Text(
    "報告的「{section}」（{language}）用到已永久刪除的圖片 {number}。請刪除該行，或改用其他圖片。",
    "The report's “{section}” ({language}) places picture {number}, which was erased. Remove that line, or use another picture.",
)
_NEAREST = Text("是否應為 {meant}？", "Was {meant} meant?")
_OTHERWISE = Text("請改用編輯頁所列的代碼，或去掉大括號。", "Use one that its page lists, or remove the braces.")
_ONE_BRACE = Text("代碼的前後都要有大括號。", "A placeholder needs a brace on both sides.")
_ONLY_IN_DRAFT = Text(
    "報告的「{section}」（{language}）用到代碼 {typed}，其數字來自基準年未經核定或已撤下的資料，在核定的報告中會印成「—」。請連同基準年送審、等基準年核定後再送審，或刪除此代碼。",
    "The report's “{section}” ({language}) uses {typed}, whose figure comes from a base year that is withdrawn, or not approved as it stands. "
    "The approved report would print “—”. Submit the base year too, wait for its approval, or remove the placeholder.",
)


def _filled_from(subject: Subject, base: Figures | None) -> set[str]:
    """The English names of the placeholders to which this base year gives a figure."""
    if not base or base.total is None:
        return set()
    coverage = base.coverage if isinstance(base, FrozenFigures) else subject.base_coverage
    compared = subject.compares_with(coverage) and change(subject.figures.total, base.total) is not None
    return {"base_total", "change", "change_in_words"} if compared else {"base_total"}


def _half_braced(text: str, names: Iterable[str]) -> list[str]:
    """The known names that have a brace on one side only."""
    name = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    return list(dict.fromkeys(re.findall(f"[{{｛](?:{name})|(?:{name})[}}｝]", BRACED.sub(" ", text))))


def check(subject: Subject) -> Iterator[Finding]:
    if not subject.passages:
        return
    names = placeholder_names(subject.figures.catalogue)
    known = {fold(name): name for each in names for name in each.pair}
    lost = _filled_from(subject, subject.base) - _filled_from(subject, subject.approved_base)
    only_in_draft = {fold(name) for each in names if each.en in lost for name in each.pair}
    for code, sections in subject.passages.items():
        language = Text("英文", "English") if code.startswith("en") else Text("中文", "Chinese")
        for section, label in SECTIONS.items():
            braced = {found[0]: fold(found[1]) for found in BRACED.finditer(sections.get(section, ""))}
            for typed in _half_braced(sections.get(section, ""), known.values()):
                cause = _CAUSE.format(section=label, language=language, typed=typed, advice=_ONE_BRACE)
                yield Finding(RULE, ERROR, cause, aspect=f"{section} {code} {typed}")
            for number in subject.missing_pictures(code, section):
                cause = _NO_PICTURE.format(section=label, language=language, number=number)
                yield Finding(RULE, ERROR, cause, aspect=f"{section} {code} picture {number}")
            for typed, name in braced.items():
                if name in only_in_draft:
                    cause = _ONLY_IN_DRAFT.format(section=label, language=language, typed=typed)
                    yield Finding(BASE_YEAR_RULE, ERROR, cause, aspect=f"{section} {code} {typed}")
                elif name not in known:
                    nearest = get_close_matches(name, known, 1)
                    advice = _NEAREST.format(meant=f"{{{known[nearest[0]]}}}") if nearest else _OTHERWISE
                    cause = _CAUSE.format(section=label, language=language, typed=typed, advice=advice)
                    yield Finding(RULE, ERROR, cause, aspect=f"{section} {code} {typed}")
