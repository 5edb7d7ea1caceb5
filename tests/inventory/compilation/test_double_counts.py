"""A total beside its own parts, and a notation key beside a figure, are errors that no answer clears."""

import pytest

from inventory.compilation import compilation_of
from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryKey
from reports.tables.gpc import by_reference
from tests.reports.support import content
from tests.support import findings, inventory_of, load, report, report_after, row, workbook

pytestmark = pytest.mark.django_db


def total(source, name="", tonnes=1000):
    return row(source, tonnes, "tCO2e", name=name, method="reported", field="co2e")


def diesel(source, name="", value=100):
    return row(source, value, "kL", item="diesel", name=name)


def errors(result):
    return [(each["severity"], each["source"]) for each in findings(result, "double-count")]


@pytest.mark.parametrize(
    ("first", "then"),
    [
        (total("fuel.road"), diesel("fuel.road")),
        (diesel("fuel.road"), total("fuel.road")),
        (total("fuel.road"), diesel("fuel.road", "Buses")),
        (total("fuel.services", "All shops"), diesel("fuel.services")),
        (total("fuel.industry", "台青紙廠"), diesel("fuel.industry", "臺青紙廠")),
        (total("livestock"), row("livestock", 10, "head", item="pig")),
        (total("rice"), row("rice", 10, "ha", item="both_crops")),
        (total("process.production"), row("process.production", 10, "t", item="nitric_acid")),
    ],
)
def test_a_total_beside_one_of_its_items_is_an_error(first, then):
    load(first)
    assert errors(report_after(then)) == [("error", first["source"])]


@pytest.mark.parametrize(
    "rows",
    [
        (total("fuel.services", "Hospital"), diesel("fuel.services", "School")),
        (total("fuel.industry"), diesel("fuel.industry")),
        (total("fuel.industry", "A registered plant"), diesel("fuel.industry")),
        (total("fuel.road", tonnes=0), diesel("fuel.road")),
        (row("fuel.road", "NO", item="gasoline"), diesel("fuel.road")),
        (row("fuel.rail", "NO", name="Metro"), diesel("fuel.rail", "Railway")),
        (
            row("waste.compost", "NO"),
            total("waste.compost", "Sent away"),
            row("waste.compost", "outside", name="Sent away", field="boundary"),
        ),
    ],
)
def test_entries_of_different_things_stand_together(rows):
    assert errors(report_after(*rows)) == []


def test_a_fuel_added_to_miaolis_total_of_homes_and_shops_is_an_error_on_the_totals_page(miaoli, officer):
    assert errors(report()) == []
    assert errors(report_after(row("fuel.residential", 1000, "kL", item="lpg"))) == [("error", "fuel.residential")]
    page = officer.get(entry_url(miaoli, EntryKey("fuel.residential", "", "住商合計")))
    assert "This total includes what is entered separately as Residential fuel · Liquefied petroleum gas" in page.text


@pytest.mark.parametrize("key", ["NO", "NE", "IE", "C"])
@pytest.mark.parametrize(("item", "name"), [("", ""), ("", "Ferry"), ("diesel", "Ferry")])
def test_a_key_beside_a_figure_that_it_stands_for_is_an_error(key, item, name):
    load(row("fuel.shipping", key, item=item))
    assert errors(report_after(diesel("fuel.shipping", name))) == [("error", "fuel.shipping")]


def test_the_crf_and_the_gpc_table_give_the_figure_without_the_key(miaoli):
    load(row("fuel.shipping", "NO", reference="No harbour"), diesel("fuel.shipping", value=800))
    book = workbook(content("crf"))
    assert "No harbour" not in str([list(sheet.values) for sheet in book])
    shipping = next(cells for cells in book["eCRF_2"].values if "Waterborne" in (cells[0] or ""))
    assert shipping[1:3] == (pytest.approx(800_000 * 8400 * 4.1868e-9 * (74_100 + 3.9 * (28 + 265)) / 1000), None)
    table = by_reference(compilation_of(inventory_of()))
    assert next(each for each in table.rows if str(each.label).startswith("II.3.1")).cells[1].value == ""


def test_an_item_that_she_marks_as_counted_in_addition_is_not_part_of_the_total():
    marked = row("fuel.road", "beside", item="diesel", field="overlay")
    assert errors(report_after(total("fuel.road"), diesel("fuel.road"), marked)) == []
