"""The marks that statistics print beside a figure, a period or a name: ⓡ, (p), * or (註1)."""

import re
from functools import lru_cache

from basics.quantities.numbers import narrow

REVISED, PROVISIONAL, NOTED = "revised", "provisional", "noted"

_KINDS = {
    REVISED: ("ⓡⓇ®", "r", "修正[數值]?|修訂|revised"),
    PROVISIONAL: (
        "ⓟⓅ℗ⓔⒺⓕⒻ",
        "pef",
        "初步(?:統計)?數?|初估[數值]?|暫定?[數值]?|估計[數值]?|推估[數值]?|provisional|preliminary",
    ),
}
_OPEN, _CLOSE = r"[(\[【〔]", r"[)\]】〕]"
_NOTE = (
    rf"[*※†‡]+|[①-⑳⑴-⒇]|⁽[⁰¹²³⁴-⁹]+⁾|{_OPEN} ?(?:\*+|(?:[附備]?[註注]|note) ?[\d一二三四五六七八九]{{0,2}}) ?{_CLOSE}"
)
_MARKS = {
    kind: rf"[{signs}]|{_OPEN} ?(?:[{letters}]|{words}) ?{_CLOSE}" for kind, (signs, letters, words) in _KINDS.items()
}
_BEFORE = {kind: re.compile(rf"^(?:{_MARKS[kind]}|[{_KINDS[kind][1]}] ?(?=\d))", re.IGNORECASE) for kind in _KINDS}
_BEFORE[NOTED] = re.compile(r"^[*※†‡]+")
# A bare e after digits could be the start of an exponent, so only r and p count there.
_AFTER = {
    kind: re.compile(rf"(?:{_MARKS[kind]}|(?<=[\d年月]) ?{_KINDS[kind][1][0]})$", re.IGNORECASE) for kind in _KINDS
}
# Raised digits after a number could be a power, so they are a note only after a word.
_AFTER[NOTED] = re.compile(
    rf"(?:{_NOTE}|註 ?\d{{1,2}}|{_OPEN}\d{_CLOSE}|(?<=[\u4e00-\u9fff])(?:[¹²³⁴-⁹]+| ?\d\)))$", re.IGNORECASE
)
_PLAIN = re.compile(r"[\d.,-]*", re.ASCII)
_LONGEST = 80


def unmarked(text: str) -> tuple[str, frozenset[str]]:
    """The text without its marks, and the kinds of mark that it had."""
    if len(text) > _LONGEST or _PLAIN.fullmatch(text):
        return text, frozenset()
    return _unmarked(str(text))


@lru_cache(maxsize=8192)
def _unmarked(text: str) -> tuple[str, frozenset[str]]:
    bare, kinds, previous = narrow(text), set(), ""
    while bare != previous:
        previous = bare
        for kind, pattern in (*_BEFORE.items(), *_AFTER.items()):
            shorter = pattern.sub("", bare).strip()
            if shorter and shorter != bare:
                bare = shorter
                kinds.add(kind)
    return bare, frozenset(kinds)
