"""What lies outside a projection's reach, or is probably a slip, is said and not passed over."""

import pytest

from inventory.compilation import compilation_of
from inventory.models import Target
from inventory.pathways.services import save_items
from reports.tables import build
from tests.pathways.measuring import GASOLINE, HOMES, ROAD_TONNES, add_measure, typed, whole_county

pytestmark = pytest.mark.django_db
CUT = {"name": "Buses", "kind": "cut", "sources": [GASOLINE], "size": "10", "first_year": "115", "last_year": "119"}


def preview(client, inventory, **fields):
    return client.get(inventory.url("measure-effect"), typed(**fields)).text


def test_a_target_after_2050_keeps_the_calculated_measures(officer):
    inventory = whole_county()
    save_items(officer.user, inventory, [Target(year=2050, reduction=90), Target(year=2060, reduction=100)])
    add_measure(officer, **CUT)
    table = build("targets", compilation_of(inventory))
    assert [each.cells[3].value for each in table.rows] == pytest.approx([0.1 * ROAD_TONNES] * 2)
    assert "The projection ends in 2050" in str(table.notes)


def test_a_measure_without_projected_tonnes_says_why(officer):
    inventory, late = whole_county(), CUT | {"first_year": "2055", "last_year": "2060"}
    assert "ends in 2050, before the measure starts" in preview(officer, inventory, **late)
    save_items(officer.user, inventory, [Target(year=2030, reduction=30)])
    add_measure(officer, **late)
    add_measure(officer, **CUT | {"name": "Homes", "sources": [HOMES]})
    page = officer.get(inventory.url("targets")).text
    assert all(each in page for each in ("are not counted: 2", "before the measure starts", "nothing to reduce"))
