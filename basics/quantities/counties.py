"""The 22 counties and the nation, as they are named without a database."""

import csv
from pathlib import Path

from basics.quantities.text import Text, fold

COUNTIES_FILE = Path(__file__).with_name("counties.csv")
PENGHU, KINMEN, LIENCHIANG = ISLANDS = ("10016", "09020", "09007")
NATION = ""
"""Stands for the nation where a county's code is expected."""
NATION_LABEL = Text("全國", "Nation")
_NATION_NAMES = frozenset(map(fold, ("全國", "Nation", "National", "Taiwan", "臺灣", "臺閩地區", "TW")))


def _read() -> dict[str, Text]:
    with COUNTIES_FILE.open(encoding="utf-8", newline="") as file:
        return {row["code"]: Text(row["name_zh"], row["name_en"]) for row in csv.DictReader(file)}


COUNTIES = _read()
"""Each county's name by its code, in the order of official tables."""


def is_nation(name: str) -> bool:
    return fold(name) in _NATION_NAMES


def place_label(county: str) -> Text:
    return COUNTIES[county] if county else NATION_LABEL
