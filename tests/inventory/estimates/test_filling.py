"""Putting the estimate into inventories, updating it, and taking either back."""

import pytest

from basics.editing.permissions import OPERATOR
from basics.quantities.counties import COUNTIES, NATION
from basics.quantities.text import Refusal
from factors.models import County
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import EntryKey, ValueData
from inventory.entering.services.entries import remove_entry, save_entries
from inventory.entering.services.years import start_year
from inventory.estimates import services as estimates
from inventory.models import Inventory, Operation
from inventory.records.conflicts import Frozen
from inventory.records.entries import read_entries
from inventory.records.estimates import estimate_of, yardsticks
from tests.inventory.estimates.support import LEFT, entries, errors, fill, lines, observed, revise
from tests.inventory.review.support import submitted
from tests.support import HSINCHU, MIAOLI, findings, inventory_of, line_of, load, report, report_after, row, set_factor

pytestmark = pytest.mark.django_db

PIGS, LANDFILL = EntryKey("livestock", "pig"), EntryKey("waste.landfill")
A_PIG = ((1.5 + 5.0) * 28 + 0.04 * 265) / 1000


def undo(year=2023):
    inventory = inventory_of(year=year)
    return estimates.undo_fill(OPERATOR, inventory, estimates.undoable(inventory).first().pk)


def update():
    estimates.update_estimates(OPERATOR, inventory_of(), estimates.pending_update(inventory_of()).token)


def test_every_county_starts_calculated_with_five_small_sources_left():
    for county in COUNTIES:
        fill(county=county)
        result = report(county)
        assert (result["complete"], errors(result)) == (True, []), county
        assert {each["source"] for each in findings(result, "missing-source")} == LEFT
        assert (result["total"], result["estimated_share"]) == (estimate_of(county, 2023).total, 1)
        assert {each["rule"] for each in result["findings"]} <= {"missing-source", "outlier"}


def test_an_estimate_is_no_inventory():
    assert estimate_of(MIAOLI, 2019).total > 0
    assert report_after(row("electricity.rail", 1, "GWh"))["base_year"]["year"] == 2023
    assert Inventory.objects.count() == 1


def test_fuel_in_oil_equivalent_needs_no_heating_value():
    terajoules = 890_303 * 534_575 / 23_420_442 * 1e7 * 4.1868e-9
    fill()
    expected = terajoules * (63_100 + 1 * 28 + 0.1 * 265) / 1000
    assert line_of(report(), "fuel.residential", "lpg")["co2e"] == pytest.approx(expected)


def test_filling_again_changes_nothing_and_leaves_no_trace():
    fill()
    before = entries(), inventory_of().revision, Operation.objects.count()
    assert fill()[0].sources == 0
    assert (entries(), inventory_of().revision, Operation.objects.count()) == before


def test_the_estimate_is_laid_under_what_was_entered():
    load(
        row("fuel.road", 5, "kL", item="diesel"),
        row("rice", "NO", reference="No paddies"),
        row("fuel.services", 1, field="entry", item="lpg", method="share"),
        row("fuel.industry", 1, "t", item="anthracite"),
        row("published", 9, "tCO2e", item="waste", field="co2e"),
        row("statistic", 7, "t", item="food_waste"),
    )
    own = entries()
    fill()
    assert {key: entries()[key]._replace(covered={}) for key in own} == own
    assert (lines("rice"), lines("waste.landfill"), report()["groups"]["waste"]) == ({"": False}, {}, 9)
    assert lines("fuel.road") == {"diesel": False, "gasoline": True, "lpg": True}
    assert (lines("fuel.services")["lpg"], lines("fuel.industry")[""]) == (False, True)


def test_a_complete_inventory_gains_nothing_in_its_total(miaoli):
    fill()
    assert report()["total"] == pytest.approx(7_645_876.014, abs=0.001)


def test_several_years_are_one_operation_that_can_be_undone():
    fill(2023, 2019)
    assert Operation.objects.count() == 1
    assert report()["total"] == estimate_of(MIAOLI, 2023).total
    assert not {"duplicate", "jump", "history-ends"} & {each["rule"] for each in report()["findings"]}
    assert (undo(2019), Inventory.objects.exists()) == (0, False)


def test_undoing_keeps_what_was_entered_before_and_since():
    load(row("electricity.rail", 1, "GWh"))
    fill()
    load(row("livestock", 1000, item="pig"), row("fuel.road", 5, "tCO2e", item="diesel", field="co2e"))
    undo()
    assert report()["total"] == pytest.approx(494 + 1000 * A_PIG + 5)
    assert not estimates.undoable(inventory_of()).exists()


def test_a_fill_is_undone_once():
    load(row("electricity.rail", 1, "GWh"))
    fill()
    done = estimates.undoable(inventory_of()).get()
    undo()
    fill()
    with pytest.raises(Refusal, match="undone already"):
        estimates.undo_fill(OPERATOR, inventory_of(), done.pk)
    assert lines("livestock") == {"pig": True}


def test_a_frozen_year_refuses_the_whole_fill(officer):
    submitted(officer.user, rail=1)
    with pytest.raises(Frozen):
        fill(2019, 2023)
    assert Inventory.objects.count() == 1


def test_a_year_that_the_library_knows_nothing_of_is_not_started():
    with pytest.raises(Refusal, match="nothing from which to estimate Miaoli County 2030"):
        fill(2030)
    assert not Inventory.objects.exists()


def test_the_next_year_inherits_no_estimate_but_the_landfills_history():
    fill(2019)
    load(row("fuel.road", 5, "kL", item="diesel", year=2019))
    start_year(OPERATOR, County.objects.get(pk=MIAOLI), 2023, structure=True)
    assert {key: entry.estimated for key, entry in entries().items()} == {
        EntryKey("fuel.road", "diesel"): False,
        LANDFILL: True,
    }
    fill()
    assert report()["total"] == estimate_of(MIAOLI, 2023).total


def test_a_revised_library_moves_no_draft_until_it_is_updated():
    fill()
    load(row("waste.incineration", 0, "%", field="sold_share"), row("fuel.residential", 1, "kL", item="lpg"))
    total, pigs = report()["total"], float(entries()[PIGS].values["amount", ""].number)
    assert estimates.pending_update(inventory_of()) is None
    revise(
        observed("livestock", "pig", MIAOLI, 2023, pigs + 1000, "head"),
        observed("energy_use", "residential.lpg", NATION, 2023, 1, "toe"),
    )
    pending = estimates.pending_update(inventory_of())
    assert (report()["total"], [key for key, _, _ in pending.lines]) == (total, [PIGS])
    assert pending.after.total == pytest.approx(total + 1000 * A_PIG)
    update()
    assert (report()["total"], estimates.pending_update(inventory_of())) == (pending.after.total, None)
    undo()
    assert report()["total"] == total


def test_an_update_keeps_her_own_parameters_and_years():
    fill()
    save_entries(OPERATOR, inventory_of(), [Edit(LANDFILL, {("amount", "2020"): ValueData("1", "t")})])
    load(row("waste.incineration", 0, "%", field="sold_share"))
    revise(
        observed("waste_burnt", "", MIAOLI, 2023, 1000, "t"),
        *(observed("waste_landfilled", "", MIAOLI, year, 77, "t") for year in (2020, 2021)),
    )
    update()
    assert line_of(report(), "waste.incineration")["co2e"] == pytest.approx(1000 * 0.2977 * 0.4607 * 44 / 12)
    assert [entries()[LANDFILL].values["amount", year].content for year in ("2020", "2021")] == ["1", "77"]


def test_an_update_adds_new_items_but_none_that_she_removed():
    fill()
    lpg = EntryKey("fuel.road", "lpg")
    remove_entry(OPERATOR, inventory_of(), lpg, read_entries(inventory_of()).versions[lpg])
    assert estimates.pending_update(inventory_of()) is None
    revise(
        observed("livestock", "goat", MIAOLI, 2023, 10, "head"),
        *(observed("rice", crop, MIAOLI, 2023, 5, "ha") for crop in ("first_crop", "second_crop")),
    )
    update()
    assert [list(lines(each)) for each in ("livestock", "rice", "fuel.road")] == [
        ["goat", "pig"],
        ["first_crop", "second_crop"],
        ["gasoline", "diesel"],
    ]
    undo()
    assert list(lines("rice")) == ["both_crops"]


def test_an_update_is_refused_if_it_is_no_longer_the_one_shown():
    fill()
    revise(observed("livestock", "pig", MIAOLI, 2023, 1, "head"))
    token = estimates.pending_update(inventory_of()).token
    revise(observed("livestock", "pig", MIAOLI, 2023, 2, "head"))
    with pytest.raises(Refusal, match="look again"):
        estimates.update_estimates(OPERATOR, inventory_of(), token)


def test_a_remembered_estimate_follows_the_library_and_the_registry():
    estimate_of(MIAOLI, 2023)
    revise(observed("livestock", "pig", MIAOLI, 2023, 1000, "head"))
    assert estimate_of(MIAOLI, 2023).by_source["livestock"] == pytest.approx(1000 * A_PIG)
    set_factor("livestock.pig.enteric_ch4", 2.5, "kg/head", county=MIAOLI)
    assert estimate_of(MIAOLI, 2023).by_source["livestock"] == pytest.approx(1000 * A_PIG + 28)


def test_a_yardstick_is_the_years_own_estimate_or_the_nearest():
    found = yardsticks(MIAOLI, 2004)
    assert (found["waste.landfill"].year, found["rice"].year) == (2004, 2005)
    assert found["fuel.road"] == (2005, estimate_of(MIAOLI, 2005).by_source["fuel.road"])
    assert {each.year for each in yardsticks(MIAOLI, 2040).values()} == {2025}


@pytest.mark.parametrize(
    ("entered", "tonnes"),
    [
        (row("rice", 1000, "ha", item="first_crop"), 95.3 * 28),
        (row("rice", 1000, "ha", item="both_crops"), (95.3 + 115.7) / 2 * 28),
        (row("waste.incineration", 1000, "t"), 1000 * (1 - 0.7618) * 0.2977 * 0.4607 * 44 / 12),
        (row("wastewater.domestic", 534_575, field="population", method="per_person"), 16_288),
    ],
)
def test_a_countys_own_entry_gets_the_assumed_default_at_tier_three(entered, tonnes):
    (line,) = report_after(entered | {"county": HSINCHU, "year": 2021, "tier": 1})["lines"]
    assert (line["co2e"], line["score"], line["estimated"]) == (pytest.approx(tonnes), 3, False)
