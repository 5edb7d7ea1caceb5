"""The grid factor of an island that makes its own power. It is worked out from the library, and not stored."""

from decimal import Decimal

from basics.quantities.counties import KINMEN, LIENCHIANG, PENGHU
from basics.quantities.text import Text
from factors.facts import FactorFact
from factors.library.observations import Library, nearest_first

GRID, ISLAND = "grid", "grid:island"
_FIRST_WHOLE_REGISTER = 2015
_PENGHU_CABLE = 2022
"""From this year Penghu is on the main island's grid."""
_KG_PER_T = 1000

OWN_PLANTS = Text(
    "本縣發電廠的直接排放量（環境部）除以總售電量（主計總處）",
    "The county's power plants' direct emissions (Ministry of Environment) over its electricity sales (DGBAS)",
)
KINMENS_PLANTS = Text(
    "連江縣的發電廠僅部分列管，假設與金門縣相同：其發電廠的直接排放量（環境部）除以總售電量（主計總處）",
    "Only some of Lienchiang's plants are registered, so Kinmen's factor is assumed: its plants' direct emissions (Ministry of Environment) over its electricity sales (DGBAS)",
)


def is_grid_factor(key: str) -> bool:
    return key.partition(":")[0] == GRID


def makes_own_power(county: str, year: int) -> bool:
    return county in (KINMEN, LIENCHIANG) or (county == PENGHU and year < _PENGHU_CABLE)


def island_factor(library: Library, county: str, year: int) -> FactorFact | None:
    """An island's plants' direct emissions over its sales, in the nearest year that has both."""
    if not makes_own_power(county, year):
        return None
    island = KINMEN if county == LIENCHIANG else county
    for other in nearest_first(library.years("facilities", "power", island), year):
        emitted = library.figure("facilities", "power", island, other)
        sold = library.figure("electricity_sales", "", island, other)
        usable = other >= _FIRST_WHOLE_REGISTER and makes_own_power(island, other)
        if usable and emitted and sold and emitted.number and sold.number:
            assumed = (island, other) != (county, year)
            return FactorFact(
                key=ISLAND,
                factor_id=0,
                revision=0,
                county=county,
                value=str((emitted.number * _KG_PER_T / sold.number).quantize(Decimal("0.000001"))),
                unit="kgCO2e/kWh",
                tier=3 if assumed else 2,
                minus_percent=None,
                plus_percent=None,
                publication=(OWN_PLANTS if island == county else KINMENS_PLANTS).zh,
                note=f"{emitted.number:,.0f} t CO₂e ÷ {sold.number:,.0f} kWh ({other})",
                assumed=assumed,
            )
    return None
