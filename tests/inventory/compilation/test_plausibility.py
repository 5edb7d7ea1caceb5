"""The checks that hold a year against the estimate, its usual ranges, the year before and its placeholders."""

from types import SimpleNamespace

import pytest

from basics.quantities.counties import COUNTIES
from inventory.compilation import compilation_of
from inventory.compilation.checks.against_estimate import Gauge
from inventory.compilation.checks.rules import (
    dropped_source,
    far_from_estimate,
    implausible,
    missing_months,
    overlap,
    run_checks,
    unusual_value,
)
from inventory.core.engine.calculate import calculate
from inventory.core.engine.figures import Figures
from inventory.models import Passage
from inventory.records.estimates import estimate_of
from reports.tables.basis import BasisTables
from tests.inventory.estimates.support import YUNLIN, fill
from tests.support import MIAOLI, findings, inventory_of, load, report, report_after, row

pytestmark = pytest.mark.django_db


def found_in(figures, county=MIAOLI, year=2023, previous=None):
    subject = SimpleNamespace(year=year, figures=figures, gauge=Gauge(county, year, figures), previous_whole=previous)
    return run_checks(subject, (far_from_estimate, implausible, missing_months, unusual_value, overlap, dropped_source))


def messages(result, rule):
    return [each["message"] for each in findings(result, rule)]


def months(*amounts):
    return [row("electricity.industry", each, "GWh", period=f"2023-{n:02}") for n, each in enumerate(amounts, 1)]


def test_miaoli_has_no_error_and_few_warnings(miaoli):
    # Its report has 1.16 Mt of fuel beside the facilities' 0.98 Mt, which only its officer can vouch for.
    assert {each.rule for each in compilation_of(miaoli).findings} == {
        "overlap",
        "gwp-mismatch",
        "base-year-unapproved",
    }


def test_no_estimate_adopted_unchanged_raises_a_finding():
    for county in COUNTIES:
        earlier, later = (estimate_of(county, year).figures for year in (2019, 2023))
        assert found_in(earlier, county, 2019) == found_in(later, county, 2023, (2019, earlier)) == []


def test_yunlins_pigs_are_an_error_and_come_first():
    fill(county=YUNLIN)
    assert not findings(report(YUNLIN), "implausible")
    result = report_after(row("livestock", 1_550_000_000, "head", item="pig", county=YUNLIN))
    assert [each["rule"] for each in result["findings"][:2]] == ["implausible"] * 2
    said = " ".join(messages(result, "implausible"))
    assert all(words in said for words in ("whole nation", "1,000 times", "over ten times"))


def test_gasoline_in_litres_is_named_with_its_slip_in_the_grid(miaoli, officer):
    (found,) = findings(report_after(row("fuel.road", 303_271, "L", item="gasoline")), "far-from-estimate")
    assert (found["item"], found["severity"]) == ("gasoline", "warning")
    assert "L and kL" in found["message"]
    assert "L and kL" in officer.get(miaoli.url("data", "energy")).text


@pytest.mark.parametrize(
    ("value", "raised"),
    [(1200, False), (2200, False), (2600, True), (500, True), (0, True), ("NO", True), ("IE", False)],
)
def test_a_source_is_far_beyond_twice_or_half_its_estimate(value, raised):
    """Miaoli's homes are estimated at about 1,200 GWh in 2026, for which Taipower's sales are carried."""
    factor = row("electricity.residential", 0.471, "kg/kWh", field="factor", year=2026)
    result = report_after(row("electricity.residential", value, "GWh", reference="Stated", year=2026), factor)
    assert bool(findings(result, "far-from-estimate")) == raised


def test_a_small_gap_is_quiet_and_the_largest_comes_first():
    keys = [row(source, "NO", reference="None") for source in ("rice", "electricity.residential", "fuel.road")]
    found = findings(report_after(*keys), "far-from-estimate")
    assert [each["source"] for each in found] == ["fuel.road", "electricity.residential"]


def test_a_warning_keeps_its_wording_when_another_source_moves():
    before = messages(report_after(row("fuel.road", 5, "kL", item="diesel")), "far-from-estimate")
    assert before == messages(report_after(row("electricity.industry", 5600, "GWh")), "far-from-estimate") != []


@pytest.mark.parametrize(("share", "raised"), [(0.78, True), (78, False), (0, False)])
def test_a_share_sold_a_hundred_times_too_small_is_unusual(share, raised):
    result = report_after(
        row("waste.incineration", 1000, "t"), row("waste.incineration", share, "%", field="sold_share")
    )
    assert ["Was 78% meant?" in each for each in messages(result, "unusual-value")] == [True] * raised


def test_months_typed_as_zero_are_gaps_and_nothing_advises_it():
    (advice,) = messages(report_after(*months(*[470] * 6)), "missing-months")
    assert "Enter 0" not in advice
    (found,) = messages(report_after(*months(*[470] * 6, *[0] * 6)), "missing-months")
    assert found == advice
    assert not findings(report_after(*months(*[470] * 6, *[200] * 6)), "unusual-value")
    assert not findings(report_after(*months(*[0] * 12)), "unusual-value")


@pytest.mark.parametrize(("coal", "raised"), [(400_000, True), (10_000, False)])
def test_coal_beside_the_factories_reported_emissions_overlaps(coal, raised):
    reported = row("fuel.industry", 1_200_000, "tCO2e", name="Factories", method="reported", field="co2e")
    result = report_after(reported, row("fuel.industry", coal, "t", item="bituminous_coal"))
    assert bool(findings(result, "overlap")) == raised


@pytest.mark.parametrize(("now", "raised"), [("NE", True), ("NO", True), ("IE", False), (90, False)])
def test_a_source_of_last_year_is_missed(now, raised):
    load(row("electricity.services", 100, "GWh", year=2022), row("electricity.rail", 0.5, "GWh", year=2022))
    result = report_after(
        row("electricity.services", now, "GWh", reference="Stated"), row("electricity.industry", 1, "GWh")
    )
    assert [each["source"] for each in findings(result, "dropped-source")] == ["electricity.services"] * raised


def test_an_unknown_placeholder_is_an_error(miaoli):
    passage = Passage.objects.create(inventory=miaoli, language="zh-hant", section="purpose", text="共 {總排放} 公噸")
    (found,) = findings(report(), "text")
    assert found["severity"] == "error"
    assert "Was {總排放量} meant?" in found["message"]
    Passage.objects.filter(pk=passage.pk).update(text="共 {總排放量} 公噸，{ Total }，{industry_share}")
    assert not findings(report(), "text")


def test_the_table_of_gwp_values_names_its_source(miaoli):
    assert "Table 7.SM.7" in BasisTables(compilation_of(inventory_of(), "AR6")).potentials().notes[0]


def test_every_thousandfold_slip_that_moves_the_total_is_found(miaoli):
    compilation = compilation_of(miaoli)
    inputs, right = compilation.inputs, compilation.figures
    already = {(each.rule, each.key.source) for each in found_in(right)}
    statistics = {key: entry for key, entry in inputs.entries.items() if key.source == "statistic"}
    tried, moved, missed = 0, 0, []
    for key in right.lines:
        entry = inputs.entries[key]
        for slot, value in entry.values.items():
            for times in (3, -3) if value.is_number and key.terms[slot[0]].lead else ():
                slipped = entry._replace(
                    values=entry.values | {slot: value._replace(content=f"{value.number.scaleb(times):f}")}
                )
                (line,) = calculate(inputs._replace(entries=statistics | {key: slipped})).lines
                figures = Figures((right.lines | {key: line}).values(), right.statistics, right.gwp)
                tried += 1
                if abs(figures.total / right.total - 1) > 0.02:
                    moved += 1
                    if not {(each.rule, each.key.source) for each in found_in(figures) if each.key} - already:
                        missed.append((key, slot, times))
    assert not missed, str(missed)
    assert (tried, moved) == (200, 100)
