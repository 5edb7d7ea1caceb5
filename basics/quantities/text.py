"""Wording that exists in both languages at once.

Pages use gettext. `Text` is for what gettext cannot serve: labels declared in modules that do not
import Django, and messages that are stored now and read later in either language.
"""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import ClassVar

_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\u200b\ufeff\ud800-\udfff\ufffe\uffff]")
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True, slots=True)
class Text:
    zh: str
    en: str

    language: ClassVar[Callable[[], str | None]] = staticmethod(lambda: "zh-hant")

    def __str__(self) -> str:
        return self.en if Text.english() else self.zh

    def __bool__(self) -> bool:
        return bool(self.zh or self.en)

    @staticmethod
    def english() -> bool:
        return (Text.language() or "").startswith("en")

    @staticmethod
    def language_code() -> str:
        return "en" if Text.english() else "zh-hant"

    @staticmethod
    def of(value: object) -> "Text":
        return value if isinstance(value, Text) else Text(str(value), str(value))

    @property
    def pair(self) -> list[str]:
        """Both languages as a list, for storing as JSON."""
        return [self.zh, self.en]

    def format(self, **values: object) -> "Text":
        chinese, english = {}, {}
        for name, value in values.items():
            chinese[name], english[name] = (value.zh, value.en) if isinstance(value, Text) else (str(value), str(value))
        return Text(self.zh.format_map(chinese), self.en.format_map(english))

    def join(self, values: Iterable[object]) -> "Text":
        chinese, english = [], []
        for value in values:
            zh, en = (value.zh, value.en) if isinstance(value, Text) else (str(value), str(value))
            if zh or en:
                chinese.append(zh)
                english.append(en)
        return Text(self.zh.join(chinese), self.en.join(english))


NOTHING = Text("", "")
COMMA = Text("、", ", ")
SEMICOLON = Text("；", "; ")
DOT = Text("・", " · ")


class Refusal(ValueError):
    """Input that cannot be accepted, with the reason in words a user can act on."""

    def __init__(self, message: Text, **values: object) -> None:
        self.message = message.format(**values) if values else message
        super().__init__(self.message)


@lru_cache(maxsize=8192)
def fold(spelling: str) -> str:
    """The form in which codes and labels are compared: no spaces, one width, one case."""
    plain = unicodedata.normalize("NFKC", _UNPRINTABLE.sub("", spelling))
    return "".join(plain.split()).casefold().replace("台", "臺").replace("汙", "污")


def tidy(text: str, limit: int, *, lines: bool = False) -> str:
    """A user's free text without control characters, on one line unless `lines` is set."""
    text = unicodedata.normalize("NFC", _UNPRINTABLE.sub("", text))
    text = "\n".join(text.strip().splitlines()) if lines else " ".join(text.split())
    if len(text) > limit:
        raise Refusal(
            Text("文字過長，最多 {limit} 個字。", "The text is longer than {limit} characters."),
            limit=limit,
        )
    return text


def printable(text: str) -> str:
    """The text without the characters that XML forbids."""
    return _UNPRINTABLE.sub("", text).replace("\v", " ").replace("\f", " ")


def well_formed(text: str) -> str:
    """Text that can be encoded: the halves of a surrogate pair are joined, and a lone half becomes U+FFFD."""
    if not _SURROGATE.search(text):
        return text
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def quoted(text: str) -> Text:
    """What the user typed, cut short enough to repeat in a message."""
    text = " ".join(_UNPRINTABLE.sub("", text).split())
    text = text if len(text) <= 40 else text[:40] + "…"
    return Text(f"「{text}」", f"“{text}”")


def first_few(names: Sequence[object], most: int = 3) -> Text:
    """A list for a message, which ends in … if there are more than `most`."""
    return COMMA.join([*names[:most], "…"] if len(names) > most else names)
