"""The waste methods: cases worked by hand, and what holds for any figures."""

import html
import re
from dataclasses import replace
from math import exp

import pytest
from hypothesis import given
from hypothesis import strategies as st

from basics.editing.permissions import OPERATOR
from factors.drafts import Draft, Statement
from factors.models import Revision
from factors.services import save_factors, span_of
from inventory.core.engine.calculate import work_out
from inventory.core.engine.entries import EntryData, EntryKey, ValueData
from inventory.models import Operation
from inventory.records.recomputation import with_factors
from inventory.uploads.export import export_file
from tests.support import (
    CASES,
    MIAOLI,
    findings,
    form_fields,
    inventory_of,
    load,
    load_bytes,
    load_file,
    report,
    report_after,
    row,
    workbook,
)
from tests.sweeps import some

pytestmark = pytest.mark.django_db

LANDFILL, INCINERATOR = EntryKey("waste.landfill"), EntryKey("waste.incineration")
LIENCHIANG = "09007"


def released(key, method, values, year=2023):
    slots = {(slot if isinstance(slot, tuple) else (slot, "")): value for slot, value in values.items()}
    entry = EntryData.blank(key)._replace(
        values={slot: ValueData(f"{v:.10f}", key.terms[slot[0]].unit) for slot, v in slots.items()}
    )
    return work_out(entry, key.methods[method], with_factors(MIAOLI, 2023, {key: entry})._replace(year=year)).emissions


def methane(method, values, year):
    return released(LANDFILL, method, values, year)[0].tonnes


shares = st.integers(0, 100).map(lambda percent: percent / 100)
histories = st.lists(st.integers(0, 10**6), min_size=1, max_size=4)
rates = st.integers(15, 90).map(lambda hundredths: hundredths / 100)


@given(histories, shares, shares, shares, rates)
def test_fod_never_releases_more_than_was_deposited_and_adds_up_to_the_mass_balance(tonnes, doc, docf, mcf, k):
    site = {"doc": doc, "docf": docf, "mcf": mcf, "k": k}
    history = {("amount", str(2000 + index)): each for index, each in enumerate(tonnes)}
    so_far = 0
    for year in range(2000, 2120):
        so_far += methane("fod", site | history, year)
        assert so_far * 12 / 16 <= sum(tonnes[: year - 1999]) * doc * (1 + 1e-9)
    balance = sum(methane("mass_balance", site | history, 2000 + index) for index in range(len(tonnes)))
    assert so_far == pytest.approx(balance, rel=1e-6)


@given(st.integers(0, 10**6), shares, shares, shares, shares)
def test_fossil_biogenic_and_sold_parts_add_up_to_the_carbon_burnt(amount, carbon, fossil, efficiency, sold):
    values = {"amount": amount, "carbon": carbon, "fossil": fossil, "efficiency": efficiency, "sold_share": sold}
    parts = released(INCINERATOR, "fossil_carbon", values)
    assert [part.place for part in parts] == ["waste", "power_generation", "biogenic_co2"]
    assert sum(part.tonnes for part in parts) == pytest.approx(amount * carbon * efficiency * 44 / 12)


@given(st.integers(0, 10**6), shares, shares)
def test_so_do_they_by_composition(amount, paper, sold):
    parts = released(
        INCINERATOR, "composition", {"amount": amount, "paper": paper, "plastics": 1 - paper, "sold_share": sold}
    )
    carbon = paper * 0.9 * 0.46 + (1 - paper) * 0.75
    assert sum(part.tonnes for part in parts if part.gas == "CO2") == pytest.approx(amount * carbon * 44 / 12)


def landfill(method, *values):
    return [row("waste.landfill", v, u, method=method, field=f, period=p) for f, p, v, u in values]


def test_each_deposit_decays_with_the_composition_of_its_time():
    deposits = [("amount", year, 1000, "t") for year in (2019, 2020, 2021, 2022)]
    result = report_after(*landfill("fod", *deposits, ("food", 2020, 50, "%"), ("paper", 2021, 30, "%")))
    food = 0.5 * 0.15 * (1 - exp(-0.4)) * (exp(-0.4 * 3) + exp(-0.4 * 2))
    paper = 0.3 * 0.4 * (1 - exp(-0.07)) * (exp(-0.07) + 1)
    assert result["total"] == pytest.approx(1000 * (food + paper) * 0.5 * 0.5 * 16 / 12 * 28)


@pytest.mark.parametrize(
    ("site", "mcf"),
    [
        ([("mcf", "", "landfill.mcf:shallow", "")], 0.4),
        ([("site_managed", "", 25, "%"), ("site_deep", "", 75, "%")], 0.85),
        ([("site_deep", "", 75, "%")], None),
    ],
)
def test_a_site_has_a_type_or_a_whole_mix_of_them(site, mcf):
    result = report_after(*landfill("mass_balance", ("amount", "", 1000, "t"), ("doc", "", 0.15, ""), *site))
    assert result["total"] == (mcf and pytest.approx(1000 * mcf * 0.15 * 0.77 * 0.5 * 16 / 12 * 28))
    assert len(findings(result, "impossible")) == (mcf is None)


def test_wastewater_pathways_have_their_own_corrections():
    values = {
        "population": (1000, ""),
        "protein": (0, "kg/person"),
        "septic": (40, "%"),
        "aerobic": (30, "%"),
        "deep_lagoon": (10, "%"),
    }
    result = report_after(*(row("wastewater.domestic", v, u, field=f) for f, (v, u) in values.items()))
    assert result["total"] == pytest.approx((0.4 * 0.5 + 0.1 * 0.8) * 0.6 * 1000 * 13e-6 * 365 * 28)
    assert findings(report_after(row("wastewater.domestic", 30, "%", field="discharge")), "impossible")


def test_waste_treated_outside_is_scope_3_and_imported_waste_is_in_the_total(officer):
    rows = [row("waste.compost", 1000, "t", name=name) for name in ("out", "in")]
    result = report_after(
        *rows,
        row("waste.compost", "轄外處理", name="out", field="boundary"),
        row("waste.compost", "imported", name="in", field="boundary"),
    )
    assert (result["total"], result["scopes"]["3"], result["groups"]["waste"]) == (191.5, 191.5, 191.5)
    url = inventory_of().url("entry", source="waste.compost", name="out")
    officer.post(url, form_fields(officer.get(url), "entry") | {"c-boundary": ""})
    assert (report()["total"], report()["scopes"]["3"]) == (383, None)


@pytest.fixture
def worked(sign_in):
    load_file(CASES / "waste.csv")
    return sign_in("officer", LIENCHIANG), inventory_of(LIENCHIANG)


def table(client, inventory, tab, slug, **query):
    sheet = workbook(client.get(inventory.url("waste", tab, download=slug, **query)).content).active
    return {each[0]: each[1:] for each in sheet.iter_rows(min_row=5, values_only=True)}


def test_the_waste_case_survives_its_export_and_its_entry_pages(worked):
    client, inventory = worked
    operations = Operation.objects.count()
    for entry in some(inventory.entries.all()):
        url = inventory.url("entry", **entry.key._asdict())
        client.post(url, form_fields(client.get(url), "entry"))
        for method in entry.key.methods:
            assert client.get(inventory.url("explain", **entry.key._asdict(), method=method)).status_code == 200
    assert Operation.objects.count() == operations
    assert load_bytes(export_file(inventory, "xlsx")).years[0].differences == []


def test_the_decay_curve_runs_from_the_opening_to_2050_through_the_years_line(worked):
    rows = table(*worked, "landfills", "decay", source="waste.landfill", name="苗栗縣掩埋量")
    assert rows["1985"][0] == pytest.approx(170485 / 1.01**15)
    assert rows["2023"][1] * 28 == pytest.approx(27327.1699)
    assert rows["2050"] == ("—", pytest.approx(27327.1699 / 28 * exp(-0.183 * 27)))


def test_the_categories_add_up_to_the_sector(worked):
    rows = table(*worked, "sector", "categories")
    total = report(LIENCHIANG)["groups"]["waste"]
    assert (rows["Landfill"][:2], rows["Composting"][:2]) == (("4A", "6A"), ("4B", "—"))
    assert sum(rows["Total"][2:6]) == pytest.approx(total) == rows["Total"][6]


def test_a_chamber_measurement_becomes_the_countys_factor(worked):
    client, inventory = worked
    page = client.get(inventory.url("waste", "methods", source="waste.compost", name="抽氣量0.4")).text
    url = html.unescape(re.search(r'href="(/factors/add/[^"]+)"', page)[1])
    fields = {name: value for name, value in form_fields(client.get(url), None).items() if name != "next"}
    client.post(url, fields | dict(re.findall(r'name="(confirm)" value="(\w+)"', client.post(url, fields).text)))
    line = next(each for each in report(LIENCHIANG)["lines"] if each["name"] == "全國申報堆肥量")
    assert (line["co2e"], line["score"]) == (pytest.approx(12350 * 13.8 / 1000, rel=1e-3), 2)


def test_treatment_options_use_the_same_formulas_and_change_nothing(officer):
    load(row("waste.landfill", 1000, "t"))
    operations = Operation.objects.count()
    moved = {
        "waste.landfill-then": 0,
        "waste.incineration-then": 500,
        "waste.incineration-sold": 400,
        "waste.compost-then": 300,
        "waste.compost-diesel": 2,
        "recycling-then": 200,
    }
    rows = table(officer, inventory_of(), "options", "options", **moved)
    whole_future = 1000 * 0.183 / (1 - exp(-0.183)) * 150 * 6.56e-4 * 28
    assert rows["Landfill"][3:] == pytest.approx((0, whole_future, -whole_future))
    assert (rows["Incineration"][0], rows["Incineration"][2]) == pytest.approx(
        (500 * 0.2977 * 0.4607 * 44 / 12, 200 * 0.494)
    )
    assert rows["Composting"][:2] == pytest.approx((0.3 * 191.5, 600 * 8400 * 4.1868e-12 * (74100 + 3.9 * 293)))
    assert rows["Recycling · Paper"][2:4] == (420, -420)
    assert Operation.objects.count() == operations


def test_an_option_that_lacks_a_factor_has_no_total(officer):
    load(row("waste.compost", 10, "t", year=2022))
    assumed = Revision.objects.current().get(factor__key="incineration.carbon", assumed=True)
    withdrawal = Draft(span_of(assumed.factor), replace(Statement.of(assumed), withdrawn=True), "No assumptions")
    save_factors(OPERATOR, [(withdrawal, assumed.number)])
    rows = table(
        officer,
        inventory_of(year=2022),
        "options",
        "options",
        **{"waste.incineration-then": 10, "waste.compost-then": 0},
    )
    assert (set(rows["Total"]), "Incineration cannot be calculated without: Carbon in the waste." in rows) == (
        {"—"},
        True,
    )


def test_options_keep_a_landfill_that_is_known_only_as_reported(miaoli, officer):
    reported = 1405.099779 * 28  # Miaoli's report gives its tonnes of methane
    rows = table(officer, miaoli, "options", "options")
    assert rows["Landfill"][3:] == pytest.approx((reported, reported, 0))
    assert set(rows["Anaerobic digestion"]) == {"—"}
    a_tonne = 0.183 / (1 - exp(-0.183)) * 150 * 6.56e-4 * 28
    more = table(officer, miaoli, "options", "options", **{"waste.landfill-then": 10})
    assert more["Landfill"][3:] == pytest.approx((reported + 10 * a_tonne, reported, 10 * a_tonne))
    weighed = table(officer, miaoli, "options", "options", **{"waste.landfill-now": 30, "waste.landfill-then": 10})
    assert weighed["Landfill"][3:] == pytest.approx((10 * a_tonne, 30 * a_tonne, -20 * a_tonne))
