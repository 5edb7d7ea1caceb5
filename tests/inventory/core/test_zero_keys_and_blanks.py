"""Zero, a notation key, a value not entered and a missing factor are four different things."""

import pytest

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.entering.services.years import start_year
from tests.support import HSINCHU, MIAOLI, findings, line_of, load, report, report_after, row, set_factor

pytestmark = pytest.mark.django_db


def test_an_empty_inventory_has_no_total():
    start_year(OPERATOR, County.objects.get(pk=MIAOLI), 2023)
    result = report()
    assert (result["total"], result["grade"], result["lines"], result["base_year"]["change"]) == (None, None, [], None)
    assert len(findings(result, "missing-source")) == 28


def test_zero_is_a_figure():
    result = report_after(row("electricity.rail", 0, "kWh"))
    assert (result["total"], result["groups"]["transport"], result["groups"]["waste"], result["complete"]) == (
        0,
        0,
        None,
        True,
    )


@pytest.mark.parametrize(
    "source", ["electricity.rail", "fuel.shipping", "wastewater.domestic", "waste.landfill", "other.scope3"]
)
def test_a_notation_key_gives_a_line_without_a_figure(source):
    result = report_after(row(source, "ne", reference="No statistics"))
    line = line_of(result, source)
    assert (line["co2e"], line["notation"], line["score"], result["total"], result["complete"]) == (
        None,
        "NE",
        None,
        None,
        True,
    )
    assert source not in [finding["source"] for finding in findings(result, "missing-source")]


def test_a_notation_key_without_its_reason_is_a_finding():
    messages = [each["message"] for each in findings(report_after(row("fuel.shipping", "NO")), "missing-source")]
    assert [message for message in messages if "Shipping" in message] == [
        "Shipping fuel: The notation key NO needs its reason, given as the reference."
    ]


def test_a_figure_loaded_later_replaces_the_notation_key():
    load(row("electricity.rail", "NE", reference="Not yet"))
    assert report_after(row("electricity.rail", 1, "GWh", period="2023-01"))["total"] == 494


@pytest.mark.parametrize(
    ("entry", "key"),
    [
        (row("electricity.rail", 1, "GWh", year=2026), "grid"),
        (row("electricity.rail", 1, "GWh", year=2004), "grid"),
        (row("livestock", 5, "隻", item="ostrich"), "livestock.ostrich.enteric_ch4"),
        (row("steam.industry", 5, "t"), "steam"),
        (row("fuel.industry", 5, "t", item="wood"), "fuel.wood.heat"),
    ],
)
def test_a_missing_factor_is_named_and_never_zero_or_another_years(entry, key):
    known = row("waste.compost", 100, "tCO2e", field="co2e", county=entry["county"], year=entry["year"])
    result = report_after(known, entry)
    assert (result["total"], result["complete"]) == (100, False)
    assert line_of(result, entry["source"], entry.get("item", ""))["co2e"] is None
    assert key in findings(result, "missing-factor")[0]["message"]


def test_adding_the_missing_factor_completes_the_inventory():
    load(row("steam.industry", 100, "t", county=HSINCHU))
    assert not report(HSINCHU)["complete"]
    set_factor("steam", "0.28", "tCO2e/t", county=HSINCHU)
    result = report(HSINCHU)
    assert (result["total"], result["complete"]) == (pytest.approx(28), True)


def test_a_missing_term_is_named():
    result = report_after(row("waste.incineration", 1000, "t"), row("waste.incineration", 1, "GWh", field="sold"))
    assert (result["total"], result["complete"]) == (None, False)
    assert "generated" in findings(result, "missing-term")[0]["message"]


@pytest.mark.parametrize(
    "rows",
    [
        [row("waste.compost", 10, "t"), row("waste.compost", 5, "t", field="recovered")],
        [
            row("waste.incineration", v, u, field=f)
            for f, v, u in [("amount", 1, "t"), ("sold", 2, "GWh"), ("generated", 1, "GWh")]
        ],
        [row("waste.open_burning", 1, "t"), *(row("waste.open_burning", 60, "%", field=f) for f in ("paper", "food"))],
        [
            row("fuel.services", v, u, item="lpg", method="share", field=f)
            for f, v, u in [("national", 1, "L"), ("local", 0, ""), ("whole", 0, "")]
        ],
        [row("wastewater.industrial", 1, "t"), row("wastewater.industrial", 2, "t", field="sludge")],
    ],
)
def test_values_that_are_impossible_together_are_stored_and_give_no_figure(rows):
    result = report_after(*rows)
    assert (result["total"], result["complete"], len(findings(result, "impossible"))) == (None, False, 1)


def test_shares_that_add_up_to_exactly_all_are_possible():
    shares = {"paper": 10, "food": 20, "wood": 30, "plastics": 15.1, "other": 24.9}
    result = report_after(
        row("waste.open_burning", 1, "t"), *(row("waste.open_burning", v, "%", field=f) for f, v in shares.items())
    )
    assert result["complete"]


def test_a_year_and_its_months_are_never_added():
    result = report_after(row("electricity.rail", 12, "GWh"), row("electricity.rail", 1, "GWh", period="2023-01"))
    assert (result["total"], len(findings(result, "double-count"))) == (12 * 494, 1)


def test_a_group_is_never_counted_both_published_and_itemised():
    result = report_after(
        row("published", 900, "tCO2e", item="transport", field="co2e"), row("electricity.rail", 1, "GWh")
    )
    assert (result["total"], result["complete"], len(findings(result, "double-count"))) == (494, False, 1)


def test_gaps_are_named():
    months = [row("electricity.rail", 1, "GWh", period=f"2023-{month:02}") for month in range(1, 13) if month != 4]
    years = [row("waste.landfill", 1, "t", period=year) for year in (2019, 2021, 2022)]
    result = report_after(*months, *years)
    assert sorted(each["message"].split(": ")[1][:17] for each in findings(result, "missing-months")) == [
        "No value for 2020",
        "No value for Apr.",
    ]
    assert len(findings(result, "history-ends")) == 1


def test_whole_series_raise_nothing():
    months = [row("electricity.rail", 1, "GWh", period=f"2023-{month:02}") for month in range(1, 13)]
    result = report_after(*months, row("waste.landfill", 1, "t", period=2022), row("waste.landfill", 0, "t"))
    assert {each["rule"] for each in result["findings"]} == {"missing-source", "partial"}
