"""Projecting 150 entries to 2050, with 30 measures and with ten times as many."""

import statistics
from functools import partial

from django.test import Client

from benchmarks.measuring import at_most, generated_rows, timed
from factors.models import County
from inventory.compilation import compilation_of
from inventory.compilation.plan.projection_inputs import project_plan
from inventory.compilation.plan.stored_scenarios import find_scenario, lineup_of
from inventory.core.projection.projecting import project
from inventory.models import Measure
from plans.start_year import start_of
from tests.support import MIAOLI, inventory_of, load, make_user, row

ENTRIES, FEW, MANY = 150, 30, 300

# With these the year is whole, which a projection needs. They are entries too.
ABSENT = (
    *(f"electricity.{use}" for use in ("residential", "services", "agriculture", "rail")),
    *(f"fuel.{use}" for use in ("services", "agriculture", "fishery", "rail", "shipping", "aviation")),
    *("rice", "waste.incineration", "wastewater.domestic"),
)
POWER, GAS = ["electricity.industry", "", ""], ["fuel.industry", "natural_gas", ""]
LANDFILL, COMPOST = ["waste.landfill", "", ""], ["waste.compost", "", ""]
# Each acts on all the entries of a source, and they overlap, which is the slowest case.
EFFECTS = [
    {"kind": "cut", "sources": [POWER]},
    {"kind": "renewables", "sources": [POWER]},
    {"kind": "cut", "sources": [GAS], "unit": "m3"},
    {"kind": "shift", "sources": [GAS], "destination": POWER, "ratio": 9},
    {"kind": "shift", "sources": [["fuel.road", "gasoline", ""]], "destination": POWER, "ratio": 2},
    {"kind": "shift", "sources": [LANDFILL], "destination": COMPOST, "ratio": 1},
]


def give_measures(county, count):
    county.measures.all().delete()
    Measure.objects.bulk_create(
        Measure(county=county, area="a", name=str(n), first_year=2025, last_year=2030 + n % 20, size=1, **effect)
        for n in range(count)
        for effect in [EFFECTS[n % len(EFFECTS)]]
    )


def run():
    load(*generated_rows(ENTRIES), *(row(source, "NO") for source in ABSENT))
    County.objects.update(threshold=100)  # made-up figures are far from the estimate
    inventory, client = inventory_of(), Client()
    client.force_login(make_user("officer", "officer", MIAOLI))

    def whole():
        """From the stored inputs, and not from the start that the process keeps for a redraw."""
        data = compilation_of(inventory, with_inputs=True).inputs
        projection, _steps = project_plan(inventory.county, data, inventory.gwp)
        assert all(wedge.tonnes[2050] for wedge in projection.wedges.values())

    def seconds(count, work):
        give_measures(inventory.county, count)
        return timed(work)

    def page():
        assert client.get(inventory.url("pathway")).status_code == 200

    start, scenarios = start_of(inventory.county).start, {}
    for count in (FEW, MANY):
        give_measures(inventory.county, count)
        scenarios[count] = lineup_of(find_scenario(inventory.county)).core

    def one_round():
        alone = [timed(partial(project, start, scenarios[count])) for count in (FEW, MANY)]
        return [seconds(FEW, whole), seconds(MANY, whole), seconds(FEW, page), *alone]

    rounds = [one_round() for _ in range(7)]  # in turns, so that all meet the same noise
    few, many, drawn, few_alone, many_alone = map(statistics.median, zip(*rounds, strict=True))
    at_most(f"{FEW} measures on {ENTRIES} entries, from the database", few * 1000, 1000, "ms")
    at_most(f"{MANY} measures against {FEW}", many / few, 12)
    at_most("the same, without reading and calculating the start year", many_alone / few_alone, 12)
    print(f"  redrawing the Pathway page with {FEW} measures: {drawn * 1000:.0f} ms")
