"""The terms of a formula: as declared (`Term`), and as filled in for one entry (`Input`)."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from functools import lru_cache
from typing import Any, NamedTuple

from basics.quantities.numbers import plain
from basics.quantities.text import NOTHING, Text
from basics.quantities.units import Unit, parse_unit, unit_for
from factors.facts import FactorFact
from inventory.core.methods.expression import Variable

AMOUNT = "amount"
VARIANT = Text("{label}（{choice}）", "{label} ({choice})")
IN_LITRES = Text(
    "氣體燃料請填氣態的立方公尺（度）。公升與公秉量的是液體，液化天然氣氣化後的體積大數百倍；請向供應商索取氣態體積。",
    "Give a gaseous fuel in cubic metres of gas. Litres measure the liquid, and LNG takes hundreds of times that volume as a gas. Ask the supplier for the volume of gas.",
)


class Periods(Enum):
    WHOLE_YEAR = "whole year"
    MONTHS = "month"
    """One figure for the year, or twelve that are added up."""
    HISTORY = "year of deposit"
    """One figure for each year of deposit."""
    DAYS = "day"
    """Daily readings, which are added up."""


@dataclass(frozen=True, slots=True)
class Choice:
    """Another registry factor that an entry may use in place of the default."""

    variant: str
    """Blank for the factor that has no variant."""
    label: Text


class Conversion(NamedTuple):
    """From the unit in which a figure was given to the one in which its formula takes it."""

    given: Unit
    unit: str
    target: Unit
    """`unit`, parsed."""


@dataclass(frozen=True, slots=True)
class Term:
    name: str
    label: Text
    unit: str
    """The unit in which the formula receives it."""
    units: tuple[str, ...] = ()
    """The units that forms offer, the usual one first. Any unit of the same kind is accepted."""
    other_unit: str = ""
    """A second kind of unit that the formula can take, such as the mass of a liquid fuel."""
    bridge: str = ""
    """The term without which a figure in `other_unit` cannot be used."""
    named_substance: bool = False
    """The unit must say CO2e: a bare mass would mean something else."""
    gas: bool = False
    periods: Periods = Periods.WHOLE_YEAR
    minimum: float | None = 0
    maximum: float | None = None
    calendar_year: bool = False
    lead: bool = False
    """The activity figure itself, which a notation key stands in for."""
    optional: bool = False
    default: float | None = None
    statistic: str = ""
    """The county's statistic that serves when the term is left blank."""
    factor: str = ""
    """The registry key that serves when the term is left blank."""
    factor_label: Text = NOTHING
    graded: bool = True
    """False for a national statistic, which the registry holds but which is no emission factor."""
    choices: tuple[Choice, ...] = ()
    defaults: tuple[str, ...] = ()
    """Where one of `choices` suits the source better than `factor`: the keys that may serve, the best first."""
    options: tuple[Choice, ...] = ()
    """For a term that is one of a few words, not a number."""
    hint: Text = NOTHING
    assumed: bool = False
    """It is the county's to give. The registry holds only an assumption, which serves until she does."""
    usual: tuple[float, ...] = ()
    """The least and the most that is usual, in `unit`. Our own assumption: a value outside is only warned of."""
    often_zero: bool = False
    """Zero is usual too, as for a plant that sells no power."""

    @property
    def is_share(self) -> bool:
        return not self.unit and self.maximum == 1

    def shown(self, value: float) -> Text:
        """A value in `unit`, as a message gives it."""
        if self.is_share:
            return Text.of(f"{plain(value * 100)}%")
        return Text.of(" ").join([plain(value), parse_unit(self.unit).label])

    @property
    def asked(self) -> bool:
        """Whether forms ask the officer for it."""
        return self.assumed or not (self.optional or self.factor or self.statistic or self.default is not None)

    @property
    def plural(self) -> bool:
        """Whether the formula receives `Inputs`, not one `Input`."""
        return self.periods is Periods.HISTORY or bool(self.other_unit) or self.unit == "tCO2e"

    @property
    def offered_units(self) -> tuple[str, ...]:
        return self.units or (self.unit,)

    @property
    def choice_keys(self) -> dict[str, Text]:
        """The words that it takes: other factors' keys, or its options."""
        if not (self.choices or self.options):
            return {}
        variants = {f"{self.factor}:{choice.variant}".rstrip(":"): choice.label for choice in self.choices}
        return variants | {option.variant: option.label for option in self.options}

    def default_key(self, facts: Mapping[str, FactorFact]) -> str:
        """The registry key that serves an entry which chooses none. A county's own factor comes before the nation's."""
        held = [key for key in self.defaults if key in facts]
        return min(held, key=lambda key: not facts[key].county, default=self.factor)

    def read_unit(self, spelling: str) -> Unit:
        return unit_for(spelling, self.unit, self.gas)

    def formula_unit(self, given: Unit) -> str | None:
        """The declared unit to which a figure in `given` converts, if any."""
        return _formula_unit(given, self.unit, self.other_unit, self.named_substance)

    def conversion(self, spelling: str) -> Conversion | None:
        """`read_unit` and `formula_unit` at once, remembered, since every value of an inventory needs them."""
        return _conversion(spelling, self.unit, self.other_unit, self.named_substance, self.gas)


def _formula_unit(given: Unit, unit: str, other_unit: str, named_substance: bool) -> str | None:
    if named_substance and not given.substance:
        return None
    declared = (unit, other_unit) if other_unit else (unit,)
    return next((each for each in declared if given.fits(parse_unit(each))), None)


@lru_cache(maxsize=2048)
def _conversion(spelling: str, unit: str, other_unit: str, named_substance: bool, gas: bool) -> Conversion | None:
    given = unit_for(spelling, unit, gas)
    wanted = _formula_unit(given, unit, other_unit, named_substance)
    return None if wanted is None else Conversion(given, wanted, parse_unit(wanted))


@dataclass(slots=True, eq=False)
class Input(Variable):
    term: Term
    value: float | None
    """None when neither the entry, the county's statistics nor the registry gives it."""
    unit: str
    periods: tuple[str, ...] = ()
    """The periods of the entry's own values that make it up."""
    gwp: str = ""
    year: int = 0
    liquefied: bool = False
    """It is of a gas, and was stored in litres, as earlier releases allowed."""
    key: str = ""
    """The registry key that was looked up."""
    fact: FactorFact | None = None

    @property
    def given(self) -> bool:
        return self.value is not None

    @property
    def by_month(self) -> bool:
        return "-" in "".join(self.periods)


Inputs = tuple[Input, ...]
"""A history, by year; or figures that cannot be added as they are, by unit and GWP set. Never empty."""


MASSES = ("t", "kg", "千公噸", "萬公噸")
CO2E_MASSES = ("tCO2e", "萬公噸CO2e", "kgCO2e")
KILOWATT_HOURS = ("kWh", "MWh", "萬度", "GWh", "億度")


def flow(name: str, label: Text, unit: str, units: tuple[str, ...] = (), **more: Any) -> Term:
    """A quantity that may be given month by month."""
    return Term(name, label, unit, units, **{"periods": Periods.MONTHS, **more})


def activity(label: Text, unit: str, units: tuple[str, ...] = (), **more: Any) -> Term:
    """The `amount` of a source: by default a flow."""
    return flow(AMOUNT, label, unit, units, lead=True, **more)


def share(name: str, label: Text, **more: Any) -> Term:
    return Term(name, label, "", ("%", ""), maximum=1, **more)


OUTSIDE, IMPORTED = "outside", "imported"
BOUNDARY = Term(
    "boundary",
    Text("處理地點", "Boundary"),
    "",
    optional=True,
    options=(
        Choice(OUTSIDE, Text("轄外處理", "Treated outside the county")),
        Choice(IMPORTED, Text("代處理他縣市廢棄物", "Imported from another county")),
    ),
    hint=Text("轄外處理屬範疇三，不計入總量。", "Waste treated outside is scope 3, and is not in the total."),
)


ALL_LISTED = "all"
"""On an estimated entry: the county's own entries are all that there is, so the estimate is set aside."""
BESIDE = "beside"
"""On an entry of the county's: no other entry includes it, and it includes no other."""

OVERLAY = Term(
    "overlay",
    Text("與合計的關係", "Relation to the total"),
    "",
    optional=True,
    options=(
        Choice(ALL_LISTED, Text("已全部列出", "All are listed")),
        Choice(BESIDE, Text("另計", "Counted in addition")),
    ),
)
"""The field in which an entry says how it stands to the other entries of its source."""
