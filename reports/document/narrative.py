"""The officers' text: its standard wording, and the placeholders that the calculation fills."""

from typing import NamedTuple

from basics.quantities.numbers import TOTAL_PLACES, fixed, percent
from basics.quantities.rounding import readable
from basics.quantities.text import Text, fold
from basics.quantities.years import ROC_OFFSET
from inventory.compilation import Compilation
from inventory.compilation.narrative.passages import STANDARD
from inventory.compilation.narrative.placeholders import BRACED, placeholder_names
from inventory.core.engine.figures import ratio
from inventory.core.engine.grade import level
from inventory.core.engine.selection import Selection
from inventory.core.methods.groups import FOREST
from reports.document.blocks import Document

_UNKNOWN = "—"


def year_in_prose(year: int) -> Text:
    return Text(f"{year - ROC_OFFSET} 年（{year}）", str(year))


def in_prose(tonnes: float | None) -> str:
    return _UNKNOWN if tonnes is None else fixed(tonnes, TOTAL_PLACES)


def share_in_prose(share: float | None, *, signed: bool = False) -> str:
    """With the decimals that the tables show."""
    return _UNKNOWN if share is None else percent(share, 2, signed=signed)


def _change_in_words(change: float | None) -> object:
    if change is None:
        return _UNKNOWN
    if (share := share_in_prose(abs(change))) == share_in_prose(0):
        return Text("持平", "unchanged")
    words = Text("減少 {share}", "down {share}") if change < 0 else Text("增加 {share}", "up {share}")
    return words.format(share=share)


class Placeholder(NamedTuple):
    name: Text
    figure: str


def placeholders(compilation: Compilation) -> list[Placeholder]:
    figures, base = compilation.figures, compilation.base
    grade, population = figures.grade(), figures.statistics.get("population")
    named = {
        "county": compilation.inventory.county,
        "year": year_in_prose(compilation.year),
        "total": in_prose(figures.total),
        "total_rounded": _UNKNOWN if figures.total is None else readable(figures.total),
        "population": _UNKNOWN if population is None else fixed(population, 0),
        "per_person": _UNKNOWN if figures.per_person is None else fixed(figures.per_person, 2),
        "base_year": year_in_prose(compilation.base_year),
        "base_total": in_prose(base.total if base else None),
        "change": share_in_prose(compilation.change, signed=True),
        "change_in_words": _change_in_words(compilation.change),
        "scope1": in_prose(figures.sum(Selection(scope="1"))),
        "scope2": in_prose(figures.sum(Selection(scope="2"))),
        FOREST: in_prose(figures.sum(Selection(FOREST))),
        "grade": _UNKNOWN if grade is None else fixed(grade, 2),
        "level": _UNKNOWN if grade is None else level(grade),
        "gwp": compilation.gwp,
    }
    for code in figures.catalogue.groups:
        tonnes = figures.sum(Selection(code))
        named[code] = in_prose(tonnes)
        named[f"{code}_share"] = share_in_prose(ratio(tonnes, figures.total))
    return [Placeholder(name, str(named[name.en])) for name in placeholder_names(figures.catalogue)]


class Narrative:
    """In the language that is active. Anything in braces that is no placeholder stays as typed."""

    def __init__(self, compilation: Compilation) -> None:
        self.placeholders = placeholders(compilation)
        self._figures = {fold(name): each.figure for each in self.placeholders for name in each.name.pair}
        self.written = compilation.passages.get(Text.language_code(), {})
        self._marked = compilation.marked_passages.get(Text.language_code(), {})

    def source(self, section: str) -> str:
        return self.written.get(section) or str(STANDARD.get(section, ""))

    def marked(self, section: str) -> str:
        """The section as the editor shows it, and as `Document.write` takes it."""
        return self._marked.get(section) or str(STANDARD.get(section, ""))

    def fill(self, text: str) -> str:
        return BRACED.sub(lambda found: self._figures.get(fold(found[1]), found[0]), text)

    def write(self, document: Document, section: str) -> None:
        document.write(self.marked(section), self.fill)

    def unknown_in(self, section: str) -> list[str]:
        return [found[0] for found in BRACED.finditer(self.source(section)) if fold(found[1]) not in self._figures]
