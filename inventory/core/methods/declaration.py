"""What a source and its methods declare."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from basics.quantities.gwp import CO2E
from basics.quantities.text import NOTHING, Text
from inventory.core.methods.expression import Expr, Number
from inventory.core.methods.terms import Periods, Term

KG_PER_T = 1000
G_PER_T = 1_000_000
CO2_PER_C = Number(44 / 12, "44/12")

MASS, FACTOR_CO2E, STATED_CO2E = "mass", "factor", "stated"

PARTS = {
    "enteric": Text("腸胃發酵", "Enteric fermentation"),
    "manure": Text("糞尿處理", "Manure management"),
}


@dataclass(slots=True, unsafe_hash=True)  # never changed, but a frozen one takes three times as long to make
class Release:
    """Tonnes of one gas."""

    gas: str
    tonnes: Expr
    part: str = ""
    place: str = ""
    """Where it is reported, if not with the rest of its source."""
    basis: str = MASS
    """Anything but `MASS` is already CO2e: from a factor, as stated, or in the GWP set named."""


def in_co2e(tonnes: Expr) -> Release:
    """What a factor gives that is in CO2e already."""
    return Release(CO2E, tonnes, basis=FACTOR_CO2E)


@dataclass(frozen=True, slots=True)
class Limit:
    """Values that are impossible together unless `smaller` ≤ `larger`."""

    smaller: Expr
    larger: Expr
    message: Text


@dataclass(frozen=True, slots=True)
class Overlap:
    """The entry gives one quantity twice, and the formula used one of them."""

    message: Text


Formula = Iterable[Release | Limit | Overlap]


@dataclass(frozen=True)
class Method:
    """`formula` takes one argument a term, by name, and `year` if `dated` is set."""

    code: str
    label: Text
    terms: tuple[Term, ...]
    formula: Callable[..., Formula]
    dated: bool = False
    usual_tier: int = 2
    cumulative: bool = False
    """Every year of its history counts, so a gap there matters."""
    includes: Text = NOTHING
    """What it counts, for comparing methods."""
    biogenic: bool = False
    """It counts biogenic CO2, so it serves for comparison."""
    deposits: Callable[..., dict[int, Expr]] | None = None
    """For a cumulative method: what was deposited in each year, from its amount, opening and growth."""

    @cached_property
    def fields(self) -> frozenset[str]:
        """The names of its terms."""
        return frozenset(term.name for term in self.terms)

    @cached_property
    def leads(self) -> frozenset[str]:
        """The names of the terms that give the activity itself."""
        return frozenset(term.name for term in self.terms if term.lead)

    @cached_property
    def plurals(self) -> frozenset[str]:
        """The names of the terms for which the formula receives `Inputs`."""
        return frozenset(term.name for term in self.terms if term.plural)

    @cached_property
    def has_history(self) -> bool:
        return any(term.periods is Periods.HISTORY for term in self.terms)

    @cached_property
    def _lead_in_registry(self) -> bool:
        return any(term.lead and term.factor for term in self.terms)

    def may_apply(self, fields: set[str]) -> bool:
        """Whether it is worth trying on an entry that has values for these fields."""
        return self._lead_in_registry or not self.leads.isdisjoint(fields)


@dataclass(frozen=True, slots=True)
class Item:
    code: str
    label: Text
    spellings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Source:
    code: str
    label: Text
    sector: str
    category: str
    place: str
    """A group or a place apart. Blank where the item names it, or nothing is emitted."""
    scope: str
    gpc: str
    publisher: Text
    """Where an officer finds the figure."""
    calculated: Callable[[str], tuple[Method, ...]]
    """The methods for an item, the default first. `reported` is added to them."""
    items: tuple[Item, ...] = ()
    usual_items: tuple[str, ...] = ()
    """The items that the grid and the template list before anything is entered."""
    required: bool = True
    needs_item: bool = False
    hint: Text = NOTHING
    ipcc: tuple[str, str] = ("", "")
    """Its category in the guidelines of 2006 and of 1996."""
    listed: bool = True
    """False for one that only the GPC asks about. The grid and the template show it once it has an entry."""

    def item_label(self, code: str) -> Text:
        return next((item.label for item in self.items if item.code == code), Text.of(code))


BY_FACTOR = Text("排放係數法", "Emission factor")
OWN_SURVEYS = Text("縣市自行調查", "The county's own surveys")


def always(*methods: Method) -> Callable[[str], tuple[Method, ...]]:
    """For a source without items."""
    return lambda item: methods
