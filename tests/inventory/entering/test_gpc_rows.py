"""An officer answers every row of GPC BASIC, and a county inventory requires no more than it did."""

import pytest

from inventory.compilation import compilation_of
from inventory.core.engine.catalogue import TODAY
from inventory.core.methods.gpc import BASIC, REFERENCES
from inventory.core.submissions.format_1 import released_catalogue
from reports.tables import build
from tests.inventory.review.support import approved, whole_year
from tests.reports.support import content
from tests.support import inventory_of, load, report, row, settle, workbook

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("made_up_county")]
ROWS = [code for code, each in REFERENCES.items() if BASIC in each.totals]


def gpc_table():
    settle()
    return {each.label.split()[0]: each.cells for each in build("gpc", compilation_of(inventory_of())).rows}


def mark(client, rows, notation="NO"):
    typed = {"rows": rows, "notation": notation, "reason": "None here"}
    return client.post(inventory_of().url("gpc-rows"), typed, follow=True).text


def test_no_more_is_required_or_listed(officer):
    assert [each.code for each in TODAY.required] == [each.code for each in released_catalogue().required]
    load(*whole_year())
    assert "Electric road vehicles" not in officer.get(inventory_of().url("data", "energy")).text
    load(row("electricity.road", 1, "GWh"))
    assert "Electric road vehicles" in officer.get(inventory_of().url("data", "energy")).text


def test_every_row_takes_a_figure():
    sources = {each.gpc: each.code for each in TODAY.sources.values()}
    load(*(row(sources[code], 2**n, "tCO2e", method="reported", field="co2e") for n, code in enumerate(ROWS)))
    table = gpc_table()
    assert [table[code][2].value for code in ROWS] == [2**n for n in range(len(ROWS))]
    inside = sum(2**n for n, code in enumerate(ROWS) if REFERENCES[code].scope != "3")
    sheet = workbook(content("crf"))["eCRF_2"]
    assert report()["total"] == sheet["B34"].value + sheet["D34"].value == inside
    assert sheet["F34"].value == 2 ** len(ROWS) - 1 - inside


def test_every_row_takes_a_key_and_the_year_then_meets_basic(officer, reviewer):
    load(*whole_year())
    before = gpc_table()
    left = [code for code in ROWS if before[code][1].value == "Not covered"]
    assert len(left) == 15
    assert "Every row of GPC BASIC has" in mark(officer, left)
    approved(officer.user, reviewer.user)
    table = gpc_table()
    assert ({table[code][1].value for code in left}, report()["total"]) == ({"NO"}, 494)
    assert workbook(content("crf"))["eCRF_1"]["B18"].value.startswith("BASIC. ")


def test_a_key_never_covers_a_figure(officer):
    sent = row("waste.incineration", 5, "tCO2e", method="reported", field="co2e")
    load(sent, row("waste.incineration", "outside", field="boundary"))
    page = mark(officer, ["III.3.1", "III.3.2"])
    assert ("Filled in since you opened the page: III.3.2" in page, "None here" in page) == (True, True)
    mark(officer, ["III.3.1"])
    table = gpc_table()
    assert (table["III.3.1"][1].value, table["III.3.2"][2].value) == ("NO", 5)
