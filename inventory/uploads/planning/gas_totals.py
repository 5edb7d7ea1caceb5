"""Finding a reported figure in CO2e that is only the total of the gases beside it, and would count them twice."""

import math
from collections.abc import Iterator

from basics.quantities.gwp import CO2E, FAMILIES, POTENTIALS
from basics.quantities.numbers import plain
from basics.quantities.text import Text
from inventory.core.engine.entries import EntryData
from inventory.core.methods.reported import REPORTED
from inventory.uploads.planning.plan import YearPlan

_ROUNDING = 0.005
_COUNTED_TWICE = Text(
    "{inventory}：{entry}的「排放量（未區分氣體種類）」{tonnes} 公噸 CO₂e 等於其各氣體之和，兩者會相加而重複計算。若它是合計，請刪除該列。",
    "{inventory}: in {entry}, co2e ({tonnes} t) equals the sum of the gases beside it, and would be added to them. If it is their total, delete its row.",
)


def _in_co2e(entry: EntryData, gas: str, potentials: dict[str, float]) -> float:
    """What an entry reports of one gas, over all its months, in tonnes CO2e."""
    term, tonnes = entry.key.terms[gas.lower()], 0.0
    for value in entry.series(term.name).values():
        if value.is_number and not value.origin.estimate and (found := term.conversion(value.unit)):
            weight = 1 if found.target.substance == CO2E else potentials.get(gas) or potentials.get(entry.key.item, 0)
            tonnes += float(found.given.convert(value.number, found.target)) * weight
    return tonnes


def gas_totals(planned: YearPlan) -> Iterator[Text]:
    """A warning for each changed entry whose CO2e is the sum of its gases under any GWP set."""
    for entry in (each.after for each in planned.differences):
        if not (entry and entry.method == REPORTED and len(entry.values) > 1 and (stated := _in_co2e(entry, CO2E, {}))):
            continue
        sums = (sum(_in_co2e(entry, gas, each) for gas in FAMILIES if gas != CO2E) for each in POTENTIALS.values())
        if any(math.isclose(stated, added, rel_tol=_ROUNDING) for added in sums):
            yield _COUNTED_TWICE.format(inventory=planned.label, entry=entry.key.label, tonnes=plain(stated))
