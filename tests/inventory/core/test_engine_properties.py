"""What holds for any inventory."""

from contextlib import contextmanager
from decimal import Decimal

import pytest
from django.db import transaction
from django.utils import translation
from hypothesis import given
from hypothesis import strategies as st

from basics.quantities.gwp import SETS, potential
from inventory.compilation import compilation_of
from inventory.core.methods.catalog import SOURCES
from inventory.models import Inventory
from inventory.records.entries import read_entries
from inventory.uploads.export import export_file
from reports.charts.results import CHARTS
from reports.tables import TABLES, build
from tests.support import inventory_of, load, load_bytes, report, row

pytestmark = pytest.mark.django_db

# Each unit with its size in the first.
ELECTRICITY = {"kWh": 1, "度": 1, "千度": 1000, "mwh": 1000, "萬度": 10**4, "GWh": 10**6, "億度": 10**8}
LIQUID = {"L": 1, "公升": 1, "公秉": 1000, "KL": 1000, "m³": 1000}
GAS = {"m3": 1, "立方公尺": 1, "度": 1, "千立方公尺": 1000}
MASS = {"kg": 1, "公斤": 1, "t": 1000, "噸": 1000, "ton": 1000, "千公噸": 10**6, "kt": 10**6, "萬公噸": 10**7}
CO2E = {"tCO2e": 1, "公噸CO2e": 1, "萬公噸CO2e": 10**4}
KINDS = [
    ("electricity.residential", "", "amount", ELECTRICITY),
    ("electricity.industry", "", "amount", ELECTRICITY),
    ("fuel.road", "gasoline", "amount", LIQUID),
    ("fuel.fishery", "diesel", "amount", LIQUID),
    ("fuel.services", "natural_gas", "amount", GAS),
    ("fuel.power", "steam_coal", "amount", MASS),
    ("fuel.industry", "", "co2e", CO2E),
    ("fuel.aviation", "", "n2o", MASS),
    ("process.fugitive", "SF6", "amount", MASS),
    ("livestock", "layer", "amount", {"head": 1, "隻": 1, "千隻": 1000}),
    ("livestock", "ostrich", "amount", {"head": 1}),
    ("rice", "second_crop", "amount", {"ha": 1, "公頃": 1, "平方公里": 100}),
    ("forest.growth", "bamboo", "amount", {"ha": 1, "km2": 100}),
    ("waste.landfill", "", "amount", MASS),
    ("waste.compost", "", "amount", MASS),
    ("other.scope3", "", "co2e", CO2E),
]
ACT_SECTORS = {
    "residential_commercial": "buildings",
    "industry": "manufacturing",
    "process": "manufacturing",
    "transport": "transport",
    "farm_energy": "agriculture",
    "agriculture": "agriculture",
    "waste": "environment",
}
NAMES = ["", "甲廠", "=1+1", "'=x", "-5", '"A", B', "<b>", "007", "NO", "{x}", "_x000D_"]

numbers = st.decimals(0, 10**7, places=3) | st.sampled_from(["NE", "IE"])
entries = st.lists(
    st.tuples(st.sampled_from(range(len(KINDS))), st.sampled_from(NAMES), numbers, st.integers(1, 3), st.booleans()),
    min_size=1,
    max_size=10,
    unique_by=lambda entry: entry[:2],
)


def rows_of(drawn, choose_unit=lambda units: next(iter(units))):
    rows = []
    for kind, name, number, tier, monthly in drawn:
        source, item, field, units = KINDS[kind]
        for period in ("2023-01", "2023-02") if monthly and source.startswith(("fuel", "elec")) else ("",):
            unit = choose_unit(units)
            value = number if isinstance(number, str) else f"{number / Decimal(units[unit]):f}"
            rows.append(
                row(
                    source,
                    value,
                    unit,
                    item=item,
                    name=name,
                    field=field,
                    period=period,
                    tier=tier,
                    reference=name,
                    note=name,
                )
            )
    return rows


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def report_for(rows):
    with undone():
        load(*rows)
        return report()


def added(figures):
    known = [figure for figure in figures if figure is not None]
    return pytest.approx(sum(known), rel=1e-12) if known else None


@given(entries, st.sampled_from(SETS))
def test_groups_scopes_gases_and_lines_each_add_up_to_the_total(drawn, gwp):
    with undone():
        load(*rows_of(drawn))
        result = report(gwp=gwp)
    inside = [line for line in result["lines"] if line["group"] in result["groups"]]
    gases = (tonnes * (potential(gas, gwp) or 1) for line in inside for gas, tonnes in line["gases"].items())
    assert len(result["lines"]) == len(drawn)
    assert result["total"] == added(result["groups"].values())
    assert result["total"] == added(result["scopes"][scope] for scope in ("1", "2", "unknown"))
    assert result["total"] == added(line["co2e"] for line in inside)
    assert result["total"] == added(gases)


def classes_of(line):
    """A line's sector and category, from its source's code."""
    family = line["source"].split(".")[0]
    sectors = {"electricity": "energy", "fuel": "energy", "livestock": "agriculture", "rice": "agriculture"}
    return sectors.get(family, family), SOURCES[line["source"]].category


def picked_from(result, selection):
    """The tonnes CO2e that a selection stands for, weighed here from the JSON report's masses of gas."""
    for line in result["lines"]:
        sector, category = classes_of(line)
        conditions = [
            line["group"] == selection.place if selection.place else line["group"] in result["groups"],
            selection.sector in ("", sector),
            selection.act_sector in ("", ACT_SECTORS.get(line["group"])),
            selection.category in ("", category),
            selection.scope in ("", line["scope"]),
            selection.source in ("", line["source"]),
            selection.item in (None, line["item"]),
            selection.name in (None, line["name"]),
        ]
        for gas, tonnes in line["gases"].items():
            if all(conditions) and selection.gas in ("", gas):
                yield tonnes * (potential(gas, result["gwp"]) or 1)


@given(entries, st.sampled_from(SETS))
def test_every_table_and_chart_agrees_with_the_report(drawn, gwp):
    with undone():
        load(*rows_of(drawn))
        result, compilation = report(gwp=gwp), compilation_of(inventory_of(), gwp)
        total = result["total"]
        tables = {slug: build(slug, compilation) for slug in TABLES}
        charts = [CHARTS[slug](compilation) for slug in ("groups", "scopes", "gases")]
    for slug, column in {"sectors": 2, "groups": 0, "scopes": 0, "gases": 1}.items():
        *parts, whole = tables[slug].rows
        assert total == whole.cells[column].value == added(each.cells[column].value for each in parts if not each.depth)
    sectors = [
        tables[slug].rows[-1].cells[-3].value
        for slug in ("energy", "process", "agriculture", "waste")
        if tables[slug].rows
    ]
    assert total == added(sectors)
    assert all(total == added(chart.series[0].values) for chart in charts if total)
    for table in tables.values():
        for cell in (cell for each in table.rows for cell in each.cells if cell.selection):
            if not isinstance(cell.value, str) and not cell.selection.gpc and not cell.selection.part:
                assert cell.value == added(picked_from(result, cell.selection)), (table.title, cell.selection)


@given(entries, st.randoms(use_true_random=False))
def test_the_order_of_rows_and_the_choice_of_unit_change_nothing(drawn, random):
    other = rows_of(drawn, lambda units: random.choice(list(units)))
    random.shuffle(other)
    assert report_for(other) == report_for(rows_of(drawn))


def contents(inventory):
    entries = read_entries(inventory).values()
    return inventory.gwp, {e.key: (*e[:5], {slot: v[:4] for slot, v in e.values.items()}) for e in entries}


@given(entries, st.sampled_from(["csv", "xlsx"]), st.sampled_from(["en", "zh-hant"]), st.sampled_from(SETS))
def test_export_then_load_changes_nothing(drawn, kind, language, gwp):
    with undone():
        load(
            *(
                each
                | {
                    "gwp": gwp,
                    "value": f"{Decimal(each['value']).normalize():f}" if each["value"][0].isdigit() else each["value"],
                }
                for each in rows_of(drawn)
            )
        )
        before, expected = contents(inventory_of()), report()
        with translation.override(language):
            exported = export_file(inventory_of(), kind)
        assert [planned.differences for planned in load_bytes(exported).years] == [[]]
    with undone():
        assert not Inventory.objects.exists()
        load_bytes(exported)
        assert (contents(inventory_of()), report()) == (before, expected)
