"""The registered sites that the library holds for a county, and which of them are large."""

from collections.abc import Mapping, Set
from decimal import Decimal
from functools import lru_cache

from factors.library.observations import Library, Observation
from factors.library.series import FACILITIES, POWER, SITES

LARGE_TONNES, LARGE_SHARE = 50_000, Decimal("0.01")


def sites_of(library: Library, county: str, year: int, kind: str = "") -> dict[str, Observation]:
    """Each site's direct emissions of that year, by its control number. `kind` is an item of `facilities`.

    The row without a number is a sum of sites, and is left out so that it never counts beside them.
    """
    held = library.of_county(SITES, county)
    return {each.item: each for each in held if each.item and each.year == year and kind in ("", each.kind)}


@lru_cache(maxsize=64)
def _large(library: Library, county: str) -> frozenset[str]:
    def is_large(site: Observation) -> bool:
        total = library.figure(FACILITIES, site.kind, county, site.year)
        return site.kind == POWER or site.number >= max(LARGE_TONNES, LARGE_SHARE * total.number if total else 0)

    return frozenset(each.item for each in library.of_county(SITES, county) if is_large(each))


def large_sites(library: Library, county: str, year: int, kind: str) -> dict[str, Observation]:
    """The power plants, or the industrial sites that have made 50,000 t and 1% of the county's registered industry.

    A site that was large in any year is so in all, so that the years can be compared.
    """
    large = _large(library, county)
    return {
        number: site
        for number, site in sites_of(library, county, year, kind).items()
        if number in large and site.number
    }


def is_whole_list(listed: Mapping[str, Decimal], named: Set[str], others: Decimal, *, same_year: bool = True) -> bool:
    """Whether a list of sites' tonnes is a county's whole register, and not an extract.

    It has the sites that are `named`, and others that make at least half the tonnes expected of the `others`.
    Where those are known from another year some may have closed, so most of the named ones are enough.
    """
    lacking = len(named - listed.keys())
    has_named = not lacking or (not same_year and 2 * lacking < len(named))
    return has_named and 2 * sum(tonnes for number, tonnes in listed.items() if number not in named) >= int(others)
