"""The reconciliation, and how few questions are left of all that the checks find."""

from decimal import Decimal

import pytest

from basics.quantities.counties import COUNTIES
from basics.quantities.text import Text
from inventory.compilation import compilation_of
from inventory.compilation.checks.findings import NOTE, WARNING, Finding
from inventory.compilation.checks.questions import questions_of
from inventory.core.engine.entries import EntryKey
from inventory.models import Answer
from tests.factors.support import figure
from tests.inventory.estimates.support import (
    CHANG_CHUN,
    LARGE,
    LEFT,
    OTHERS,
    SITES,
    TUNG_HO,
    emitted,
    fill,
    load_register,
)
from tests.inventory.review.support import answered, approved
from tests.support import (
    MIAOLI,
    SHARED,
    findings,
    form_fields,
    inventory_of,
    load,
    load_file,
    report,
    report_after,
    row,
)

pytestmark = pytest.mark.django_db
SECTORS = ("residential", "services", "agriculture", "industry")
TAOYUAN = "68000"


def sold(sector, county=MIAOLI, year=2023, plus=0):
    kwh = figure("electricity", sector, county, year) + Decimal(round(plus))
    return row(f"electricity.{sector}", kwh, "kWh", county=county, year=year)


def asked(result):
    return [each for each in result["findings"] if each["severity"] == "warning"]


def verdicts(result):
    return {(each["source"], each["part"]): each["verdict"] for each in result["reconciliation"]}


def none_left(year=2023, county=MIAOLI):
    return [row(source, "NE", reference="No data", year=year, county=county) for source in LEFT]


@pytest.mark.sweep
@pytest.mark.parametrize("county", COUNTIES)
def test_each_slip_of_two_per_cent_in_electricity_is_questioned_and_no_right_figure_is(county):
    fill(2025, county=county)
    right = report_after(*(sold(sector, county, 2025) for sector in SECTORS))
    assert not asked(right)
    assert {verdicts(right).get((f"electricity.{sector}", "sales"), "agrees") for sector in SECTORS} == {"agrees"}
    tonnes = {each["source"]: each["co2e"] for each in right["lines"] if not each["name"]}
    kwh_a_tonne = float(figure("electricity", "services", county, 2025)) / tonnes["electricity.services"]
    slip = 0.02 * right["total"] * kwh_a_tonne
    for sector in SECTORS:
        for plus in (slip, -slip):
            if (slipped := sold(sector, county, 2025, plus))["value"] > 0:
                found = findings(report_after(slipped), "far-from-estimate")
                assert [(each["source"], each["severity"]) for each in found] == [(slipped["source"], "warning")]
        load(sold(sector, county, 2025))
    rail = (tonnes["electricity.rail"] or 0) * kwh_a_tonne + slip
    result = report_after(row("electricity.rail", round(rail), "kWh", county=county, year=2025))
    assert [each["source"] for each in findings(result, "far-from-estimate")] == ["electricity.rail"]


@pytest.mark.shared
def test_taipowers_own_file_raises_questions_only_for_its_two_known_slips():
    for county in COUNTIES:
        fill(2025, county=county)
    load_file(SHARED / "statistics/taipower-long-2023-2025.csv", years={2025})
    for county in COUNTIES:
        result = report(county, 2025)
        assert not line_is_estimated(result, "electricity.residential")
        slips = {"10004": {"electricity.industry"}, "10014": {"electricity.residential"}}
        assert {each["source"] for each in asked(result)} == slips.get(county, set()), county


def line_is_estimated(result, source):
    return next(each["estimated"] for each in result["lines"] if each["source"] == source)


@pytest.mark.shared
def test_taoyuans_real_register_needs_few_answers():
    fill(2023, 2024, county=TAOYUAN)
    load_file(SHARED / "statistics/facilities-registry.csv", counties={TAOYUAN}, years={2023, 2024})
    result = report(TAOYUAN, 2024)
    print(len(result["lines"]), [(each["rule"], each["severity"], each["message"]) for each in result["findings"]])
    assert sum(not each["estimated"] for each in result["lines"]) > 50
    assert verdicts(result)["fuel.industry", "register"] == "agrees"
    assert [each["rule"] for each in asked(result)] == ["base-year-unapproved"]


def test_the_rows_add_up_to_the_total_and_are_ranked(miaoli):
    for year in (2019, 2023):
        result = report(year=year)
        rows = result["reconciliation"]
        assert sum(each["co2e"] or 0 for each in rows) == pytest.approx(result["total"], abs=1)
        sizes = [max(each["co2e"] or 0, each["yardstick"] or 0) for each in rows]
        assert sizes == sorted(sizes, reverse=True)


def test_a_shared_out_or_carried_yardstick_keeps_the_wide_limits():
    fill(2025)
    result = report(year=2025)
    site = next(each["co2e"] for each in result["lines"] if each["name"] == CHANG_CHUN)
    assert not asked(report_after(emitted("fuel.industry", site + 0.03 * result["total"], name=CHANG_CHUN, year=2025)))
    fill(2023)
    more = SITES[CHANG_CHUN][1] + 0.03 * result["total"]
    (found,) = findings(report_after(emitted("fuel.industry", more, name=CHANG_CHUN)), "far-from-estimate")
    assert (found["name"], "published statistic" in found["message"]) == (CHANG_CHUN, True)


def test_electricity_that_is_listed_apart_or_included_raises_no_question():
    fill()
    assert not asked(report_after(sold("services"), row("electricity.road", 300, "GWh")))
    both = sold("services", plus=figure("electricity", "residential", MIAOLI, 2023))
    assert not asked(report_after(both, row("electricity.residential", "IE", reference="In services")))


def test_sites_that_equal_the_register_raise_nothing_however_they_moved():
    load_register(LARGE | {"小廠": OTHERS}, year=2022)
    load_register({name: tonnes for name, (_number, tonnes) in SITES.items()} | {"小廠": OTHERS - 5, "另一廠": 5})
    assert not findings(report(), "jump")


def test_the_jumps_of_one_source_are_one_warning_with_one_answer(officer):
    load_register({f"廠{n}": 20_000 + n for n in range(30)}, year=2024)
    load_register({f"廠{n}": 40_000 + n for n in range(30)}, year=2025)
    (found,) = findings(report(year=2025), "jump")
    assert (found["severity"], len(found["others"])) == ("warning", 29)
    assert "600,000 t" in found["message"]
    answered(officer.user, 2025)
    load_register({f"廠{n}": 40_000 + n * (1 if n != 7 else 900) for n in range(30)}, year=2025)
    (found,) = (each for each in compilation_of(inventory_of(year=2025)).findings if each.rule == "jump")
    assert (found.key.name, found.answer, found.earlier_answer) == ("廠7", "", "It is right.")


def small(source, stake):
    return Finding("jump", WARNING, Text.of("moved"), EntryKey(source), stake=stake)


def test_small_warnings_are_notes_until_together_they_pass_the_threshold():
    sources = ("rice", "livestock", "fuel.road", "fuel.rail", "fuel.fishery", "fuel.services", "fuel.residential")
    found = [small(source, 4.9 - n / 10) for n, source in enumerate(sources)]
    assert [each.severity for each in questions_of(found[:6], 1000, 3)] == [NOTE] * 6  # 27.9 of 1,000
    assert [each.severity for each in questions_of(found, 1000, 3)] == [WARNING, *[NOTE] * 6]
    assert questions_of([small("rice", 5)], 1000, 3)[0].blocks
    assert questions_of([Finding("threshold", WARNING, Text.of("raised"), stake=0)], 1000, 3)[0].blocks


def test_last_years_answer_to_the_same_question_is_offered(officer, reviewer):
    fill(2022, 2023)
    load(*none_left(2022), *none_left(), sold("industry", year=2022, plus=3e8), sold("industry", plus=4e8))
    approved(officer.user, reviewer.user, year=2022)
    page = officer.get(inventory_of().url("review"))
    assert "Use last year's answer: It is right." in page.text.replace("&#x27;", "'")
    fields = form_fields(page, "answers")
    box = next(name for name in fields if name.startswith("answer-"))
    assert fields[box] == [""]
    officer.post(inventory_of().url("review"), fields | {f"last-{box}": "It is right."})
    assert Answer.objects.get(inventory__year=2023).text == "It is right."


def test_the_submission_keeps_its_reconciliation_when_the_library_moves(officer, reviewer):
    from tests.inventory.estimates.support import observed, revise

    fill()
    load(*none_left(), sold("industry"))
    submission = approved(officer.user, reviewer.user)
    before = report()["reconciliation"]
    revise(observed("electricity", "industry", MIAOLI, 2023, 1e9, "kWh"))
    assert report()["reconciliation"] == before
    assert "✓ Agrees" in reviewer.get(submission.get_absolute_url()).text


def test_slips_that_cancel_or_are_spread_or_have_no_yardstick_are_questioned():
    fill(2023)
    assert verdicts(report())["electricity.residential", "sales"] == "estimated"
    per_cent = report()["total"] / 100
    small = [sold(sector, plus=0.9 * per_cent / 0.494 * 1000) for sector in ("residential", "services", "industry")]
    assert len(asked(report_after(*small))) == 1
    load(*(sold(sector) for sector in SECTORS))
    assert not asked(report_after(row("electricity.unspecified", 500, "GWh")))  # it only moves out of services
    (found,) = asked(report_after(emitted("fuel.aviation", 3 * per_cent)))
    assert found["source"] == "fuel.aviation"
    moved = {CHANG_CHUN: -2 * per_cent, TUNG_HO: 2 * per_cent}
    swapped = (emitted("fuel.industry", round(SITES[name][1] + by), name=name) for name, by in moved.items())
    assert {each["source"] for each in asked(report_after(*swapped))} == {"fuel.aviation", "fuel.industry"}


def test_a_use_that_only_moves_within_taipowers_sales_neither_agrees_nor_is_dropped():
    fill(2022, 2023)
    load(row("electricity.unspecified", 500, "GWh", year=2022))
    assert verdicts(report(year=2022))["electricity.services", "sales"] == "estimated"
    assert not findings(report(), "dropped-source")


def test_one_fuel_that_replaces_a_sites_carried_figure_is_questioned():
    fill(2025)
    one_fuel = row("fuel.industry", 10, "t", item="bituminous_coal", name=TUNG_HO, year=2025)
    assert [each["name"] for each in asked(report_after(one_fuel))] == [TUNG_HO]
