"""A county whose year is whole, and short ways to give it measures."""

import json

from inventory.models import Measure
from tests.inventory.review.support import whole_year
from tests.support import inventory_of, load, row

GASOLINE, HOMES = ["fuel.road", "gasoline", ""], ["electricity.residential", "", ""]
ROAD_TONNES = 1_000_000 * 8000 * 4.1868e-9 * 70000 / 1000
GRID_2023, GRID_2030 = 0.494, 0.319


def whole_county(year=2023):
    """1 GWh of rail electricity and 1,000 kL of gasoline, with factors of its own. Nothing else occurs."""
    fields = {"amount": (1000, "kL"), "heat": (8000, "kcal/L"), "ef_co2": (70000, "kg/TJ")}
    fields |= {"ef_ch4": (0, "kg/TJ"), "ef_n2o": (0, "kg/TJ")}
    road = [row("fuel.road", *figure, item="gasoline", field=name, year=year) for name, figure in fields.items()]
    load(*(each for each in whole_year(year=year) if each["source"] != "fuel.road"), *road)
    return inventory_of(year=year)


def typed(**fields):
    """A measure's form as a browser posts it."""
    lists = {"sources": fields.get("sources"), "destination": fields.get("destination") and [fields["destination"]]}
    return fields | {name: json.dumps(value) for name, value in lists.items() if value}


def add_measure(client, **fields):
    response = client.post(inventory_of().url("plan-item", "measure"), typed(**fields))
    assert response.status_code == 302, response.context["form"].errors
    return Measure.objects.latest("pk")
