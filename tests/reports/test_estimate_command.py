import csv
import io
import json

import pytest
from django.core.management import CommandError

from inventory.models import Inventory
from tests.factors.support import shipped_library
from tests.inventory.estimates.support import revise
from tests.support import line_of
from tests.tanpan.commands import run

pytestmark = pytest.mark.django_db


def estimate(*more, year=112):
    return run("estimate", "--county", "彰化縣", "--year", year, *more)


def test_every_format_has_the_same_total_and_nothing_is_stored():
    result = json.loads(estimate("--format", "json"))
    rows = list(csv.DictReader(io.StringIO(estimate("--format", "csv"))))
    assert (result["status"], result["county"], result["complete"]) == ("estimate", "10007", True)
    assert result["total"] == pytest.approx(sum(filter(None, result["groups"].values())))
    assert [float(each["co2e"]) for each in rows if each["kind"] == "total"] == [result["total"]]
    assert f"{result['total']:,.0f}" in estimate()
    assert line_of(result, "fuel.residential", "lpg")["basis"][0]["value"] == 890_303
    assert not Inventory.objects.exists()


def test_filling_gives_an_inventory_whose_report_has_the_estimates_keys_and_figures():
    estimated = json.loads(estimate("--fill", "--format", "json"))
    reported = json.loads(run("report", "--county", "10007", "--year", 2023, "--format", "json"))
    assert reported.keys() <= estimated.keys()
    assert (reported["status"], reported["total"]) == ("draft", estimated["total"])
    assert all(line["estimated"] for line in reported["lines"])


def test_a_year_with_a_quantity_missing_names_it_and_has_no_total():
    result = json.loads(estimate("--format", "json", year=2004))
    assert (result["total"], result["complete"], result["groups"]["waste"]) == (None, False, None)
    assert {"series": "population", "item": "", "year": 2004} in result["missing"]
    assert line_of(result, "waste.landfill")["co2e"] > 0
    assert "Missing: Waste burnt · 2004" in estimate(year=2004)


def test_a_year_without_a_grid_factor_has_no_total():
    shipped = list(shipped_library())
    revise(*(each._replace(period="2004") for each in shipped if each.period == "2023"))
    result = json.loads(estimate("--format", "json", year=2004))
    assert (result["total"], result["scopes"]["2"], result["missing"]) == (None, None, [])
    assert [each["rule"] for each in result["findings"]] == ["missing-factor"]


@pytest.mark.parametrize(("county", "year", "said"), [("Atlantis", 2023, "No county"), ("10007", "soon", "not a year")])
def test_a_wrong_county_or_year_is_refused(county, year, said):
    with pytest.raises(CommandError, match=said):
        run("estimate", "--county", county, "--year", year)
