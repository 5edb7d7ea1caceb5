"""Sheet eCRF_2: emissions by sub-sector and scope. Every cell has a figure or a notation key, and the rows add up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from basics.quantities.numbers import TOTAL_PLACES, fixed
from inventory.compilation import Compilation
from inventory.core.engine.double_counts import keys_beside_figures
from inventory.core.engine.figures import add
from inventory.core.engine.lines import Line
from inventory.core.engine.selection import Selection
from inventory.core.estimate.derivation import worded
from inventory.core.methods.gpc import BASIC
from inventory.core.methods.groups import BIOGENIC, FOREST
from inventory.core.methods.other import PUBLISHED
from inventory.core.methods.terms import IMPORTED
from reports.crf import layout
from reports.crf.layout import COLUMNS, INDIRECT, Sector, SubSector, position_of, position_of_row

_MOST_TELLING = ("NE", "C", "IE", "NO")
"""A cell takes one key. If any part of it is not estimated, it cannot be said not to occur."""


class Answer(NamedTuple):
    tonnes: float | None = None
    key: str = ""


class SummaryRow(NamedTuple):
    label: str
    answers: list[Answer]
    """Direct, indirect and outside."""
    comment: str = ""
    total: bool = False


def reason_of(line: Line, compilation: Compilation) -> str:
    return worded(line.reason, compilation.inputs.entries[line.key]).en if line.estimated else line.reason


def _tonnes(value: float) -> str:
    return f"{fixed(value, TOTAL_PLACES)} tCO2e"


def _one_key(keys: Iterable[str]) -> str:
    return min(keys, key=_MOST_TELLING.index, default="NE")


def _sum(answers: Iterable[Answer]) -> Answer:
    every = list(answers)
    tonnes = add(each.tonnes for each in every)
    if tonnes is not None:
        return Answer(tonnes)
    # As a figure does, a part that is counted elsewhere shows in the total although other parts are not estimated.
    keys = {each.key for each in every}
    return Answer(key=_one_key(keys - {"NE"} if "IE" in keys else keys))


def _total_row(label: str, rows: list[SummaryRow], comment: str = "") -> SummaryRow:
    columns = zip(*(row.answers for row in rows), strict=True)
    return SummaryRow(label, [_sum(column) for column in columns], comment, total=True)


class Summary:
    def __init__(self, compilation: Compilation) -> None:
        self.compilation, self.figures, self.catalogue = compilation, compilation.figures, compilation.catalogue
        self._tonnes: dict[tuple[SubSector | None, str], list[float]] = defaultdict(list)
        self._keys: dict[tuple[SubSector | None, str], list[str]] = defaultdict(list)
        self._comments: dict[SubSector | None, list[str]] = defaultdict(list)
        self._published: dict[str, Answer] = {}
        self._answered: set[str] = set()
        self._read_figures()
        self._read_keys()
        self.unanswered = [
            code
            for code, row in self.catalogue.gpc_rows.items()
            if BASIC in row.totals and code not in self._answered and not self._within_published(code)
        ]
        """The rows of GPC BASIC that have neither a figure nor a notation key."""
        self._note_unanswered()

    def _read_figures(self) -> None:
        imported: dict[SubSector | None, list[float]] = defaultdict(list)
        for place in self.catalogue.places.keys() - {BIOGENIC}:
            for line, _emission, co2e in self.figures.emissions(Selection(place)):
                if not (position := position_of(line, place, self.catalogue)):
                    continue
                self._answered.add(position.reference)
                self._tonnes[position.sub_sector, position.scope].append(co2e)
                if line.key.source == PUBLISHED:
                    self._published[place] = Answer(key="IE")
                if line.boundary == IMPORTED and place == line.place:
                    imported[position.sub_sector].append(co2e)
        for sub_sector, parts in imported.items():
            comment = f"Direct emissions include {_tonnes(add(parts) or 0)} from other counties' waste treated here."
            self._comments[sub_sector].append(comment)

    def _read_keys(self) -> None:
        contradicted = keys_beside_figures(self.figures)
        for line in self.figures.lines.values():
            if line.key in contradicted or not (position := position_of(line, line.place, self.catalogue)):
                continue
            name = f"{position.reference} {line.key.label.en}".strip()
            if line.notation:
                self._answered.add(position.reference)
                reason = reason_of(line, self.compilation)
                self._comments[position.sub_sector].append(f"{name}: {line.notation} ({reason or 'no reason given'}).")
                if line.key.source == PUBLISHED:
                    self._published.setdefault(line.place, Answer(key=line.notation))
                else:
                    self._keys[position.sub_sector, position.scope].append(line.notation)
            elif line.entered and self.figures.unfinished(line) and not line.displaced:
                self._keys[position.sub_sector, position.scope].append("NE")
                self._comments[position.sub_sector].append(f"{name}: cannot be calculated, and is left out.")

    def _within_published(self, reference: str) -> bool:
        position = position_of_row(reference, self.catalogue)
        counted = position.scope != layout.OUTSIDE
        return bool(counted and position.sub_sector and position.sub_sector.group in self._published)

    def _note_unanswered(self) -> None:
        by_sub_sector = defaultdict(list)
        for position in (position_of_row(code, self.catalogue) for code in self.unanswered):
            if position.reference not in layout.WITHOUT_A_ROW:
                self._keys[position.sub_sector, position.scope].append("NE")
            by_sub_sector[position.sub_sector].append(position.reference)
        for sub_sector, codes in by_sub_sector.items():
            self._comments[sub_sector].append(f"No figure or notation key in the inventory: {', '.join(codes)}.")

    def _answer(self, sector: Sector, sub_sector: SubSector, scope: str) -> Answer:
        if (tonnes := add(self._tonnes[sub_sector, scope])) is not None:
            return Answer(key="IE") if sub_sector == layout.LAND else Answer(tonnes)
        if scope == INDIRECT and (not sector.uses_grid or sub_sector == layout.FUGITIVE):
            return Answer(key="NO")
        keys = self._keys[sub_sector, scope]
        if scope != layout.OUTSIDE and sub_sector.group in self._published:
            published = self._published[sub_sector.group]
            return published if published.key == "IE" and not keys else Answer(key=_one_key(keys or [published.key]))
        if sub_sector.within:
            host = self._answer(
                sector, next(each for each in sector.sub_sectors if each.name == sub_sector.within), scope
            )
            return host if host.tonnes is None else Answer(key="IE")
        return Answer(key=_one_key(keys))

    def _remarks(self, sector: Sector, sub_sector: SubSector, answers: list[Answer]) -> Iterator[str]:
        if sub_sector == layout.LAND:
            if (forest := self.figures.sum(Selection(FOREST))) is not None:
                yield f"Forest: {_tonnes(forest)} (a removal is negative). The inventory reports it apart from its total; see the memo items."
        elif self._published.get(sub_sector.group) == Answer(key="IE"):
            group, host = self.catalogue.places[sub_sector.group].en, layout.HOSTS[sub_sector.group]
            if sub_sector == host:
                yield f"This is the published total of the whole group “{group}”. It is not divided by sub-sector or scope, and all of it stands here."
            else:
                yield f"Included in the published total of “{group}”, under {host.name}."
        elif sub_sector.within and any(answer.key == "IE" for answer in answers):
            yield f"Included in {sub_sector.within}: the inventory does not tell the two apart."
        elif not (sub_sector.gpc or sub_sector.within):
            yield "Not covered by the inventory."
        if sector == layout.GENERATION and answers[0].tonnes is not None:
            yield "Power plants, and the share of incinerators' emissions that goes with the power they sell."
        yield from self._comments[sub_sector]

    def _row(self, sector: Sector, sub_sector: SubSector) -> SummaryRow:
        answers = [self._answer(sector, sub_sector, scope) for scope in COLUMNS]
        comment = " ".join(self._remarks(sector, sub_sector, answers))
        return SummaryRow(f"{sector.name} > {sub_sector.name}", answers, comment)

    def rows(self) -> list[SummaryRow]:
        rows, counted = [], []
        for sector in layout.SECTORS:
            own = [self._row(sector, each) for each in sector.sub_sectors]
            rows += [*own, _total_row(sector.total, own)]
            if sector != layout.GENERATION:
                counted += own
        comments = ("Direct and indirect emissions add up to the inventory's total.", self.compilation.partial_notice)
        return [*rows, _total_row(layout.GRAND_TOTAL, counted, " ".join(str(each) for each in comments if each))]

    def memo_items(self) -> list[tuple[str, float]]:
        """The inventory's own total, and what stands apart from it."""
        figures, forest = self.figures, self.figures.sum(Selection(FOREST))
        items = {
            "The inventory's total (direct and indirect)": figures.total,
            "Of which known only as published group totals": add(
                co2e for line, _emission, co2e in figures.emissions() if line.key.source == PUBLISHED
            ),
            "GPC BASIC total, with waste treated outside and without imported waste, IPPU and AFOLU": (
                None if self._published else figures.sum(Selection(gpc=BASIC))
            ),
            "Forest (GPC V.2), apart from the total": forest,
            "The total, net of the forest": None if None in (figures.total, forest) else add([figures.total, forest]),
            "Other scope 3 (GPC VI.1), which has no row above": add(self._tonnes[None, layout.OUTSIDE]),
            "Biogenic CO2, apart from the total": figures.sum(Selection(BIOGENIC)),
        }
        return [(label, tonnes) for label, tonnes in items.items() if tonnes is not None]


NOTES = (
    "NO: not occurring. NE: not estimated. IE: included elsewhere. C: confidential.",
    "A cell that the inventory does not answer is marked NE. One with several keys shows the first of NE, C, IE and NO.",
    "A total without a figure is IE if any of its rows is, although others of them may be NE.",
    "All use of grid energy stands under Stationary energy and Transportation, so elsewhere it is marked NO.",
    "Energy industries' own use (GPC I.4.1, I.4.2) stands under Industrial, and unspecified use (I.6) under Commercial.",
)
