"""Telling a power plant from a cogeneration plant.

A power plant's output is in Taipower's sales, so its emissions stand apart from the total. A cogeneration plant's
power and steam go mostly to its neighbours, so it counts as industry, though it is registered as 電力供應業 too.
"""

import re

from basics.quantities.text import fold

_GENERATORS = re.compile(
    "臺灣電力|^臺電|麥寮汽電|和平電力|長生電力|新桃電力|嘉惠電力|國光電力|星能電力|森霸電力|星元電力"
)
_COGENERATION = re.compile("汽電|共生|公用|自用|自備")


def supplies_power(industry: str) -> bool:
    return "電力供應" in fold(industry)


def is_listed_generator(name: str) -> bool:
    """Whether it is Taipower, or one of the independent producers that sell to it."""
    return bool(_GENERATORS.search(fold(name)))


def is_power_plant(name: str, industry: str) -> bool:
    """Whether it is a listed generator's plant, or a supplier that calls itself a power station and says nothing of
    steam.
    """
    spelling = fold(name)
    station = supplies_power(industry) and "發電廠" in spelling and not _COGENERATION.search(spelling)
    return is_listed_generator(name) or station
