"""Format 1 holds codes, values and lines, but nothing that says what they mean.

It is read against the catalogue of the release that wrote it: `catalogue.json` has its declarations and GWP
values, and `formulas` its arithmetic. Both are a record, and are never edited.
"""

import json
from collections.abc import Callable
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

from inventory.core.engine.entries import InventoryData
from inventory.core.submissions.catalogues import Json, RecordedCatalogue
from inventory.core.submissions.format_1 import formulas, waste_formulas
from inventory.core.submissions.years import FrozenYear


class _ReleasedCatalogue(RecordedCatalogue):
    """The record names each method's formula, with the arguments that come before its terms."""

    def _functions(self, method: Json) -> dict[str, Callable[..., Any]]:
        name, *arguments = method["formula"]
        formula = getattr(formulas, name, None) or getattr(waste_formulas, name)
        return {"formula": partial(formula, *arguments), "deposits": waste_formulas.deposits}


@cache
def released_catalogue() -> RecordedCatalogue:
    return _ReleasedCatalogue(json.loads(Path(__file__).with_name("catalogue.json").read_text(encoding="utf-8")))


@cache
def _recorded_estimates() -> dict[str, dict[str, dict[str, float]]]:
    return dict(json.loads(Path(__file__).with_name("yardsticks.json").read_text(encoding="utf-8")))


def recorded_estimates(county: str, year: int) -> dict[str, float]:
    """Format 1 kept no estimates. `yardsticks.json`, also a record, has the shipped library's under AR5."""
    years = _recorded_estimates()[county]
    return years[min(years, key=lambda each: abs(int(each) - year))]


class Year(FrozenYear):
    @property
    def catalogue(self) -> RecordedCatalogue:
        return released_catalogue()

    @cached_property
    def inputs(self) -> InventoryData:
        return InventoryData.from_json(self.stored["inputs"], self.catalogue.key)
