"""A factor revision as plain data, for code that does not touch the database."""

from decimal import Decimal
from typing import NamedTuple

from basics.quantities.text import Text
from basics.quantities.units import unit_for


class FactorFact(NamedTuple):
    key: str
    factor_id: int
    revision: int
    county: str
    """Blank for a national factor."""
    value: str
    unit: str
    tier: int
    minus_percent: float | None
    plus_percent: float | None
    publication: str
    note: str
    assumed: bool
    carried_from: int = 0
    """The earlier year whose factor this is, where it stands in for one that is not published yet."""

    def printed(self, usual_unit: str) -> Text:
        return Text.of(" ").join([f"{Decimal(self.value):,f}", unit_for(self.unit, usual_unit).label])
