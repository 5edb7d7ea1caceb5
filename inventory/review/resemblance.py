"""Whether a sentence still stands in a text, perhaps touched up.

Sentences are compared by the runs of four bytes that they share: four letters, or parts of two Chinese characters.
An index of those runs names the few sentences worth comparing, so the cost grows with the length of the texts
and not with the product of their lengths.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import chain

_RUN = 4
_ALIKE = 0.5
"""The share of their runs that two sentences must have in common. A mended comma or a changed word is no rewriting."""
_SENTENCES_A_RUN = 8
"""A run that more sentences have says little about which of them is meant."""
_COMPARED = 3


def _runs(sentence: str) -> set[bytes]:
    encoded = sentence.encode(errors="replace")
    return {encoded[start : start + _RUN] for start in range(len(encoded) - _RUN + 1)}


class SentenceIndex:
    """The sentences of a text as it stands."""

    def __init__(self, sentences: Iterable[str]) -> None:
        self._runs = {sentence: _runs(sentence) for sentence in sorted(sentences)}
        self._having: dict[bytes, list[str]] = defaultdict(list)
        for sentence, runs in self._runs.items():
            for run in runs:
                if len(self._having[run]) < _SENTENCES_A_RUN:
                    self._having[run].append(sentence)

    def has_one_like(self, sentence: str) -> bool:
        if sentence in self._runs:
            return True
        runs = _runs(sentence)
        # Sorted, so that a tie falls the same way in every process.
        votes = Counter(chain.from_iterable(self._having[run] for run in sorted(self._having.keys() & runs)))
        nearest = (self._runs[other] for other, _count in votes.most_common(_COMPARED))
        return any(len(runs & other) >= _ALIKE * (len(runs) + len(other)) / 2 for other in nearest)
