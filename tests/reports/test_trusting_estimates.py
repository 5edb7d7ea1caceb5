"""How far an estimate can be trusted, and that whatever rests on one says so."""

import pytest

from basics.quantities.counties import COUNTIES
from factors.county_names import CountyNames
from inventory.compilation import compilation_of
from inventory.core.analysis.decomposition import ACTIVITY, ESTIMATE, Year, decompose
from inventory.core.analysis.propagation import combined, exposure_of, half_width
from inventory.core.analysis.quantities import uncertain_lines
from inventory.core.analysis.uncertainty import analyse
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.grouping import Grouping
from inventory.records.estimates import estimate_of
from reports.services.uncertainties import uncertainty_of
from reports.tables import TABLES, build
from tests.inventory.estimates.support import YUNLIN, fill
from tests.support import CASES, MIAOLI, inventory_of, load, read_csv, row

pytestmark = pytest.mark.django_db


def interval(county, year):
    """Its bounds, and the estimate."""
    estimate = estimate_of(county, year)
    lines = list(uncertain_lines(estimate.inputs, estimate.figures, {}))
    return *analyse(lines, [], 1)["total"]["monte_carlo"], estimate.total


def width(county, year):
    low, high, _total = interval(county, year)
    return high / low


def test_published_totals_lie_inside_the_lopsided_interval():
    for each in read_csv(CASES / "published-totals.csv"):
        low, high, total = interval(CountyNames().find(each["county"]).code, int(each["year"]))
        assert low < float(each["tonnes"]) < high, each
        assert high - total > 1.3 * (total - low)


@pytest.mark.sweep
@pytest.mark.parametrize("county", COUNTIES)
def test_it_is_wider_for_provisional_and_rough_years_but_never_by_half(county):
    sound, provisional, rough = (width(county, year) for year in (2023, 2025, 2005))
    print(county, sound, provisional, rough)
    assert sound < provisional < 1.5
    assert sound < rough < 1.5


def test_estimated_yunlin_is_less_sure_than_miaolis_real_inventory(miaoli):
    low, high = uncertainty_of(compilation_of(miaoli, with_inputs=True))["total"]["monte_carlo"]
    assert high / low < width(YUNLIN, 2023)


def widths_by_source(compilation):
    by_source = {}
    for each in uncertain_lines(compilation.inputs, compilation.figures, {}):
        by_source.setdefault(each.line.key.source, []).append(each)
    return {
        source: (half_width(combined((exposure_of(each), 1) for each in lines)) / abs(tonnes), lines[0].line.tier)
        for source, lines in by_source.items()
        if (tonnes := sum(each.co2e for each in lines))
    }


def test_reported_emissions_are_no_surer_than_the_same_source_calculated(miaoli):
    calculated = widths_by_source(compilation_of(miaoli, with_inputs=True))
    load(*(row(source, 1000, "tCO2e", field="co2e", tier=tier, year=2022) for source, (_w, tier) in calculated.items()))
    reported = widths_by_source(compilation_of(inventory_of(year=2022), with_inputs=True))
    assert len(reported) > 15
    assert not [source for source in reported if reported[source][0] < calculated[source][0] - 1e-9]


def test_shared_out_and_carried_figures_never_change_by_activity():
    years = [Year(each.inputs, each.figures) for each in (estimate_of(MIAOLI, 2019), estimate_of(MIAOLI, 2025))]
    effects = decompose(*years, Grouping([], TODAY))
    assert ACTIVITY not in effects["transport"]
    assert ACTIVITY not in effects["waste"]
    assert effects["transport"][ESTIMATE]
    assert effects["residential_commercial"][ACTIVITY]  # Taipower's sales are observed
    assert sum(sum(each.values()) for each in effects.values()) == pytest.approx(
        years[1].figures.total - years[0].figures.total
    )


def test_every_table_page_and_download_says_how_much_is_estimated(officer):
    fill(2019, 2023)
    inventory = inventory_of()
    compilation = compilation_of(inventory, with_inputs=True)
    for slug in TABLES.keys() - {"tiers", "measures", "process"}:
        table = build(slug, compilation)
        assert not table.rows or any("stimated" in note and "100.0%" in note for note in table.notes), slug
    pages = [("analysis", "change"), ("analysis", "key"), ("waste", "sector"), ("facilities",), ("results", "gpc")]
    for page in (*pages, ("table-file", "gases", "csv"), ("report",)):
        assert "100.0% of the total is estimated" in officer.get(inventory.url(*page)).text, page
