"""No way of making a year makes one that has not begun."""

import pytest
from django.test import Client

from basics.quantities.text import Refusal
from basics.quantities.years import ROC_OFFSET
from basics.sheets.cells import FileRefusal
from factors.models import County
from inventory.estimates.services import fill_years
from inventory.models import Inventory
from tanpan.accounts.services import issue_token
from tests.support import MIAOLI, THIS_YEAR, load, load_bytes, row

pytestmark = pytest.mark.django_db
NEXT = THIS_YEAR + 1


@pytest.mark.parametrize("stated", [{"year": NEXT - ROC_OFFSET}, {"year": ""}])
def test_an_activity_sheet_is_refused_whole(stated):
    with pytest.raises(FileRefusal) as refusal:
        load(row("electricity.rail", 1, "GWh", **stated), year=None if stated["year"] else NEXT)
    assert f"{NEXT} has not begun" in refusal.value.message.en
    assert not Inventory.objects.exists()


def test_a_government_table_loads_only_the_years_that_have_begun():
    months = "".join(f"{year - ROC_OFFSET}01,苗栗縣,住宅,100,100\n" for year in (2023, NEXT))
    plan = load_bytes(f"年月,縣市,用電性質,售電量(千度),用電佔比(%)\n{months}".encode())
    assert [each.year for each in Inventory.objects.all()] == [2023]
    assert any("have not begun" in notice.en for notice in plan.notices)


def test_the_start_page_takes_this_year_and_neither_offers_nor_takes_the_next(officer):
    def start(year):
        return officer.post("/start/", {"county": MIAOLI, "year": year, "structure": "no"})

    assert start(THIS_YEAR).status_code == 302
    assert officer.get("/start/").context["form"].initial["year"] == THIS_YEAR
    assert "has not begun" in start(NEXT).text
    assert Inventory.objects.count() == 1


def test_the_api_and_the_estimate_refuse_it(officer):
    client = Client(headers={"Authorization": f"Bearer {issue_token(officer.user, 'test')}"})
    values = {"values": [{"source": "electricity.rail", "value": 1, "unit": "GWh"}]}
    answer = client.post(f"/api/v1/inventories/{MIAOLI}/{NEXT}/values", values, content_type="application/json")
    assert answer.status_code == 422
    with pytest.raises(Refusal):
        fill_years(officer.user, County.objects.get(pk=MIAOLI), [2023, NEXT])
    assert not Inventory.objects.exists()
