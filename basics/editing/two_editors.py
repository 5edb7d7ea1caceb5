"""The one rule for two editors, which every form that edits stored state follows.

A form carries what it showed. Saving compares three values of each thing: the one shown, the one typed and the
one stored now. Only what the editor changed is applied, and what someone else changed too is held back.
"""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Generic, NamedTuple, TypeVar

from django.http import QueryDict
from django.utils.html import format_html
from django.utils.safestring import SafeString

from basics.quantities.text import Text

K = TypeVar("K")
V = TypeVar("V")

SHOWN = "opened-with"
"""The hidden input that says what a form showed, by the names of its fields. A grid has one in each row."""

HELD = Text(
    "您開啟此頁後，已有人修改相同的內容，因此您的修改尚未儲存。請對照目前的內容；再次儲存將以您的修改為準。",
    "Someone changed this after you opened the page, so your change is not saved yet. Compare the two; saving again replaces theirs.",
)


class Merge(NamedTuple, Generic[K, V]):
    changes: dict[K, V]
    """What to store."""
    held: dict[K, V]
    """What someone else has stored meanwhile, where the editor typed something different."""


def merge(shown: Mapping[K, V], typed: Mapping[K, V], stored: Mapping[K, V]) -> Merge[K, V]:
    """Decides what becomes of each typed value. One that `shown` does not mention replaces whatever is stored."""
    merged: Merge[K, V] = Merge({}, {})
    for thing, mine in typed.items():
        now = stored[thing]
        then = shown.get(thing, now)
        if mine in (then, now):
            continue
        if now == then:
            merged.changes[thing] = mine
        else:
            merged.held[thing] = now
    return merged


def as_typed(value: object) -> str:
    """A value as the text of an input, the same before and after a browser has sent it."""
    return "" if value is None else "\n".join(str(value).strip().splitlines())


def shown_input(texts: Mapping[str, object], form: str = "") -> SafeString:
    """The hidden input for a form that shows these texts. `form` is the form's id, if the input stands outside it."""
    tidied = {name: as_typed(text) for name, text in texts.items()}
    shown = json.dumps(tidied, ensure_ascii=False, separators=(",", ":"))
    owner = format_html(' form="{}"', form) if form else ""
    return format_html('<input{} type="hidden" name="{}" value="{}">', owner, SHOWN, shown)


def shown_in(posted: Mapping[str, object]) -> dict[str, str]:
    """What the posted form had shown."""
    shown: dict[str, str] = {}
    for each in posted.getlist(SHOWN) if isinstance(posted, QueryDict) else [str(posted.get(SHOWN, ""))]:
        with suppress(ValueError, AttributeError, RecursionError):
            shown |= {name: text for name, text in json.loads(each).items() if isinstance(text, str)}
    return shown
