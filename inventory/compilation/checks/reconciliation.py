"""The reconciliation: each source's figure beside its published statistic or its estimate, and what the checks made of it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from basics.quantities.text import DOT, Text
from inventory.compilation.checks.against_estimate import Gauge, estimated_under, host_of, sources_in
from inventory.compilation.checks.findings import ERROR, RECONCILING, WARNING, Finding
from inventory.compilation.checks.statistics import SALES, Piece, Statistic, piece_of, statistics_of
from inventory.core.engine.entries import LEFT_OVER, EntryKey
from inventory.core.engine.figures import Figures, add
from inventory.core.engine.lines import Line
from inventory.core.methods.catalog import SOURCES
from inventory.core.methods.electricity import SOLD_UNDER
from inventory.core.methods.groups import GROUPS
from inventory.core.methods.other import PUBLISHED

STATISTIC, ESTIMATE, CARRIED = "statistic", "estimate", "carried"
BASES = {
    STATISTIC: Text("公布統計", "Published statistic"),
    ESTIMATE: Text("推估值", "Estimate"),
    CARRIED: Text("沿用他年", "Carried estimate"),
}
AGREES, ESTIMATED, WITHIN, QUESTIONED, EMPTY, UNCHECKED = (
    "agrees",
    "estimated",
    "within",
    "questioned",
    "blank",
    "unchecked",
)
VERDICTS = {
    AGREES: Text("✓ 相符", "✓ Agrees"),
    ESTIMATED: Text("採用推估值", "Is the estimate"),
    WITHIN: Text("在容許範圍內", "Within the limits"),
    QUESTIONED: Text("須說明", "Questioned"),
    EMPTY: Text("沒有數值", "No figure"),
    UNCHECKED: Text("無從比對", "Nothing to compare"),
}
_REST = Text("其餘", "The rest")


class Reconciled(NamedTuple):
    """One row. A group's published total has the source `published`, and the group as its part."""

    piece: Piece
    label: Text
    tonnes: float | None
    yardstick: float | None
    basis: str
    verdict: str

    @property
    def difference(self) -> float | None:
        return None if self.tonnes is None or self.yardstick is None else self.tonnes - self.yardstick

    @property
    def size(self) -> float:
        return max(abs(self.tonnes or 0), abs(self.yardstick or 0))

    def to_json(self) -> list[Any]:
        return [list(self.piece), self.label.pair, *self[2:]]

    @staticmethod
    def from_json(row: list[Any]) -> "Reconciled":
        return Reconciled(Piece(*row[0]), Text(*row[1]), *row[2:])


def _row_of(line: Line, cut_out: Iterable[Piece]) -> Piece:
    """The row that holds a line: its group's or its statistic's if there is one, and otherwise its source's."""
    rows = (Piece(PUBLISHED, estimated_under(line.place)), piece_of(line))
    return next((each for each in rows if each in cut_out), Piece(host_of(line.key.source)))


def tonnes_by_row(figures: Figures, rows: Iterable[Reconciled]) -> dict[Piece, float | None]:
    """Another year's figures, cut into the same rows."""
    pieces, parts = {row.piece for row in rows}, defaultdict(list)
    for line, tonnes in figures.by_line():
        parts[_row_of(line, pieces)].append(tonnes)
    return {piece: add(parts[piece]) for piece in pieces}


def reconcile(gauge: Gauge, findings: Iterable[Finding]) -> list[Reconciled]:
    """The rows add up to the total, and are ranked by tonnes. A source with neither a figure nor an estimate has none."""
    own = gauge.figures.by_line()
    groups = {
        estimated_under(line.place) for line, tonnes in own if line.key.source == PUBLISHED and tonnes is not None
    }
    statistics = {
        each.piece: each for each in statistics_of(gauge) if SOURCES[each.piece.source].place in GROUPS.keys() - groups
    }
    cut_out = {*statistics, *(Piece(PUBLISHED, group) for group in groups)}
    lines: dict[Piece, list[Line]] = defaultdict(list)
    for line, _tonnes in own:
        lines[_row_of(line, cut_out)].append(line)
    expected = {Piece(code) for code in gauge.yardsticks if SOURCES[code].place in GROUPS.keys() - groups}
    questioned = {
        _row_of(gauge.figures.lines[each.key], cut_out) if each.key in gauge.figures.lines else Piece(each.key.source)
        for each in findings
        if each.key and each.severity in (ERROR, WARNING) and each.rule in (*RECONCILING, "overlap", "implausible")
    }
    rows = (_row(gauge, piece, lines[piece], statistics, piece in questioned) for piece in {*lines, *expected})
    return sorted((row for row in rows if round(row.size)), key=lambda row: (-row.size, row.piece))


def _row(
    gauge: Gauge, piece: Piece, lines: list[Line], statistics: Mapping[Piece, Statistic], questioned: bool
) -> Reconciled:
    tonnes, statistic = add(map(gauge.figures.co2e, lines)), statistics.get(piece)
    if statistic:
        label, yardstick, basis = statistic.label, statistic.published, STATISTIC
    else:
        cut = [each for each in statistics.values() if each.piece.source == piece.source]
        sources = sources_in(piece.part) if piece.source == PUBLISHED else [piece.source]
        label, basis = _label(piece, cut), _basis(gauge, sources)
        yardstick = gauge.estimate(sources) - sum(each.published for each in cut)
    counted = [line for line in lines if gauge.figures.co2e(line) is not None]
    if questioned:
        verdict = QUESTIONED
    elif tonnes is None:
        verdict = EMPTY
    elif all(line.estimated for line in counted if line.key.source not in SOLD_UNDER or not statistic):
        verdict = ESTIMATED
    elif statistic and statistic.agrees:
        verdict = AGREES
    else:
        verdict = WITHIN if basis else UNCHECKED
    return Reconciled(piece, label, tonnes, yardstick if basis else None, basis, verdict)


def _label(piece: Piece, cut: list[Statistic]) -> Text:
    if piece.source == PUBLISHED:
        return EntryKey(*piece).label
    if cut and cut[0].piece.part == SALES:
        return LEFT_OVER
    return DOT.join([EntryKey(piece.source).label, _REST if cut else ""])


def _basis(gauge: Gauge, sources: list[str]) -> str:
    """Blank where the sources have no estimate."""
    if not any(code in gauge.yardsticks for code in sources):
        return ""
    carried = any(line.carried_from for key, line in gauge.estimate_of_year.lines.items() if key.source in sources)
    return CARRIED if carried or gauge.year_of(sources) != gauge.year else ESTIMATE
