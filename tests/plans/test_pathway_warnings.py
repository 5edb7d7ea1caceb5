"""What lies outside a projection's reach, or is probably a slip, is said and not passed over."""

import pytest

from inventory.compilation import compilation_of
from inventory.models import Target
from plans.services.measures import save_items
from reports.tables import build
from tests.plans.measuring import GASOLINE, HOMES, ROAD_TONNES, add_measure, typed, whole_county
from tests.support import load, row

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]
CUT = {"name": "Buses", "kind": "cut", "sources": [GASOLINE], "size": "10", "first_year": "115", "last_year": "119"}


def preview(client, inventory, **fields):
    return client.get(inventory.url("measure-effect"), typed(**fields)).text


def test_a_target_after_2050_has_only_todays_distance(officer):
    inventory = whole_county()
    save_items(officer.user, inventory, [Target(year=2050, reduction=90), Target(year=2060, reduction=100)])
    add_measure(officer, **CUT)
    table = build("targets", compilation_of(inventory))
    steps = {each.label: [cell.value for cell in each.cells] for each in table.rows}
    assert steps["Less: The county's measures"] == [pytest.approx(0.1 * ROAD_TONNES), None]
    assert steps["Today's distance to the target"][1] == pytest.approx(ROAD_TONNES + 494)
    assert "The projection ends in 2050" in str(table.notes)


def test_a_measure_without_projected_tonnes_says_why(officer):
    inventory, late = whole_county(), CUT | {"first_year": "2055", "last_year": "2060"}
    assert "ends in 2050, before the measure starts" in preview(officer, inventory, **late)
    save_items(officer.user, inventory, [Target(year=2030, reduction=30)])
    add_measure(officer, **late)
    add_measure(officer, **CUT | {"name": "Homes", "sources": [HOMES]})
    page = officer.get(inventory.url("targets")).text
    assert all(each in page for each in ("before the measure starts", "nothing to reduce"))


@pytest.mark.parametrize(
    ("year", "reduction", "said"),
    [
        ("2032", "0.32", "If you mean 32%, type 32"),
        ("2030", "60", "2030 (60%) is deeper than that for 2040 (50%)"),
        ("2010", "10", "not after the base year, 2023"),
        ("2060", "100", "The projection ends in 2050"),
    ],
)
def test_an_unlikely_target_is_saved_with_a_warning(officer, year, reduction, said):
    url = whole_county().url("plan-item", "target")
    assert len(officer.post(url, {"year": "2040", "reduction": "50"}, follow=True).context["messages"]) == 1
    page = officer.post(url, {"year": year, "reduction": reduction}, follow=True)
    assert said in " ".join(map(str, page.context["messages"]))
    assert Target.objects.count() == 2


def test_all_electricity_takes_in_what_is_shifted_to_it_or_says_that_it_does_not(officer):
    inventory = whole_county()
    load(row("electricity.residential", 1, "GWh"))
    add_measure(officer, **CUT | {"kind": "shift", "destination": ["electricity.road", "", ""], "ratio": "2"})
    solar = CUT | {"name": "Solar", "kind": "renewables", "sources": [HOMES, ["electricity.rail", "", ""]]}
    assert "shift to “Electric road vehicles” is not among" in preview(officer, inventory, **solar)
    offers = officer.get(inventory.url("plan-item", "measure")).context["form"].fields["sources"].widget.offers
    (every,) = (each for each in offers.values() if each.label.en == "All electricity")
    assert "is not among" not in preview(
        officer, inventory, **solar | {"sources": [each.key for each in every.activities]}
    )


def test_a_shift_to_something_of_another_kind_is_warned_of(officer):
    shift = CUT | {"kind": "shift", "destination": ["waste.compost", "", ""], "ratio": "1"}
    assert "is of another kind than the source" in preview(officer, whole_county(), **shift)


def test_the_register_follows_the_acts_order_of_sectors(officer):
    inventory = whole_county()
    for sector in ("environment", "agriculture"):
        add_measure(officer, name=sector, sector=sector)
    rows = build("measures", compilation_of(inventory)).rows
    assert [each.label for each in rows if each.depth] == ["agriculture", "environment"]
