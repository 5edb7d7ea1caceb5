"""The county's own figures take the estimate's place, and nothing counts twice."""

import csv
import io
from decimal import Decimal

import pytest

from factors.access import OPERATOR
from factors.sheets.cells import FileRefusal
from inventory.engine.entries import EntryKey
from inventory.intake.export import export_file
from inventory.intake.rows import Wanted
from inventory.models import Upload
from inventory.services import estimates
from inventory.services.entries import split_entry
from inventory.services.undo import undo_upload
from inventory.services.uploads import plan_file
from inventory.storage.entries import read_entries
from tests.estimate.support import entries, errors, fill, lines
from tests.support import MIAOLI_FILE, findings, inventory_of, line_of, load, load_bytes, load_file, report, row, sheet

pytestmark = pytest.mark.django_db

LIGHT = dict.fromkeys(["diesel", "fuel_oil", "lpg", "natural_gas", "gasoline"], True)
LANDFILL = EntryKey("waste.landfill")


@pytest.fixture(autouse=True)
def _filled(db):
    fill()


def emitted(source, tonnes=5, **more):
    return row(source, tonnes, "tCO2e", field="co2e", **more)


def road(fuel):
    return row("fuel.road", 5, "kL", item=fuel)


def undo(position=-1):
    return undo_upload(OPERATOR, list(Upload.objects.order_by("pk"))[position])


CASES = {
    "one fuel of several": ([road("diesel")], {"gasoline": True, "diesel": False, "lpg": True}),
    "every usual fuel": ([road("diesel"), road("gasoline")], {"gasoline": False, "diesel": False}),
    "emissions for fuel": ([emitted("fuel.road")], {"": False}),
    "emissions of one fuel": ([emitted("fuel.rail", item="diesel")], {"diesel": False}),
    "a notation key": ([row("fuel.road", "NO", reference="No roads")], {"": False}),
    "a named depot": ([row("fuel.rail", 5, "kL", item="diesel", name="Depot")], {"diesel": False}),
    "a named plant": ([row("waste.incineration", 5, "t", name="Plant")], {"Plant": False}),
    "a facility": ([emitted("fuel.industry", name="Works")], LIGHT | {"Works": False}),
    "all of industry": ([emitted("fuel.industry")], {"": False}),
    "another animal": ([row("livestock", 5, item="goat")], {"goat": False, "pig": True}),
    "one crop": ([row("rice", 5, "ha", item="first_crop")], {"first_crop": False}),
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
def test_a_loaded_figure_replaces_what_it_overlaps_until_it_is_undone(rows, after):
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


@pytest.mark.parametrize(
    ("own", "included"),
    [
        (row("fuel.industry", 5, "t", item="anthracite"), "process.production"),
        (row("forest.growth", 5, "ha", item="conifer"), "forest.harvest"),
    ],
)
def test_included_elsewhere_goes_with_the_total_that_included_it(own, included):
    load(own)
    assert "" not in lines(own["source"])
    assert included in {each["source"] for each in findings(report(), "missing-source")}
    undo()
    assert line_of(report(), included)["notation"] == "IE"


@pytest.mark.parametrize(
    ("own", "host"),
    [
        (row("process.production", 100, "t", item="clinker"), "fuel.industry"),
        (row("forest.harvest", 100, "m3", item="conifer"), "forest.growth"),
    ],
)
def test_her_figure_for_an_included_source_warns_that_the_estimate_may_have_it_too(own, host):
    load(own)
    assert lines(own["source"]) == {own["item"]: False}
    assert [(each["source"], each["item"]) for each in findings(report(), "estimate-overlap")] == [(host, "")]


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
    load(row("waste.incineration", 5, "t", name="Plant"))
    assert list(entries()[EntryKey("waste.incineration")].values) == [("sold_share", "")]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (row("waste.incineration", 5, "t", name="One"), row("waste.incineration", 5, "t", name="Other")),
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
    load(row("waste.landfill", 5, "t"), road("diesel"))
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
    assert lines("fuel.industry") == LIGHT | {"diesel": False, "": True}
    assert entries()[EntryKey("fuel.industry", "diesel")].reference == ""


def test_a_damaged_estimate_cell_is_refused_by_name():
    with pytest.raises(FileRefusal, match=r"cell O\d+: The cell under “estimate”"):
        load_bytes(edited_export({"estimate": "[1"}))
