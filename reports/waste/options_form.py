"""The treatment options as a form and a table."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from basics.quantities.numbers import fixed, parse_number, plain
from basics.quantities.text import COMMA, Refusal, Text
from inventory.core.engine.figures import add
from reports.tables.table import Cell, Table
from reports.tables.totals import in_tonnes
from reports.waste.options import INCINERATION, RECYCLING, Options, Route


@dataclass(slots=True)
class Field:
    name: str
    text: str
    number: float | None = None
    error: str = ""

    def __post_init__(self) -> None:
        try:
            self.number = float(parse_number(self.text)) if self.text.strip() else None
            if (self.number or 0) < 0:
                raise Refusal(Text("不可為負數。", "It cannot be negative."))
        except Refusal as refusal:
            self.number, self.error = None, str(refusal)


def fields_of(route: Route, query: Mapping[str, object]) -> dict[str, Field | None]:
    usual = {"now": route.tonnes, "then": route.tonnes, "electricity": None, "diesel": None, "sold": route.sold}

    def field(name: str) -> Field:
        key, given = f"{route.key.source}-{name}", usual[name]
        return Field(key, str(query.get(key, "" if given is None else plain(round(given, 3)))))

    return {name: field(name) if name != "sold" or route.key.source == INCINERATION else None for name in usual}


def _kept(route: Route, now: float | None) -> float | None:
    """The emissions that stay as in the inventory. Tonnes that the officer gives where it has none take their place."""
    return route.unweighed if route.tonnes or not now else None


def _emissions(route: Route, now: float | None, then: float | None) -> list[float | None]:
    """A row of the table. A treatment that has neither tonnes nor emissions has no figures, which is not zero."""
    kept = _kept(route, now)
    if now is None and then is None and kept is None:
        return [None] * 6
    now, then = now or 0, then or 0
    direct, avoided, net = (None, kept, kept and -kept) if route.key.source == RECYCLING else (kept, None, kept)

    def of(rate: float | None, tonnes: float, staying: float | None = None) -> float | None:
        return None if rate is None and tonnes else add([None if rate is None else rate * tonnes, staying])

    return [
        of(route.direct, then, direct),
        of(route.indirect, then),
        of(route.avoided, then, avoided),
        of(route.net, then, net),
        of(route.net, now, net),
        of(route.net, then - now),
    ]


def options_table(options: Options, rows: list[dict[str, Field | None]]) -> Table:
    given = [{name: each.number if each else None for name, each in row.items()} for row in rows]
    heads = (_("Direct"), _("Indirect"), _("Avoided"), _("Net emissions"), _("Net as it is now"), _("Difference"))
    table = Table(_("Emissions with the tonnes moved"), _("Treatment"), map(in_tonnes, heads), slug="options")
    sums: list[list[float | None]] = []
    unknown = False
    for route, row in zip(options.routes, given, strict=True):
        options.assess(route, row["electricity"], row["diesel"], row["sold"])
        sums.append(_emissions(route, row["now"], row["then"]))
        if kept := _kept(route, row["now"]):
            note = _(
                "%(route)s includes %(tonnes)s t CO₂e as the inventory has it, with no tonnes of waste for this year. It does not move."
            )
            table.note(note % {"route": route.key.label, "tonnes": fixed(kept, 3)})
        table.add(route.key.label, *map(Cell, sums[-1]))
        if route.missing and (row["now"] or row["then"]):
            unknown = True
            note = _("%(route)s cannot be calculated without: %(missing)s.")
            table.note(note % {"route": route.key.label, "missing": COMMA.join(dict.fromkeys(route.missing))})
    table.add(
        _("Total"), *(Cell(None if unknown else add(column)) for column in zip(*sums, strict=True)), weight="total"
    )
    if moved := round(sum((row["then"] or 0) - (row["now"] or 0) for row in given), 3):
        table.note(
            _("The two columns of tonnes differ by %(tonnes)s t, so more than the treatment has changed.")
            % {"tonnes": fixed(moved, 3)}
        )
    return table
