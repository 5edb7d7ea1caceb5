"""Single decisions of the engine, each on the smallest input that tells right from wrong."""

import pytest

from basics.quantities.text import Refusal
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.coverage import unanswered
from inventory.core.engine.edits import Difference, Edit, apply_edit, carried_over
from inventory.core.engine.entries import KEY_SLOT, EntryKey, Origin, ValueData
from inventory.core.engine.entry_layers import own_activity
from inventory.core.engine.figures import Figures, change, ratio
from inventory.core.engine.landfill_history import deposit_year, has_room, own_deposits
from inventory.core.engine.lines import Emission, Line
from inventory.core.engine.reverting import taken_back
from inventory.core.engine.selection import Selection
from inventory.core.engine.typed_values import read_value

RAIL, LANDFILL = EntryKey("electricity.rail"), EntryKey("waste.landfill")
SOLD_SHARE = EntryKey("waste.incineration").terms["sold_share"]


def entry(key, values, **more):
    return apply_edit(None, Edit(key, values, **more))


def line(key, *emissions, place="transport", **more):
    return Line(key, "m", place, "1", 2, 2, {"m": emissions} if emissions else {}, **more)


def figures(*lines):
    return Figures(lines, {}, "AR5")


def test_a_change_is_relative_to_the_base_and_a_ratio_needs_both_figures():
    assert [change(90, 100), change(-90, -100), change(1, 0), change(None, 1)] == [-0.1, 0.1, None, None]
    assert [ratio(1, 4), ratio(0, 4), ratio(None, 4), ratio(1, 0)] == [0.25, 0, None, None]


def test_each_attribute_of_a_selection_narrows_it():
    diesel, gasoline = (EntryKey("fuel.road", item) for item in ("diesel", "gasoline"))
    known = figures(
        line(diesel, Emission("CO2", 1, "transport"), Emission("CH4", 1, "transport", part="leak")),
        line(gasoline, Emission("CO2", 100, "transport")),
        line(gasoline._replace(name="Buses"), Emission("CO2", 1000, "transport")),
        line(RAIL, Emission("CO2", 10_000, "transport"))._replace(scope="2"),
    )
    narrowed = {
        Selection(): 11_129,
        Selection(gas="CH4"): 28,
        Selection(part="leak"): 28,
        Selection(scope="2"): 10_000,
        Selection(source="fuel.road"): 1129,
        Selection(item="gasoline"): 1100,
        Selection(name="Buses"): 1000,
        Selection(category=RAIL.declared.category): 10_000,
        Selection("waste"): None,
    }
    assert {selection: known.sum(selection) for selection in narrowed} == narrowed


def test_a_selection_without_an_item_names_none():
    assert str(Selection(source="fuel.road").label) == str(TODAY.sources["fuel.road"].label)
    assert str(Selection(source="fuel.road", item="diesel").label).endswith("Diesel")


def test_a_breakdown_lists_a_line_without_a_figure_but_none_of_another_gas():
    blank, other = line(RAIL), line(EntryKey("fuel.road", "diesel"), Emission("CO2", 1, "transport"))
    assert figures(blank, other).by_line(Selection(gas="CH4")) == [(blank, None)]


def test_a_published_total_answers_for_its_own_group_alone():
    open_sources = unanswered(figures(line(EntryKey("published", "transport"), Emission("CO2", 1, "transport"))))
    assert ("fuel.road" in open_sources, "livestock" in open_sources) == (False, True)


def test_the_catalogue_knows_its_own_items_and_factors():
    assert [TODAY.declares("rice", item) for item in ("first_crop", "pig")] == [True, False]
    assert (TODAY.factor_key("grid").unit, TODAY.factor_key("no.such").unit) == ("kgCO2e/kWh", "")


def test_a_reference_or_a_tier_alone_reaches_every_value():
    stored = entry(RAIL, {KEY_SLOT: ValueData("1", "GWh")})
    assert apply_edit(stored, Edit(RAIL, reference="Bills")).values[KEY_SLOT].reference == "Bills"
    assert apply_edit(stored, Edit(RAIL, tier=1)).values[KEY_SLOT].tier == 1
    assert entry(RAIL, {}, tier=3).tier == 3


def test_a_landfills_months_carry_over_as_their_sum_with_the_worst_tier():
    deposits = {"2022": ValueData("500", "t"), "2023-01": ValueData("1", "t", 1), "2023-02": ValueData("2", "t", 3)}
    carried = carried_over(entry(LANDFILL, {("amount", period): each for period, each in deposits.items()}), 2023)
    assert {period: each[:3] for (_, period), each in carried.values.items()} == {
        "2022": ("500", "t", 2),
        "2023": ("3", "t", 3),
    }


def test_a_deposit_belongs_to_its_own_year():
    slots = [("amount", "2020"), ("amount", "2021-05"), ("amount", ""), ("doc", "2020")]
    assert [deposit_year(slot, 2023) for slot in slots] == [2020, 2021, 2023, None]


def test_only_a_counted_landfill_has_deposits():
    deposit = {("amount", "2022"): ValueData("5", "t")}
    assert list(own_deposits(entry(LANDFILL, deposit), 2023)) == [2022]
    assert own_deposits(entry(LANDFILL, deposit | {KEY_SLOT: ValueData("NE")}), 2023) == {}
    assert own_deposits(entry(RAIL, {KEY_SLOT: ValueData("1", "GWh")}), 2023) == {}


@pytest.mark.parametrize(("group", "room"), [("waste", False), ("transport", True)])
def test_only_a_published_total_for_waste_keeps_a_landfill_out(group, room):
    key = EntryKey("published", group)
    assert has_room({key: entry(key, {("co2e", ""): ValueData("1", "tCO2e")})}, {}) == room


def test_undoing_keeps_an_empty_entry_that_someone_has_worked_on():
    created = entry(RAIL, {})
    creation = Difference(RAIL, None, created)
    cited = created._replace(reference="Asked Taipower")
    assert taken_back(created, [creation], [], annotated=False) == (None, 0)
    assert taken_back(cited, [creation], [], annotated=False) == (cited, 0)
    assert taken_back(created, [creation], [], annotated=True) == (created, 0)
    assert taken_back(None, [creation], [], annotated=False) == (None, 0)


def test_a_figure_or_a_key_is_the_countys_own_activity_but_a_factor_or_an_estimate_is_not():
    blank = entry(RAIL, {})
    assert own_activity(blank, {KEY_SLOT: ValueData("1", "GWh")}) == {KEY_SLOT}
    assert own_activity(blank, {KEY_SLOT: ValueData("NO")}) == {KEY_SLOT}
    assert own_activity(blank, {("factor", ""): ValueData("0.5", "kg/kWh")}) == set()
    assert own_activity(blank, {KEY_SLOT: ValueData("1", "GWh", origin=Origin(estimate="[]"))}) == set()


@pytest.mark.parametrize("unit", ["", "%", "百分比"])
def test_a_percent_sign_in_the_figure_is_its_unit(unit):
    assert read_value(SOLD_SHARE, "78%", unit) == ("78", "%")


def test_a_share_may_be_all_but_no_more():
    assert read_value(SOLD_SHARE, "100", "%") == ("100", "%")
    with pytest.raises(Refusal):
        read_value(SOLD_SHARE, "100.1", "%")


def test_a_wrong_unit_is_answered_with_units_that_fit():
    with pytest.raises(Refusal, match="such as kWh"):
        read_value(RAIL.terms["amount"], "1", "t")
