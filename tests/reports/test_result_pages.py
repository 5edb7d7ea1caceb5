import html
import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryKey
from inventory.core.methods.groups import SECTORS
from inventory.records.estimates import yardsticks
from reports.tables import TABLES
from reports.views.results import TABS
from reports.views.waste import TABS as WASTE_TABS
from tests.support import MIAOLI, inventory_of, load, row, workbook
from tests.sweeps import some

pytestmark = pytest.mark.django_db


def pages(inventory, key):
    return [
        "/",
        "/factors/",
        inventory.url("overview"),
        inventory.url("explain"),
        inventory.url("explain", **key._asdict()),
        entry_url(inventory, key),
        *(inventory.url("data", sector) for sector in SECTORS),
        inventory.url("data", "energy", open=key.source),
        inventory.url("review"),
        *(inventory.url("waste", tab) for tab in WASTE_TABS),
        *(inventory.url("results", tab) for tab in TABS),
    ]


def visible(response):
    body = re.sub(r"<(script|button name=\"language\")[^>]*>.*?</\w+>|<[^>]+>", " ", response.text, flags=re.S)
    return html.unescape(body)


def test_every_figure_leads_to_an_explanation_that_shows_it(officer, miaoli):
    links = set()
    for tab in TABS:
        page = officer.get(miaoli.url("results", tab, gwp="AR6")).text
        links |= set(re.findall(r'<a href="([^"]*/explain/[^"]*)">([^<]+)</a>', page))
    assert len(links) > 150
    for url, figure in some(sorted(links)):
        shown = visible(officer.get(html.unescape(url)))
        if figure[-1].isdigit():  # a page rounds to the tonne
            number = 0 if figure.startswith("&") else float(figure.replace(",", ""))
            assert any(
                abs(float(each.replace(",", "")) - number) <= 0.5 for each in re.findall(r"-?[\d,]+\.\d+", shown)
            ), url
        else:
            assert figure in shown


def test_a_line_shows_its_formula_its_factor_and_its_cell(officer, miaoli):
    shown = visible(officer.get(miaoli.url("explain", source="fuel.road", item="diesel", name=""))).replace("\xa0", " ")
    for part in (
        "192,283,000 L × 8,400 kcal/L × 4.1868×10⁻⁹",
        "Emission Factor Table 6.0.4",
        "miaoli.csv",
        "cell I65",
        "508,823.0329",
    ):
        assert part in shown


def test_the_forest_table_corrects_the_published_sums(officer, miaoli):
    rows = {
        each[0]: each[1:]
        for each in workbook(officer.get(miaoli.url("table-file", "forest", "xlsx")).content).active.values
    }
    assert rows["As carbon (t C, × 12/44)"][:3] == pytest.approx((-485560.569, 1286.896, 2090.500), abs=0.002)
    assert rows["Total"][3:] == ("NE", pytest.approx(-1768004.967, abs=0.001))


def test_every_table_downloads(officer, miaoli):
    for slug in TABLES:
        sheet = workbook(officer.get(miaoli.url("table-file", slug, "xlsx")).content).active
        assert sheet["A2"].value.startswith("Miaoli County 2023")
        assert bool(sheet["A5"].value) == (slug not in ("targets", "measures"))  # the case has none


def test_users_text_stays_text(officer):
    name = '=HYPERLINK("x")<img src=x>{0}%s'
    load(
        row("process.production", 1, "tCO2e", field="co2e", name=name, reference=name, note=name),
        name="<img src=x>.csv",
    )
    inventory = inventory_of()
    for url in pages(inventory, EntryKey("process.production", "", name)):
        assert "<img src=x>" not in officer.get(url).text
    for url in (inventory.url("report-file", "xlsx"), inventory.url("export", "xlsx")):
        cells = [
            c
            for sheet in workbook(officer.get(url).content)
            for each in sheet.iter_rows()
            for c in each
            if c.value == name
        ]
        assert {cell.data_type for cell in cells} == {"s"}
    assert ",\"'=HYPERLINK" in officer.get(inventory.url("report-file", "csv")).text


def test_no_page_mixes_the_languages(sign_in):
    load(
        row("electricity.rail", 1, "萬度"),
        row("waste.landfill", 1, "公噸"),
        row("livestock", 1, "隻", item="ostrich"),
        name="1",
    )
    english, chinese = (
        sign_in("officer", MIAOLI, username="1"),
        sign_in("officer", MIAOLI, username="2", language="zh-hant"),
    )
    names = {
        "Excel",
        "Enter",
        "Tab",
        "xlsx",
        "ods",
        "csv",
        "GPC",
        "CDP",
        "BASIC",
        "III",
        "GWP",
        "SAR",
        "TAR",
        "IPCC",
        "COD",
        "BOD",
        "HFC",
    }
    for url in pages(inventory_of(), EntryKey("waste.landfill")):
        assert not re.findall(r"[\u4e00-\u9fff]+", visible(english.get(url))), url
        assert set(re.findall(r"[A-Za-z]{3,}", visible(chinese.get(url)))) <= names, url


def test_an_empty_inventory_shows_no_zero_total(officer):
    officer.post("/start/", {"county": MIAOLI, "year": "2023", "structure": "no"})
    for url in pages(inventory_of(), EntryKey("electricity.rail")):
        response = officer.get(url)
        assert response.status_code == 200
        assert (
            url == "/factors/"
            or "options" in url
            or not re.search(r"\b0\.000\b|(total\"|/explain/[^>]*)[^>]*>\s*0\s*<", response.text)
        ), url


def test_a_page_makes_as_many_queries_for_200_entries_as_for_7(officer, monkeypatch):
    monkeypatch.setattr("tanpan.middleware.ACTIVITY_NOTED_EVERY", float("inf"))  # noting activity is a query too
    officer.get("/")
    for year in (2022, 2023):
        yardsticks(MIAOLI, year)  # a process works out each estimate once
    counts = []
    for size in (6, 7, 200):  # the first fills what a process remembers
        load(
            *(
                row("fuel.industry", n, "kL", item="diesel", name=str(n), year=year)
                for n in range(size)
                for year in (2022, 2023)
            )
        )
        counts.append({})
        for url in pages(inventory_of(), EntryKey("fuel.industry", "diesel", "1")):
            with CaptureQueriesContext(connection) as queries:
                assert officer.get(url).status_code == 200
            counts[-1][url] = len(queries)
    assert counts[1] == counts[2]


@pytest.mark.parametrize(
    "query", ["gwp=AR9", "source=nothing", "place=%00", "source=rice&item=pig&name=", "source=rice&item=%00", "page=-1"]
)
def test_odd_addresses_are_answered_calmly(officer, miaoli, query):
    for page in ("explain", "entry", "entry-result", "overview"):
        assert officer.get(f"{miaoli.url(page)}?{query}").status_code in (200, 404)


@pytest.mark.parametrize(
    ("of_the_base_year", "warned"),
    [
        (row("waste.compost", 1, "t", year=2019), True),
        (row("electricity.rail", "NO", reference="No line yet", year=2019), False),
        (row("published", 1, "tCO2e", item="transport", field="co2e", year=2019), False),
    ],
)
def test_a_base_year_that_lacks_a_counted_source_is_said_wherever_it_is_compared(officer, of_the_base_year, warned):
    load(of_the_base_year, row("electricity.rail", 1, "GWh"))
    inventory, caution = inventory_of(), "nothing entered for sources that this year counts: Rail electricity."
    for url in (inventory.url("overview"), inventory.url("review"), inventory.url("table-file", "base-year", "csv")):
        assert (caution in officer.get(url).text) == warned, url
