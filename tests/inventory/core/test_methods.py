"""Each method against arithmetic written out here."""

from math import exp

import pytest

from tests.support import HSINCHU, findings, line_of, load, report, report_after, row, set_factor

pytestmark = pytest.mark.django_db

TJ = 4.1868e-9


def burnt(kcal, co2, ch4, n2o):
    return kcal * TJ * (co2 + 28 * ch4 + 265 * n2o) / 1000


COMPOSITION = {"paper": 36, "textiles": 5, "wood": 2, "garden": 3, "food": 22, "plastics": 26, "rubber": 1, "other": 5}

CASES = {
    "electricity in 萬度": ([row("electricity.industry", 100, "萬度")], 1e6 * 0.494 / 1000),
    "industry's tariff in 2025": ([row("electricity.industry", 1, "GWh", year=2025)], 466),
    "a chosen tariff factor": (
        [
            row("electricity.industry", 1, "GWh", year=2025),
            row("electricity.industry", "grid:residential", field="factor", year=2025),
        ],
        471,
    ),
    "steam": ([row("steam.industry", 1000, "t"), row("steam.industry", 250, "kgCO2e/t", field="factor")], 250),
    "road diesel is mobile": ([row("fuel.road", 1, "kL", item="diesel")], burnt(8.4e6, 74100, 3.9, 3.9)),
    "off-road diesel is stationary": ([row("fuel.offroad", 1, "公秉", item="diesel")], burnt(8.4e6, 74100, 3, 0.6)),
    "no mobile row": ([row("fuel.shipping", 1, "kL", item="fuel_oil")], burnt(9.6e6, 77400, 3, 0.6)),
    "度 of gas is a cubic metre": (
        [row("fuel.residential", 2, "千度", item="natural_gas")],
        burnt(16e6, 56100, 1, 0.1),
    ),
    "mass with a density": (
        [
            row("fuel.residential", 0.55, "t", item="lpg"),
            row("fuel.residential", 0.55, "kg/L", item="lpg", field="density"),
        ],
        burnt(6.635e6, 63100, 1, 0.1),
    ),
    "a heating value of its own": (
        [
            row("fuel.industry", 1, "t", item="anthracite"),
            row("fuel.industry", 7000, "kcal/kg", item="anthracite", field="heat"),
        ],
        burnt(7e6, 98300, 1, 1.5),
    ),
    "share by population": (
        [
            row("statistic", 534575, "人", item="population"),
            row("fuel.residential", 1000, "kL", item="lpg", method="share", field="national"),
        ],
        burnt(6.635e9 * 534575 / 23420442, 63100, 1, 0.1),
    ),
    "share by horsepower": (
        [
            row("statistic", 25656, "馬力", item="vessel_power"),
            row("fuel.fishery", 1000, "kL", item="diesel", method="share", field="national"),
        ],
        burnt(8.4e9 * 25656 / 4221022, 74100, 3, 0.6),
    ),
    "share with its own figures": (
        [
            row("fuel.agriculture", value, unit, item="diesel", method="share", field=field)
            for field, value, unit in [("national", 1000, "kL"), ("local", 1, "億元"), ("whole", 400000, "千元")]
        ],
        burnt(8.4e9 / 4, 74100, 3, 0.6),
    ),
    "clinker": ([row("process.production", 2, "萬公噸", item="clinker")], 20000 * 0.52),
    "a fugitive gas": ([row("process.fugitive", 10, "kg", item="HFC-134a")], 0.01 * 1300),
    "geese": ([row("livestock", 2, "千隻", item="goose")], 2 * ((1.5e-3 + 1.251e-2) * 28 + 1.699e-5 * 265)),
    "rice by day": (
        [
            row("rice", v, u, item="first_crop", method="daily", field=f, county=HSINCHU)
            for f, v, u in [("amount", 1, "平方公里"), ("days", 120, "天")]
        ],
        100 * 120 * 1.3 / 1000 * 28,
    ),
    "a disturbance": (
        [
            row("forest.disturbance", 100, "m³", item="mixed"),
            row("forest.disturbance", 40, "%", item="mixed", field="lost"),
        ],
        100 * 0.72 * 1.23 * 0.4756 * 0.4 * 44 / 12,
    ),
    "reported growth is a removal": ([row("forest.growth", 500, "t", method="reported", field="co2")], -500),
    "each year's own deposit decays": (
        [row("waste.landfill", tonnes, "t", period=year) for year, tonnes in [(2022, 1000), (2023, 300), (2024, 9999)]],
        0.183 * 150 * 6.56e-4 * (1000 * exp(-0.183) + 300) * 28,
    ),
    "a history filled in backwards": (
        [
            row("waste.landfill", 1010, "t", period="112"),
            *(
                row("waste.landfill", v, u, field=f)
                for f, v, u in [("opened", 2022, ""), ("recovered", 2, "t"), ("ox", 10, "%")]
            ),
        ],
        (0.183 * 150 * 6.56e-4 * (1000 * exp(-0.183) + 1010) - 2) * 0.9 * 28,
    ),
    "digestion, whose default factor is net of recovery": (
        [row("waste.digestion", 5000, "t"), row("waste.digestion", 1, "t", field="recovered")],
        5000 * 0.8 / 1000 * 28,
    ),
    "digestion by its own factor": (
        [
            row("waste.digestion", 5000, "t"),
            row("waste.digestion", 2, "g/kg", field="ef_ch4"),
            row("waste.digestion", 1, "t", field="recovered"),
        ],
        (5000 * 2 / 1000 - 1) * 28,
    ),
    "power sold of that generated": (
        [
            row("waste.incineration", v, u, field=f)
            for f, v, u in [("amount", 1000, "t"), ("sold", 3, "GWh"), ("generated", 4000, "MWh")]
        ],
        1000 * 0.25 * 0.2977 * 0.4607 * 44 / 12,
    ),
    "open burning": (
        [
            row("waste.open_burning", 500, "t"),
            *(row("waste.open_burning", v, "%", field=f) for f, v in COMPOSITION.items()),
        ],
        500
        * (
            0.36 * 0.9 * 0.46 * 0.01
            + 0.05 * 0.8 * 0.5 * 0.2
            + 0.26 * 0.75
            + 0.01 * 0.84 * 0.67 * 0.2
            + 0.05 * 0.9 * 0.03
        )
        * 0.58
        * 44
        / 12
        + 500 * 6500e-6 * 28
        + 500 * (0.324 + 0.04 + 0.017 + 0.012 + 0.088 + 0.26 + 0.0084 + 0.045) * 150e-6 * 265,
    ),
    "domestic wastewater": (
        [
            row("statistic", 534575, "person", item="population"),
            row("wastewater.domestic", 0.48, field="septic"),
            row("wastewater.domestic", 31, "kg/person", field="protein"),
        ],
        0.48 * 0.6 * 0.5 * 534575 * 13e-6 * 365 * 28 + 534575 * 31 * 0.16 * 1.1 * 0.005 * 44 / 28 / 1000 * 265,
    ),
    "recycling": (
        [row("recycling", 100, "t", item="fly_ash"), row("recycling", "80%", item="fly_ash", field="usable")],
        80 * 0.935,
    ),
    "several gases reported": (
        [
            row("fuel.industry", v, u, method="reported", field=f)
            for f, v, u in [("co2", 5, "t"), ("ch4", 1000, "kg"), ("hfcs", 7, "tCO2e"), ("sf6", 1, "kg")]
        ],
        5 + 28 + 7 + 23.5,
    ),
}


@pytest.mark.parametrize(("rows", "expected"), CASES.values(), ids=CASES)
def test_method_gives_the_figure_worked_by_hand(rows, expected):
    result = report_after(*rows)
    assert [line["co2e"] for line in result["lines"]] == [pytest.approx(expected, rel=1e-12)]
    assert result["complete"]


def test_biomass_co2_stays_apart_but_its_other_gases_count():
    result = report_after(
        row("fuel.industry", 1, "t", item="wood"), row("fuel.industry", 4000, "kcal/kg", item="wood", field="heat")
    )
    assert result["total"] == pytest.approx(burnt(4e6, 0, 30, 4))
    assert result["apart"]["biogenic_co2"] == pytest.approx(burnt(4e6, 112000, 0, 0))


def test_what_stands_apart_never_enters_the_total():
    result = report_after(
        row("fuel.power", 900, "tCO2e", field="co2e"),
        row("other.scope3", 80, "tCO2e", field="co2e"),
        row("recycling", 10, "t", item="paper"),
        row("published", -5, "tCO2e", item="forest", field="co2e"),
    )
    assert (result["total"], result["scopes"]["1"], result["scopes"]["3"]) == (None, None, 80)
    assert result["apart"] == {"forest": -5, "power_generation": 900, "biogenic_co2": None, "avoided": 21}


def test_allocation_works_from_the_registry_alone():
    set_factor("national.fuel.residential.lpg", 1000, "kL", first_year=2023, last_year=2023)
    result = report_after(
        row("statistic", 2342044.2, item="population"),
        row("fuel.residential", 1, item="lpg", method="share", field="entry"),
    )
    assert result["total"] == pytest.approx(burnt(6.635e8, 63100, 1, 0.1))


def test_every_method_that_has_its_terms_is_compared():
    result = report_after(
        row("rice", 10, "ha", item="first_crop"), row("rice", 100, "day", item="first_crop", field="days")
    )
    assert line_of(result, "rice", "first_crop")["methods"] == pytest.approx({"factor": 0.953 * 28, "daily": 1.3 * 28})


@pytest.mark.parametrize(
    ("gwp", "ch4", "n2o"), [("SAR", 21, 310), ("TAR", 23, 296), ("AR4", 25, 298), ("AR5", 28, 265), ("AR6", 27.9, 273)]
)
def test_masses_are_restated_and_co2e_is_not(gwp, ch4, n2o):
    result = report_after(row("waste.compost", 1000, "t"), row("waste.landfill", 50, "tCO2e", field="ch4"), gwp=gwp)
    assert (result["gwp"], result["total"]) == (gwp, pytest.approx(4 * ch4 + 0.3 * n2o + 50))
    assert result["restatement"] == (None if gwp == "AR5" else {"from": "AR5", "not_restated": 50})


def test_a_gas_that_a_set_lacks_is_missing_there_not_zero():
    load(row("process.fugitive", 1, "t", item="NF3"))
    assert report()["total"] == 16100
    result = report(gwp="SAR")
    assert (result["total"], result["complete"]) == (None, False)
    assert "NF3" in findings(result, "missing-factor")[0]["message"]


@pytest.mark.parametrize(
    ("rows", "score"),
    [
        ([row("electricity.rail", 1, "GWh", tier=1)], 2),
        ([row("electricity.rail", 1, "GWh")], 4),
        ([row("electricity.rail", 1, "GWh", tier=tier, period=f"2023-0{tier}") for tier in (1, 3)], 6),
        (
            [row("electricity.rail", 1, "GWh", tier=3), row("electricity.rail", 0.4, "kg/kWh", field="factor", tier=1)],
            3,
        ),
        ([row("rice", 1, "ha", item="first_crop")], 2),
        ([row("waste.digestion", 1, "t", tier=3)], 9),
        ([row("waste.compost", 1, "t"), row("waste.compost", "compost.n2o:ipcc", field="ef_n2o")], 6),
        ([row("waste.compost", 1, "t"), row("waste.compost", 3, "g/kg", field="ef_ch4")], 4),
        ([row("waste.compost", 1, "tCO2e", field="co2e", tier=1)], 2),
    ],
)
def test_score_is_activity_tier_times_worst_factor_tier(rows, score):
    assert report_after(*rows)["lines"][0]["score"] == score


def test_grade_is_weighted_by_the_emissions_in_the_total():
    result = report_after(
        row("fuel.industry", 300, "tCO2e", field="co2e", tier=1),
        row("fuel.road", 100, "tCO2e", field="co2e", tier=3),
        row("fuel.power", 5000, "tCO2e", field="co2e", tier=3),
        row("published", 5000, "tCO2e", item="waste", field="co2e"),
    )
    assert (result["grade"], result["level"]) == ((300 * 2 + 100 * 6) / 400, 3)
    assert (result["group_grades"]["industry"], result["group_grades"]["waste"]) == (2, None)
