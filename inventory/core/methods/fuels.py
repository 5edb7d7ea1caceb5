"""The fuels of factor table 6.0.4."""

import csv
from dataclasses import dataclass
from pathlib import Path

from basics.quantities.text import Text
from inventory.core.methods.declaration import Item


@dataclass(frozen=True, slots=True)
class Fuel:
    item: Item
    unit: str
    biogenic: bool
    mobile: bool
    """Whether the table has a row for mobile combustion."""
    ipcc_uses: tuple[str, ...]
    """The uses for which the registry also holds the IPCC's factors."""


def _read() -> dict[str, Fuel]:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8", newline="") as file:
        return {
            row["code"]: Fuel(
                Item(row["code"], Text(row["zh"], row["en"]), _listed(row["spellings"])),
                row["unit"],
                row["biogenic"] == "yes",
                row["mobile"] == "yes",
                _listed(row["ipcc_uses"]),
            )
            for row in csv.DictReader(file)
        }


def _listed(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split(";")))


FUELS = _read()
