import random
from math import log

import pytest

from factors.models import County
from inventory.compilation import compilation_of
from inventory.core.analysis.key_categories import by_level, by_trend
from reports.tables.causes import Change
from tests.inventory.core.stating import stated
from tests.support import MIAOLI, inventory_of, load, row, set_factor

pytestmark = pytest.mark.django_db


def change(since=None):
    return Change(compilation_of(inventory_of()), since)


def test_key_categories_run_to_the_one_that_crosses_95_per_cent():
    then = {"fuel.road": 50, "livestock": 30, "rice": 20}
    now = {"fuel.road": 140, "livestock": 44, "rice": 10, "waste.compost": 6}
    load(*(stated(s, t, 2, year=2020) for s, t in then.items()), *(stated(s, t, 2) for s, t in now.items()))
    compilation = compilation_of(inventory_of())
    assert [each.cumulative for each in by_level(compilation.figures)] == pytest.approx([0.70, 0.92, 0.97])
    # The total doubled: 0.5 × 0.8, 0.2 × 1.5, 0.3 × 16/30, and 6/100 for the new one.
    ranked = by_trend(compilation.figures, compilation.base, compilation.alongside(compilation.base_coverage))
    trend = {each.selection.source: each.share for each in ranked}
    assert trend == pytest.approx(
        {"fuel.road": 40 / 92, "rice": 30 / 92, "livestock": 16 / 92, "waste.compost": 6 / 92}
    )


def test_lmdi_by_hand_shows_the_cleaner_grid(officer):
    load(row("electricity.rail", 10, "GWh", year=2022), row("electricity.rail", 9, "GWh"))
    for year, factor in ((2022, 0.5), (2023, 0.4)):
        set_factor("grid", factor, "kg/kWh", county=MIAOLI, first_year=str(year), last_year=str(year))
    load(row("statistic", 1, "person", item="population"))
    mean = (3600 - 5000) / log(3600 / 5000)
    assert change().effects == {"transport": pytest.approx({"grid": mean * log(0.8), "activity": mean * log(0.9)})}
    assert (
        "The cleaner grid accounts for 67.9% of the fall" in officer.get(inventory_of().url("analysis", "change")).text
    )


@pytest.mark.parametrize(
    ("earlier", "effect"),
    [
        (row("fuel.road", 0, "kL", item="diesel"), "activity"),
        (row("fuel.road", "NO", item="diesel"), "activity"),
        (row("fuel.road", "NE", item="diesel"), "method"),
        (stated("fuel.road", 3, 2, item="diesel"), "method"),
        (row("published", 3, "tCO2e", item="transport", field="co2e"), "undivided"),
    ],
)
def test_a_source_that_appears_has_its_own_effect(earlier, effect):
    County.objects.update(threshold=100)  # or a year without road fuel would not be compared at all
    load(earlier | {"year": 2022}, stated("rice", 1, 2, year=2022), row("fuel.road", 5, "kL", item="diesel"))
    assert [name for name, tonnes in change().effects["transport"].items() if tonnes] == [effect]


@pytest.mark.parametrize("seed", range(4))
def test_nothing_is_left_over(seed):
    County.objects.update(threshold=100)  # so that years with plants missing are compared
    draw, rows = random.Random(seed), []
    for year in (2015, 2019, 2023):
        for n in range(25):
            where = {"year": year, "name": f"n{n}"}
            amount = draw.choice([0, "NO", "NE", 7, draw.randrange(10**6)])
            rows += draw.choice(
                [
                    [],
                    [stated("electricity.industry", draw.randrange(99), 2, **where)],
                    [row("electricity.industry", amount, "MWh", **where)],
                    [
                        row("electricity.industry", amount, "MWh", **where),
                        row("electricity.industry", draw.choice([0, 0.3]), "kg/kWh", field="ef", **where),
                    ],
                    [row("waste.compost", amount, "t", **where)],
                ]
            )
    load(*rows)
    for since in (2015, 2019):
        found = change(since)
        effects = [tonnes for parts in found.effects.values() for tonnes in parts.values()]
        assert sum(effects) == pytest.approx(found.compilation.figures.total - found.then.total, abs=1e-6)
