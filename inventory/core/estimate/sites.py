"""Which registered site an entry is of. A site is known by its control number, and by its name where there is none.

An estimated value's derivation names its site, so this needs no library and survives a rename.
"""

import re
from collections.abc import Mapping
from functools import lru_cache

from basics.quantities.text import fold
from inventory.core.engine.entries import ESTIMATED_SITE, EntryData, EntryKey, ValueData, number_in
from inventory.core.estimate.derivation import read_derivation
from inventory.core.methods.hosts import SITE_KINDS, register_of

_COMPANY = re.compile(r"(?:股份有限|有限|\(股\))?公司|\(股\)")


def site_name(name: str) -> str:
    """The folded name, without the words for a company, which people shorten or leave out."""
    return _COMPANY.sub("", fold(name))


def resemble(name: str, other: str) -> bool:
    """Whether two names start with the same three Chinese characters, as a firm's short name and its full one do."""
    first, second = (site_name(each).removeprefix("臺灣")[:3] for each in (name, other))
    return first == second and not first.isascii()


@lru_cache(maxsize=1024)
def _cited(stored: str) -> dict[str, str]:
    labels = (figure.label.zh for figure in read_derivation(stored).published)
    return {found[1]: label[: found.start()] for label in labels if (found := ESTIMATED_SITE.search(label))}


def cited_sites(entry: EntryData) -> dict[str, str]:
    """The names of the sites that went into the entry's estimate, by control number."""
    return _cited(value.origin.estimate) if (value := entry.register_estimate) else {}


def numbered(value: ValueData, number: str) -> ValueData:
    """The value with the control number in its reference."""
    if not number or number_in(value.reference):
        return value
    return value._replace(reference=f"{value.reference} 管制編號 {number}".strip())


class NamedSites:
    """The sites that a year's estimate names."""

    def __init__(self, entries: Mapping[EntryKey, EntryData]) -> None:
        self.lines: dict[EntryKey, str] = {}
        """The entries that hold one site's estimate, each with its control number."""
        self.others: dict[str, EntryKey] = {}
        """By source, the entry that holds the estimate of its other registered sites."""
        self.named: dict[str, set[str]] = {source: set() for source in SITE_KINDS}
        """By source, the control numbers of the sites that are not among those others."""
        self._numbers: dict[tuple[str, str], str] = {}
        for key, entry in entries.items():
            if number := entry.estimated_site:
                self.lines[key] = self._numbers[key.source, site_name(key.name)] = number
            elif entry.register_estimate:
                self.others[key.source] = key
        alone = [key for key in self.lines if key.source not in self.others]
        for key in (*self.others.values(), *alone):
            for number, name in cited_sites(entries[key]).items():
                self.named[key.source].add(number)
                self._numbers.setdefault((key.source, site_name(name)), number)

    def of(self, entry: EntryData) -> str:
        """The control number of the named site that an entry is of. Blank if it is of none."""
        source = register_of(entry.key.source)
        if not (entry.key.name and self.named.get(source)):
            return ""
        number = entry.control_number or self._numbers.get((source, site_name(entry.key.name)), "")
        return number if number in self.named[source] else ""
