"""What a check looks at, and what it reports."""

import hashlib
import re
from dataclasses import dataclass, field
from typing import Any, Protocol

from basics.quantities.text import Text
from inventory.compilation.checks.against_estimate import Gauge, host_of
from inventory.core.engine.coverage import Coverage
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData
from inventory.core.engine.figures import Figures
from inventory.core.methods.other import PUBLISHED
from inventory.models import Submission

ERROR, WARNING, NOTE = "error", "warning", "note"
RECONCILING = ("far-from-estimate", "dropped-source", "jump")
"""The rules that all ask whether a source's figure is right, the sharpest first. Only one of them needs an answer."""
_FIGURE = re.compile(r"[0-9]+(?:[,.][0-9]+)*")


@dataclass(frozen=True, slots=True)
class Drift:
    """How far an approved base year would move if it were calculated today."""

    year: int
    approved: float
    now: float
    threshold: float

    @property
    def change(self) -> float:
        return (self.now - self.approved) / abs(self.approved)

    @property
    def due(self) -> bool:
        return round(abs(self.change) * 100, 9) > self.threshold


class Subject(Protocol):
    """What the rules read of a `DraftCompilation`, which says what each member means."""

    @property
    def year(self) -> int: ...
    @property
    def figures(self) -> Figures: ...
    @property
    def publications(self) -> tuple[str, ...]: ...
    @property
    def inputs(self) -> InventoryData: ...
    @property
    def base_year(self) -> int: ...
    @property
    def base(self) -> Figures | None: ...
    @property
    def base_unapproved(self) -> bool: ...
    @property
    def base_version(self) -> Submission | None: ...
    @property
    def approved_base(self) -> Figures | None: ...

    def compares_with(self, other: Coverage) -> bool: ...
    @property
    def previous(self) -> tuple[int, Figures] | None: ...

    @property
    def previous_whole(self) -> tuple[int, Figures] | None: ...

    @property
    def peers(self) -> list[float]: ...

    @property
    def landfills(self) -> dict[EntryKey, EntryData]: ...
    @property
    def unshared_histories(self) -> dict[EntryKey, list[int]]: ...

    @property
    def gauge(self) -> Gauge: ...
    @property
    def coverage(self) -> Coverage: ...
    @property
    def base_coverage(self) -> Coverage: ...
    @property
    def passages(self) -> dict[str, dict[str, str]]: ...
    def missing_pictures(self, language: str, section: str) -> list[int]: ...
    @property
    def drift(self) -> Drift | None: ...


def _short_hash(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str
    severity: str
    cause: Text
    key: EntryKey | None = None
    """The entry in which it is fixed."""
    source: str = ""
    """For a source that has no entry yet."""
    factor: str = ""
    """The registry key concerned."""
    aspect: str = ""
    """Tells apart one rule's several findings on one entry."""
    answer: str = ""
    others: tuple[Text, ...] = ()
    """The messages of the findings of the same kind and source that it also stands for."""
    other_topics: tuple[str, ...] = field(default=(), compare=False)
    """Their topics. One of them may have led when the question was answered."""
    earlier_answer: str = ""
    """Given when the warning said something else."""
    stake: float | None = field(default=None, compare=False)
    """The tonnes in doubt. None for a finding that is not about tonnes. A submission keeps only their order."""
    needs_answer: bool = field(default=True, compare=False)
    """False for a draft that is as published, whose figures are not the officer's to explain."""

    @property
    def message(self) -> Text:
        return Text("：", ": ").join([self.key.label, self.cause]) if self.key else self.cause

    @property
    def topic(self) -> str:
        return _short_hash(self.rule, tuple(self.key or ()), self.factor, self.aspect)

    @property
    def concerns(self) -> str:
        """Its source, or the group of a published total. Blank for a finding on the whole year."""
        if not self.key:
            return ""
        return self.key.item if self.key.source == PUBLISHED else host_of(self.key.source)

    @property
    def question(self) -> str:
        """The same for the warnings that ask the same of one source, in any year."""
        return _short_hash(RECONCILING[0] if self.rule in RECONCILING else self.rule, self.concerns)

    @property
    def wording(self) -> str:
        """A hash of the figures that it states. An answer holds while they do, however the sentence is reworded."""
        return _short_hash(*sorted(set(_FIGURE.findall(self.cause.en))))

    @property
    def blocks(self) -> bool:
        return self.severity == ERROR or (self.severity == WARNING and self.needs_answer and not self.answer)

    def to_json(self) -> list[Any]:
        about = [self.rule, self.severity, self.cause.pair, self.key, self.source, self.factor, self.aspect]
        return [*about, self.answer, *(each.pair for each in self.others)]

    @staticmethod
    def from_json(row: list[Any], key_type: type[EntryKey] = EntryKey) -> "Finding":
        rule, severity, cause, key, source, factor, aspect, answer, *others = row
        messages = tuple(Text(*each) for each in others)
        return Finding(rule, severity, Text(*cause), key and key_type(*key), source, factor, aspect, answer, messages)
