"""Writes docs/sources.md from the declarations: `python -m scripts.sources`. A test holds the two together."""

from collections.abc import Iterator
from pathlib import Path

from basics.quantities.units import parse_unit
from inventory.core.engine.calculate import work_out
from inventory.core.engine.entries import EntryData, EntryKey, InventoryData
from inventory.core.methods.catalog import SOURCES, methods_of
from inventory.core.methods.declaration import Method, Source
from inventory.core.methods.expression import Expr, Number, Step, walk, write
from inventory.core.methods.groups import SECTORS
from inventory.core.methods.reported import REPORTED, reported
from inventory.core.methods.terms import Input, Periods, Term

MANUAL = Path(__file__).resolve().parent.parent / "docs/sources.md"
_YEAR = 2023


def _leaf(node: Expr) -> str:
    if isinstance(node, Number):
        return f"[{node.name.en.lower()}]" if node.name else node.spelling or f"{node.value:.10g}"
    assert isinstance(node, Input | Step)
    return node.term.name if isinstance(node, Input) else f"[{node.label.en.lower()}]"


def _formula(key: EntryKey, method: Method) -> Iterator[str]:
    releases = work_out(EntryData.blank(key), method, InventoryData(_YEAR, {}, {})).releases
    for step in walk(*(release.tonnes for release in releases)):
        if isinstance(step, Step):
            yield f"{_leaf(step)} = {write(step.expr, _leaf)}".replace(str(_YEAR), "each year")
    for each in releases:
        detail = each.part or each.place
        yield f"{each.gas}{f' ({detail})' if detail else ''} = {write(each.tonnes, _leaf)}".replace(
            str(_YEAR), "each year"
        )


def _if_blank(term: Term) -> str:
    if term.factor:
        return ", ".join(f"`{key}`" for key in dict.fromkeys((term.factor, *term.choice_keys)))
    if term.statistic:
        return f"The statistic `{term.statistic}`"
    return "Required" if term.asked else "Optional" if term.default is None else f"{term.default:g}"


def _terms(terms: tuple[Term, ...]) -> Iterator[str]:
    yield from ("| Field | Meaning | Unit | If blank | Usual |", "| --- | --- | --- | --- | --- |")
    for term in terms:
        periods = "" if term.periods is Periods.WHOLE_YEAR else f"; by {term.periods.value}"
        unit = "year" if term.calendar_year else parse_unit(term.unit).label.en or "ratio"
        usual = " to ".join(term.shown(each).en for each in term.usual) + (", or 0" if term.often_zero else "")
        yield f"| `{term.name}` | {term.label.zh} {term.label.en} | {unit}{periods} | {_if_blank(term)} | {usual} |"
    yield ""


def _source(source: Source, described: dict[object, str]) -> Iterator[str]:
    yield from (f"### `{source.code}` {source.label.zh}", "")
    facts = [
        source.label.en,
        source.place and f"Counted under `{source.place}`",
        source.scope and f"Scope {source.scope}",
        source.gpc and f"GPC {source.gpc}",
    ]
    yield from (". ".join(filter(None, facts)) + ".", "")
    first = described.setdefault(source.items, source.code) if source.items else ""
    if first:
        items = ", ".join(f"`{item.code}` {item.label.zh}" for item in source.items)
        yield from (f"Items: {items}." if first == source.code else f"Items as for `{first}`.", "")
    item = next(iter((*source.usual_items, *(each.code for each in source.items))), "")
    for method in methods_of(source.code, item).values():
        if method.code in ("", REPORTED):
            continue
        formula = tuple(_formula(EntryKey(source.code, item), method))
        first = described.setdefault(
            (method.code, formula, tuple(term.name for term in method.terms), source.sector), source.code
        )
        heading = f"**`{method.code}`** {method.label.zh}, {method.label.en}"
        if first != source.code:
            yield from (f"{heading}: as for `{first}`.", "")
            continue
        yield from (heading + (f" (shown for `{item}`)" if item else "") + ".", "", "```", *formula, "```", "")
        yield from _terms(method.terms)


def manual() -> str:
    lines = [
        "# Sources and formulas",
        "",
        "Generated from the declarations by `python -m scripts.sources`. A source's first method is its default.",
        "Results are in tonnes. A key under “If blank” is the registry's factor, followed by any that can be chosen instead.",
        "A range under “Usual” is our own assumption. A value outside it gets the warning `unusual-value`.",
        "",
        "Every source but `statistic` also offers the method `reported`, with at least one of these fields, as a mass or in CO2e:",
        ", ".join(f"`{term.name}`" for term in reported().terms) + ".",
        "",
    ]
    described: dict[object, str] = {}
    for sector, label in SECTORS.items():
        lines += (f"## {label.en}", "")
        for source in SOURCES.values():
            lines += _source(source, described) if source.sector == sector else ()
    return "\n".join(lines)


if __name__ == "__main__":
    MANUAL.write_text(manual(), encoding="utf-8", newline="\n")
