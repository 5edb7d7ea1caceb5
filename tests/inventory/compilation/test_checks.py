"""Each rule, with rows that raise it and rows as like them as can be that do not."""

import pytest

from inventory.compilation import DraftOfEntry, compilation_of
from inventory.compilation.addresses import finding_url
from tests.inventory.review.support import approved, whole_year
from tests.support import findings, inventory_of, load, report, report_after, row, set_factor

pytestmark = pytest.mark.django_db


def rail(value, **more):
    return row("electricity.rail", value, "GWh", **more)


def reported(value, unit="tCO2e", **more):
    return row("fuel.industry", value, unit, field="co2e", **more)


def counties(own):
    rows = []
    for county, tonnes in (("63000", 8), ("65000", 10), ("68000", 12), ("10005", own)):
        rows += [row("statistic", 100, item="population", county=county), reported(100 * tonnes, county=county)]
    return rows


def power(sold):
    return [
        row("waste.incineration", v, u, field=f)
        for f, v, u in [("amount", 1, "t"), ("sold", sold, "GWh"), ("generated", 2, "GWh")]
    ]


RULES = [
    ("missing-source", whole_year()[:-1], whole_year()),
    ("missing-factor", [rail(1, year=2026)], [rail(1, year=2025)]),
    ("missing-term", power(1)[:2], power(1)),
    (
        "missing-months",
        [rail(1, period=f"{m}月") for m in range(1, 12)],
        [rail(1, period=f"{m}月") for m in range(1, 13)],
    ),
    ("impossible", power(3), power(2)),
    (
        "double-count",
        *([rail(1), row("published", 1, "tCO2e", item=group, field="co2e")] for group in ("transport", "waste")),
    ),
    ("history-ends", [row("waste.landfill", 1, "t", period=2022)], [row("waste.landfill", 1, "t", period=2023)]),
    ("jump", [reported(100, year=2022), reported(131)], [reported(100, year=2022), reported(130)]),
    ("jump", [reported(100, year=2022), reported(69)], [reported(100, year=2021), reported(69)]),
    ("jump", [reported(0, year=2022), reported(1)], [reported(0, year=2022), reported(0)]),
    ("outlier", counties(31), counties(29)),
    ("outlier", counties(3), counties(3)[2:]),
    ("outlier", *([rail(1), row("electricity.rail", own, "kg/kWh", field="factor")] for own in (1.94, 0.6))),
    (
        "duplicate",
        [rail(1, name="A"), row("electricity.rail", 1000, "MWh", name="B")],
        [rail(1, name="A"), rail(1.1, name="B")],
    ),
    ("duplicate", [rail(1, year=2022), rail(1)], [rail(0, year=2022), rail(0)]),
    ("biogenic", *([row("waste.compost", 1, "t", method=method)] for method in ("wet_mass", "factor"))),
    (
        "gwp-mismatch",
        [reported(1, "tCO2e(AR4)", year=2019), rail(1)],
        [row("waste.compost", 1, "t", year=2019, gwp="AR4"), rail(1)],
    ),
]


@pytest.mark.parametrize(("rule", "raising", "quiet"), RULES, ids=[each[0] for each in RULES])
class TestRule:
    def test_is_raised_and_links_to_where_it_is_fixed(self, rule, raising, quiet, officer):
        (found,) = findings(report_after(*raising), rule)
        # These few tonnes are far from the estimate too, and that is the question to answer.
        usual = "note" if rule == "jump" else "warning"
        assert found["severity"] == ("error" if rule.startswith(("missing", "impossible", "double")) else usual)
        inventory = inventory_of(year=raising[-1]["year"])
        for finding in compilation_of(inventory).findings:
            assert finding.rule != rule or officer.get(finding_url(inventory, finding)).status_code == 200

    def test_stays_quiet(self, rule, raising, quiet):
        assert not findings(report_after(*quiet), rule)


@pytest.mark.parametrize(
    ("now", "slip"),
    [(1050, "about 10 times"), (0.098, "about 1,000 times"), (1_100_000, "about 10,000 times"), (400, "")],
)
def test_a_jump_names_the_likely_slip_of_unit(now, slip):
    message = findings(report_after(reported(100, year=2022), reported(now)), "jump")[0]["message"]
    assert (slip in message, "check the unit" in message) == (True, bool(slip))


@pytest.mark.parametrize(("factor", "due"), [(0.5099, True), (0.5098, False), (0.48, True)])
def test_the_base_year_is_due_once_it_moves_past_the_threshold(officer, reviewer, factor, due):
    approved(officer.user, reviewer.user, rail=1, year=2022)
    load(rail(1.1))
    set_factor("grid", factor, "kg/kWh", first_year=2022, last_year=2022)  # 3% above 0.495 is 0.50985
    assert bool(findings(report(), "base-year")) == due
    assert report()["base_year"]["total"] == 495


def test_an_entrys_own_page_finds_what_the_whole_inventory_does(db):
    plants = [row("fuel.industry", 5, "kL", item="diesel", name=name) for name in "ab"]
    others = [row("electricity.rail", 9, "GWh"), row("published", 1, "tCO2e", item="transport", field="co2e")]
    load(*plants, *others, row("rice", "NE"), row("electricity.rail", 1, "GWh", year=2022))
    found = compilation_of(inventory_of()).entry_findings
    assert {each.rule for each in found} >= {"duplicate", "jump", "double-count", "missing-source"}
    assert all(each in DraftOfEntry(inventory_of(), each.key).entry_findings for each in found)
