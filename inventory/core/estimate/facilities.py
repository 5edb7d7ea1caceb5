"""The registered facilities' direct emissions: a line for each large site, and one for the others."""

from collections import Counter
from decimal import Decimal

from basics.quantities.text import Text, fold
from factors.library.observations import LibraryFigure, Observation
from factors.library.series import FACILITIES
from factors.library.sites import large_sites
from inventory.core.engine.entries import NAME_LIMIT, OTHER_REGISTERED
from inventory.core.estimate.derivation import REST, SCALE, SUM, Derivation, derive
from inventory.core.estimate.lookups import Lookup, published

_NAMED = Text("大型事業合計", "The large sites together")
_ABOVE_TOTAL = Text(
    "統計資料庫中各大型事業的和高於列管事業的合計，假設各事業等比例減少。",
    "The library's large sites add up to more than its total of registered facilities, so each is assumed to be lower in proportion.",
)


def by_site(find: Lookup, kind: str) -> dict[str, Derivation]:
    """The lines that add up to the series `facilities`, by name. That of the other sites has none.

    The sites are those of the year that the total is from.
    """
    total = find.figure(FACILITIES, kind)
    sites = large_sites(find.library, find.county, total.carried_from or find.year, kind).values()
    if not sites:
        return {"": total}
    spelt = Counter(fold(site.name) for site in sites)
    lines = {_name(site, shared=spelt[fold(site.name)] > 1): _direct(site) for site in sites}
    named = derive(SUM, _NAMED, *lines.values(), period=total.published[0].period)
    if total.carried_from:
        lines = {name: find.carried(line, total.carried_from) for name, line in lines.items()}
    if named.number > total.number:
        lines = {name: _scaled(line, total, named.number) for name, line in lines.items()}
    return {"": derive(REST, OTHER_REGISTERED, total, named, period=total.period)} | lines


def _name(site: Observation, *, shared: bool) -> str:
    """Two sites of one name are told apart by their control numbers."""
    suffix = f" {site.item}" if shared else ""
    return site.name[: NAME_LIMIT - len(suffix)] + suffix


def _direct(site: Observation) -> Derivation:
    return published(LibraryFigure(site.number, "tCO2e", site.year, (site,)))


def _scaled(line: Derivation, total: Derivation, named: Decimal) -> Derivation:
    whole = Derivation(_NAMED, named, total.unit, total.period)
    return derive(SCALE, line.label, line, total, whole, period=total.period, assumption=_ABOVE_TOTAL)
