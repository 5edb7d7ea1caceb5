"""The county's own figures lie over the estimate: nothing counts twice, and nothing drops out."""

import csv
import io
from decimal import Decimal

import pytest

from basics.editing.permissions import OPERATOR
from basics.sheets.cells import FileRefusal
from inventory.core.engine.entries import EntryKey
from inventory.core.estimate.overlay_choices import standing_of
from inventory.entering.services.deleting import delete_year, restore_year
from inventory.entering.services.entries import remove_entry, set_overlay, split_entry
from inventory.estimates import services as estimates
from inventory.models import Change, Upload
from inventory.records.entries import read_entries
from inventory.uploads.export import export_file
from inventory.uploads.planning.preview import preview_of
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services.loading import plan_file
from inventory.uploads.services.undo import undo_upload
from tests.inventory.estimates.support import (
    LARGE,
    REGISTERED,
    SITES,
    emitted,
    entries,
    errors,
    fill,
    lines,
    load_register,
    undo,
    version,
)
from tests.support import (
    MIAOLI,
    MIAOLI_FILE,
    findings,
    inventory_of,
    line_of,
    load,
    load_bytes,
    load_file,
    report,
    row,
    sheet,
)

pytestmark = pytest.mark.django_db

LIGHT = dict.fromkeys(["diesel", "fuel_oil", "lpg", "natural_gas", "gasoline"], True)
NAMED = dict.fromkeys(SITES, True)
LANDFILL = EntryKey("waste.landfill")


@pytest.fixture(autouse=True)
def _filled(db):
    fill()


def road(fuel):
    return row("fuel.road", 5, "kL", item=fuel)


def tonnes(source, item="", name="", county=MIAOLI):
    return line_of(report(county), source, item, name)["co2e"]


CASES = {
    "one fuel of several": ([road("diesel")], {"gasoline": True, "diesel": False, "lpg": True}),
    "every usual fuel": ([road("diesel"), road("gasoline")], {"gasoline": False, "diesel": False, "lpg": True}),
    "emissions for fuel": ([emitted("fuel.road")], {"": False}),
    "emissions of one fuel": ([emitted("fuel.rail", item="diesel")], {"diesel": False}),
    "a notation key": ([row("fuel.road", "NO", reference="No roads")], {"": False}),
    "a named plant": ([row("waste.incineration", 5, "t", name="Plant")], {"": True, "Plant": False}),
    "a facility": ([emitted("fuel.industry", name="Works")], LIGHT | NAMED | {"": True, "Works": False}),
    "all of industry": ([emitted("fuel.industry")], {"": False}),
    "another animal": ([row("livestock", 5, item="goat")], {"goat": False, "pig": True}),
    "one crop": ([row("rice", 5, "ha", item="first_crop")], {"first_crop": False, "both_crops": True}),
    "both crops": (
        [row("rice", 5, "ha", item=crop) for crop in ("first_crop", "second_crop")],
        {"first_crop": False, "second_crop": False},
    ),
    "months": ([row("electricity.rail", 5, "kWh", period=f"{month}月") for month in range(1, 13)], {"": False}),
    "another method": (
        [row("wastewater.domestic", 50, "%", field="septic"), row("wastewater.domestic", 30, "kg/人", field="protein")],
        {"": False},
    ),
    "a parameter only": ([row("waste.incineration", 0, "%", field="sold_share")], {"": True}),
    "another county's waste": (
        [
            row("waste.incineration", 5, "t", name="Guest"),
            row("waste.incineration", "imported", name="Guest", field="boundary"),
        ],
        {"": True, "Guest": False},
    ),
}


@pytest.mark.parametrize(("rows", "after"), CASES.values(), ids=CASES)
def test_a_loaded_figure_covers_what_it_overlaps_until_it_is_undone(rows, after):
    before = entries()
    previewed = plan_file(OPERATOR, "own.csv", sheet(*rows), Wanted()).years[0].figures_after().total
    load(*rows)
    result = report()
    assert lines(rows[0]["source"]) == after
    assert (result["complete"], errors(result), findings(result, "estimate-overlap")) == (True, [], [])
    assert result["total"] == previewed
    assert (estimates.pending_update(inventory_of()), fill()[0].sources) == (None, 0)
    assert (undo(), entries()) == (0, before)


def test_a_whole_inventory_loaded_over_the_estimate_gives_its_own_total():
    load_file(MIAOLI_FILE)
    result = report()
    assert (result["total"], result["estimated_share"]) == (pytest.approx(7_645_876.014, abs=0.001), 0)
    assert result["apart"]["forest"] == pytest.approx(-1_768_004.967, abs=0.001)


def test_her_figure_is_hers_even_where_it_equals_the_estimate():
    load(row("livestock", entries()[EntryKey("livestock", "pig")].values["amount", ""].content, item="pig", tier=1))
    assert (lines("livestock"), line_of(report(), "livestock", "pig")["tier"]) == ({"pig": False}, 1)


def test_a_share_of_national_use_replaces_the_estimate_and_is_still_tier_three():
    load(row("fuel.residential", 1, field="entry", item="lpg", method="share"))
    line = line_of(report(), "fuel.residential", "lpg")
    assert (line["method"], line["tier"], line["estimated"]) == ("share", 3, False)


def test_a_published_group_replaces_the_estimates_of_its_sources():
    load(emitted("published", item="transport"))
    assert (report()["groups"]["transport"], errors(report())) == (5, [])


PARTS = {
    "a named factory": emitted("fuel.industry", 50_000, name="Works"),
    "a factory's electricity": row("electricity.industry", 300, "GWh", name="Works"),
    "a factory's emissions from electricity": emitted("electricity.industry", 90_000, name="Works"),
    "no coal": row("fuel.industry", 0, "t", item="bituminous_coal"),
    "some coal": row("fuel.industry", 100_000, "t", item="bituminous_coal"),
    "coal not occurring": row("fuel.industry", "NO", item="bituminous_coal", reference="None is burnt"),
    "more gas than light industry burns": row("fuel.industry", 0.8, "億立方公尺", item="natural_gas", name="Works"),
    "a depot's diesel": row("fuel.road", 1000, "kL", item="diesel", name="Depot"),
    "a fleet's emissions": emitted("fuel.road", 50_000, name="Buses"),
    "an incinerator": row("waste.incineration", 1000, "t", name="Plant"),
    "a landfill's last deposit": row("waste.landfill", 1, "t", name="Site"),
    "process emissions": row("process.production", 100_000, "t", item="clinker"),
    "one type of forest": row("forest.growth", 5000, "ha", item="conifer"),
    "a loss of forest": row("forest.harvest", 10_000, "m3", item="conifer"),
}


@pytest.mark.parametrize("part", PARTS.values(), ids=PARTS)
@pytest.mark.parametrize("estimate_first", [True, False])
def test_a_part_is_taken_out_of_the_estimate_that_includes_it(part, estimate_first):
    before = report()
    if not estimate_first:
        estimates.undo_fill(OPERATOR, inventory_of(), estimates.undoable(inventory_of()).get().pk)
    load(part)
    fill()
    after = report()
    assert (after["total"], after["apart"]["forest"]) == pytest.approx((before["total"], before["apart"]["forest"]))
    assert (errors(after), findings(after, "estimate-overlap")) == ([], [])


def test_the_rest_is_the_estimate_less_the_plants_and_never_under_zero():
    whole, total = tonnes("fuel.industry"), report()["total"]
    load(emitted("fuel.industry", 50_000, name="One"))
    assert (tonnes("fuel.industry"), line_of(report(), "fuel.industry")["other_sites"]) == (
        pytest.approx(whole - 50_000),
        True,
    )
    load(emitted("fuel.industry", 2_000_000, name="Other"))
    assert (tonnes("fuel.industry"), report()["total"]) == (0, pytest.approx(total - whole + 2_050_000))


def test_electricity_is_taken_out_in_kilowatt_hours_whatever_the_plants_own_factor():
    whole = tonnes("electricity.industry")
    load(row("electricity.industry", 1, "GWh", name="Green"))
    load(row("electricity.industry", 0, "kgCO2e/kWh", name="Green", field="factor"))
    assert (tonnes("electricity.industry"), tonnes("electricity.industry", name="Green")) == (
        pytest.approx(whole - 1_000_000 * 0.494 / 1000),
        0,
    )


def test_included_elsewhere_goes_with_the_total_that_included_it():
    load(*(row("forest.growth", 5, "ha", item=kind) for kind in ("conifer", "broadleaf", "mixed", "bamboo")))
    assert "" not in lines("forest.growth")
    assert "forest.harvest" in {each["source"] for each in findings(report(), "missing-source")}
    undo()
    assert line_of(report(), "forest.harvest")["notation"] == "IE"


def test_a_plant_that_is_counted_in_addition_is_not_taken_out_and_is_asked_about():
    total = report()["total"]
    load(emitted("fuel.industry", 1000, name="New"), row("fuel.industry", "beside", name="New", field="overlay"))
    assert report()["total"] == pytest.approx(total + 1000)
    assert [(each["source"], each["item"]) for each in findings(report(), "estimate-overlap")] == [
        ("fuel.industry", "")
    ]


@pytest.mark.parametrize("estimate_first", [True, False])
def test_a_register_sets_the_facilities_total_aside_and_leaves_light_industry(estimate_first):
    before = report()["total"]
    if not estimate_first:
        estimates.undo_fill(OPERATOR, inventory_of(), estimates.undoable(inventory_of()).get().pk)
    load_register(LARGE | {"A": 100_000, "B": 200})
    fill()
    assert lines("fuel.industry") == LIGHT | dict.fromkeys([*LARGE, "A", "B"], False)
    assert report()["total"] == pytest.approx(before - REGISTERED + 106_200)
    undo()
    assert report()["total"] == before


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_two_registers_are_undone_in_either_order(order):
    before, total = entries(), report()["total"]
    load_register(LARGE | {"A": 100_000, "B": 200})
    load_register(LARGE | {"A": 100_000, "C": 400})
    undo(order[0])
    assert report()["total"] == pytest.approx(total - REGISTERED + 106_000 + (200 if order[0] else 400))
    undo(order[1])
    assert entries() == before


@pytest.mark.parametrize("moved", ["renamed", "split"])
def test_the_estimate_returns_when_a_register_is_undone_after_a_facility_was_moved(moved):
    total, key = report()["total"], EntryKey("fuel.industry", "", "A")
    load_register(LARGE | {"A": 100_000, "B": 200_000})
    if moved == "renamed":
        remove_entry(OPERATOR, inventory_of(), key, version(key), "A2")
    else:
        split_entry(OPERATOR, inventory_of(), key, version(key), "process.production", Decimal(30))
    undo()
    assert (report()["total"], lines("fuel.industry")[""]) == (pytest.approx(total), True)


def test_a_deleted_year_comes_back_with_the_estimate_under_its_figures():
    load(road("diesel"))
    before = entries()
    delete_year(OPERATOR, inventory_of())
    restore_year(OPERATOR, Change.objects.filter(kind="inventory").latest("pk"))
    assert entries() == before


def test_splitting_the_facilities_total_keeps_the_sum():
    total, key = report()["total"], EntryKey("fuel.industry")
    seen = read_entries(inventory_of()).versions[key]
    split_entry(OPERATOR, inventory_of(), key, seen, "process.production", Decimal(10))
    assert (report()["total"], lines("process.production")) == (pytest.approx(total), {"": False})


def test_this_years_deposit_joins_the_estimated_history_and_a_whole_history_replaces_it():
    load(row("waste.landfill", 5, "t"))
    history = entries()[LANDFILL].series("amount")
    assert (len(history), [year for year, value in history.items() if not value.origin.estimate]) == (24, ["2023"])
    load(row("waste.landfill", 5, "t"), row("waste.landfill", 6, "t", period=2022))
    assert (sorted(entries()[LANDFILL].series("amount")), lines("waste.landfill")) == (["2022", "2023"], {"": False})


def test_what_she_put_in_an_estimated_entry_outlives_the_estimate():
    load(row("waste.incineration", 10, "%", field="sold_share"))
    estimates.undo_fill(OPERATOR, inventory_of(), estimates.undoable(inventory_of()).get().pk)
    assert list(entries()[EntryKey("waste.incineration")].values) == [("sold_share", "")]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (row("fuel.rail", 5, "kL", item="diesel"), row("fuel.rail", 6, "kL", item="diesel")),
        (row("electricity.rail", 5, "kWh", period="1月"), row("electricity.rail", 5, "kWh", period="2月")),
    ],
)
def test_no_estimate_returns_beside_a_later_figure(first, second):
    load(first)
    load(second)
    undo(0)
    assert list(lines(first["source"]).values()) == [False]
    assert report()["complete"]


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_loads_back_with_its_estimates_still_marked(kind):
    load(row("waste.landfill", 5, "t"), road("diesel"), emitted("fuel.industry", 500_000, name="Works"))
    load(row("fuel.industry", 5, "kL", item="diesel"))
    before, exported = report(), export_file(inventory_of(), kind)
    assert load_bytes(exported, f"export.{kind}").years[0].differences == []
    while Upload.objects.filter(state="loaded").exists():
        undo_upload(OPERATOR, Upload.objects.filter(state="loaded").latest("pk"))
    estimates.undo_fill(OPERATOR, inventory_of(), estimates.undoable(inventory_of()).get().pk)
    load_bytes(exported, f"export.{kind}")
    assert report() == before


def edited_export(change):
    rows = list(csv.DictReader(io.StringIO(export_file(inventory_of(), "csv").decode("utf-8-sig"))))
    for each in rows:
        if (each["source"], each["item"]) == ("fuel.industry", "diesel"):
            each.update(change)
    return sheet(*rows)


def test_a_figure_changed_in_an_export_is_her_own_and_leaves_the_other_lines():
    load_bytes(edited_export({"value": "5"}))
    assert lines("fuel.industry") == LIGHT | NAMED | {"diesel": False, "": True}
    assert entries()[EntryKey("fuel.industry", "diesel")].reference == ""


def test_a_damaged_estimate_cell_is_refused_by_name():
    with pytest.raises(FileRefusal, match=r"cell O\d+: The cell under “estimate”"):
        load_bytes(edited_export({"estimate": "[1"}))


@pytest.mark.parametrize("how", ["undone", "removed"])
def test_these_are_all_of_them_lapses_when_one_of_them_goes(how):
    total, facilities = report()["total"], EntryKey("fuel.industry")
    load(emitted("fuel.industry", 1000, name="Small"))
    load(emitted("fuel.industry", 50_000, name="Large"))
    set_overlay(OPERATOR, inventory_of(), facilities, version(facilities), "all")
    assert "" not in lines("fuel.industry")
    if how == "undone":
        undo()
    else:
        large = facilities._replace(name="Large")
        assert "count again" in str(remove_entry(OPERATOR, inventory_of(), large, version(large)))
    load(row("fuel.industry", 0, "t", item="bituminous_coal"))
    assert report()["total"] == pytest.approx(total)


def test_a_sheet_that_gives_a_split_plant_again_must_give_both_parts():
    key, plant = EntryKey("fuel.industry", "", "Kiln"), emitted("fuel.industry", 1_000_000, name="Kiln")
    load(plant)
    split_entry(OPERATOR, inventory_of(), key, version(key), "process.production", Decimal(60))
    with pytest.raises(FileRefusal, match="Part of this facility has been moved"):
        load(plant)
    load(plant | {"value": 500_000}, emitted("process.production", 700_000, name="Kiln"))
    assert (tonnes("fuel.industry", name="Kiln"), tonnes("process.production", name="Kiln")) == (500_000, 700_000)


@pytest.mark.parametrize("own", [row("fuel.industry", 1000, "t", item="steam_coal"), emitted("process.production")])
def test_coal_or_processes_beside_the_register_are_an_error_until_they_are_said_to_be_of_other_firms(own):
    load(own)
    load_register(LARGE | {"A": 1_000_000})
    assert [(each["source"], each["severity"]) for each in findings(report(), "double-count")] == [
        (own["source"], "error")
    ]
    key = EntryKey(own["source"], own.get("item", ""))
    set_overlay(OPERATOR, inventory_of(), key, version(key), standing_of(key, entries()).choice)
    assert not findings(report(), "double-count")


def test_the_preview_gives_a_plants_effect_net_of_the_estimate_that_it_comes_out_of():
    plan = plan_file(OPERATOR, "own.csv", sheet(emitted("fuel.industry", 2_000_000, name="Works")), Wanted())
    (shown,) = preview_of(plan, lambda _: None)["highlights"]
    assert shown["effect"] == pytest.approx(2_000_000 - tonnes("fuel.industry"))


@pytest.mark.parametrize("in_thousands", [7, 11])
def test_a_year_with_most_months_typed_in_thousands_is_partial(in_thousands):
    twelfth = entries()[EntryKey("electricity.industry")].values["amount", ""].number / 12
    amounts = [round(twelfth / (1000 if month < in_thousands else 1)) for month in range(12)]
    load(*(row("electricity.industry", each, "kWh", period=f"{n}月") for n, each in enumerate(amounts, 1)))
    coverage = report()["coverage"]
    assert (coverage["partial"], coverage["missing"][0]) == (True, "electricity.industry")
