"""The edges of single checks: what each leaves alone, and what its message names."""

import pytest

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.compilation import compilation_of
from inventory.estimates.services import fill_years
from tests.inventory.review.support import whole_year
from tests.support import MIAOLI, findings, inventory_of, line_of, load, report, report_after, row

pytestmark = pytest.mark.django_db


@pytest.fixture
def estimated(db):
    fill_years(OPERATOR, County.objects.get(pk=MIAOLI), [2023])
    return report()


def reported(source, tonnes, **more):
    return row(source, round(tonnes), "tCO2e", field="co2e", **more)


@pytest.mark.parametrize(("times", "raised"), [(9.9, False), (10.1, True)])
def test_the_total_may_be_up_to_ten_times_the_estimate(estimated, times, raised):
    result = report_after(reported("fuel.shipping", (times - 1) * estimated["total"]))
    assert any("ten times" in each["message"] for each in findings(result, "implausible")) == raised


def test_other_figures_in_two_years_are_no_duplicate():
    assert not findings(report_after(*whole_year(1, year=2022), *whole_year(1.1)), "duplicate")


def test_a_forest_may_keep_its_area():
    forests = [row("forest.growth", 10, "ha", item="bamboo", year=year) for year in (2022, 2023)]
    assert not findings(report_after(*forests), "duplicate")


def test_a_dropped_source_leads_to_its_largest_line():
    fuels = [row("fuel.road", amount, "kL", item=item, year=2022) for item, amount in (("gasoline", 1), ("diesel", 9))]
    (found,) = findings(report_after(*fuels, row("electricity.rail", 1, "GWh")), "dropped-source")
    assert found["item"] == "diesel"


def test_the_slip_is_named_for_the_fuel_that_explains_the_gap(estimated):
    """Diesel a thousand times too large puts the whole source only about 400 times above its estimate."""
    diesel = line_of(estimated, "fuel.road", "diesel")["co2e"]
    (found,) = findings(report_after(reported("fuel.road", 1000 * diesel, item="diesel")), "far-from-estimate")
    assert (found["item"], "differ about 1,000 times" in found["message"]) == ("diesel", True)


@pytest.mark.parametrize(("included", "raised"), [("electricity.services", False), ("fuel.services", True)])
def test_only_a_source_of_the_same_kind_can_explain_a_surplus(estimated, included, raised):
    homes, services = (line_of(estimated, f"electricity.{each}")["co2e"] for each in ("residential", "services"))
    surplus = reported("electricity.residential", homes + services)
    found = findings(report_after(row(included, "IE", reference="In homes"), surplus), "far-from-estimate")
    assert bool(found) == raised


def test_one_fuel_marked_as_included_does_not_excuse_a_small_source(estimated):
    rows = [row("fuel.road", "IE", item="diesel", reference="In gasoline"), row("fuel.road", 1, "kL", item="gasoline")]
    assert findings(report_after(*rows), "far-from-estimate")


def test_a_year_of_zeros_has_no_empty_month_among_full_ones():
    months = [row("electricity.rail", "NO" if n == 1 else 0, "GWh", period=f"2023-{n:02}") for n in range(1, 13)]
    assert not findings(report_after(*months), "unusual-value")


def test_a_crop_at_zero_is_not_counted_twice():
    both, crop = row("rice", 100, "ha", item="both_crops"), row("rice", 0, "ha", item="first_crop")
    assert not findings(report_after(both, crop), "double-count")


def test_imported_waste_does_not_overlap_the_estimate(estimated):
    imported = [
        row("waste.incineration", v, u, field=f, name="B")
        for f, v, u in (("amount", 9, "t"), ("boundary", "imported", ""))
    ]
    assert not findings(report_after(*imported), "estimate-overlap")


@pytest.mark.parametrize(("tonnes", "named"), [(5, True), (0, False)])
@pytest.mark.usefixtures("made_up_county")
def test_a_small_source_that_the_base_year_lacks_is_named_only_if_it_counts_now(tonnes, named):
    without_compost = [each for each in whole_year(1, year=2019) if each["source"] != "waste.compost"]
    load(*without_compost, *whole_year(2))
    load(row("waste.compost", tonnes, "t"))
    gap = compilation_of(inventory_of()).base_gap
    assert ("Compost" in str(gap), gap is None) == (named, not named)


def test_every_method_with_its_terms_is_worked_out_beside_the_counted_one():
    assert len(line_of(report_after(row("waste.compost", 100, "t")), "waste.compost")["methods"]) > 1
