"""The electricity that is sold neither to the four sectors nor to railways, under the county's own figures.

Taipower's figure for a sector does not include it, so it stays when she gives that figure. Whatever she gives
above the estimate is taken out of it, since all of them are parts of the same total sales.
"""

from collections.abc import Mapping
from decimal import Decimal

from basics.quantities.text import Text
from inventory.core.engine.binding import kilowatt_hours
from inventory.core.engine.entries import KEY_SLOT, LEFT_OVER, EntryData, EntryKey
from inventory.core.engine.entry_layers import estimated_values
from inventory.core.estimate.derivation import REST, Derivation, derive, read_derivation
from inventory.core.estimate.electricity import SECTORS

SOLD = tuple(f"electricity.{user}" for user in (*SECTORS, "rail"))
_ABOVE = Text("自行填報的用電高於推估的部分", "Electricity entered above its estimate")


def is_left_over(entry: EntryData) -> bool:
    """Whether it holds that estimate, under whatever name, and whether or not it shows."""
    value = estimated_values(entry).get(KEY_SLOT) if entry.key.source in SOLD else None
    return bool(value and read_derivation(value.origin.estimate).label == LEFT_OVER)


def less_surplus(left_over: EntryData, entries: Mapping[EntryKey, EntryData], year: int) -> EntryData:
    """The estimated entry, less what the county's figures for the sectors and the railways have above theirs."""
    surplus = Decimal(0)
    for key, entry in entries.items():
        if key.source in SOLD and KEY_SLOT in entry.covered and not entry.estimated and not is_left_over(entry):
            given, estimate = kilowatt_hours(entry, year), entry.covered[KEY_SLOT]
            surplus += Decimal(repr(given)) - estimate.number if given and estimate.is_number else 0
    if surplus <= 0:
        return left_over
    value = left_over.values[KEY_SLOT]
    whole = read_derivation(value.origin.estimate)
    rest = derive(REST, LEFT_OVER, whole, Derivation(_ABOVE, surplus, whole.unit), period=whole.period)
    counted = value._replace(content=rest.content, origin=value.origin._replace(estimate=rest.to_json()))
    return left_over._replace(values=left_over.values | {KEY_SLOT: counted}, covered={KEY_SLOT: value})
