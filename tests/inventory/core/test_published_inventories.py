"""The published inventories. Expected figures come from their publications."""

import pytest

from tests.support import (
    CASES,
    MIAOLI_FILE,
    SHARED,
    TAIPEI,
    TAIPEI_FILE,
    check_expected,
    findings,
    line_of,
    load_file,
    report,
)

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(("path", "figures"), [(MIAOLI_FILE, 70), (TAIPEI_FILE, 3), (CASES / "waste.csv", 76)])
def test_case_gives_every_expected_figure(path, figures):
    load_file(path)
    assert check_expected(CASES / f"{path.stem}.expected.csv") == figures


@pytest.mark.shared
@pytest.mark.parametrize("name", ["miaoli", "taipei", "waste"])
def test_shared_case_gives_every_expected_figure(name):
    load_file(SHARED / f"cases/{name}.csv")
    assert check_expected(SHARED / f"cases/{name}.expected.csv")


def test_miaoli_report_has_the_documented_shape(miaoli):
    result = report()
    assert [result[name] for name in ("county", "year", "gwp", "status", "complete")] == [
        "10005",
        2023,
        "AR5",
        "draft",
        True,
    ]
    assert (result["scopes"]["3"], result["scopes"]["unknown"], result["apart"]["avoided"]) == (None, None, None)
    assert result["apart"]["power_generation"] == pytest.approx(45244.68, abs=0.01)
    assert result["apart"]["biogenic_co2"] == pytest.approx(69525.70, abs=0.02)
    assert result["statistics"] == {"population": 534575}
    diesel = line_of(result, "fuel.road", "diesel")
    assert diesel["gases"] == pytest.approx({"CO2": 501095.61, "CH4": 26.37, "N2O": 26.37}, abs=0.005)
    assert (diesel["score"], list(diesel["methods"])) == (4, ["factor"])
    assert {finding["rule"] for finding in result["findings"]} == {"gwp-mismatch", "base-year-unapproved", "overlap"}


def test_livestock_parts_are_those_of_the_reports_table_21(miaoli):
    pigs = line_of(report(), "livestock", "pig")
    assert pigs["parts"] == pytest.approx({"enteric": 2629.9140, "manure": 9430.1202}, abs=1e-4)


def test_base_year_in_its_own_set_is_no_mismatch(miaoli):
    assert not findings(report(gwp="AR4"), "gwp-mismatch")


def test_published_totals_have_no_scope_and_no_grade():
    load_file(TAIPEI_FILE)
    result = report(TAIPEI, 2024)
    assert result["scopes"] == {"1": None, "2": None, "3": None, "unknown": result["total"]}
    assert (result["grade"], result["apart"]["forest"], result["groups"]["process"]) == (None, -240300, None)
    assert result["base_year"] == pytest.approx({"year": 2005, "total": 13073700, "change": 10538100 / 13073700 - 1})
