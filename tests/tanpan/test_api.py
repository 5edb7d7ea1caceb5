import re

import pytest

from inventory.models import Value
from tests.inventory.review.support import submitted
from tests.support import MIAOLI, TAIPEI, load, row, sheet, upload_of, workbook
from tests.tanpan.api_client import YEAR, api, bearer

pytestmark = pytest.mark.django_db
RAIL = {"source": "軌道用電", "value": 1, "unit": "GWh"}


def write(client, *values):
    return client.post(f"{YEAR}/values", {"values": values}, content_type="application/json")


def test_write_values_and_read_the_inventory_its_file_and_its_factors():
    client = api("officer")
    assert write(client, RAIL).json()["years"] == [
        {"county": MIAOLI, "year": 2023, "new": 1, "changed": 0, "unchanged": 0}
    ]
    report = client.get(f"{YEAR}?analysis=true").json()
    assert (report["total"], report["base_year"]["year"], report["key_categories"]["level"][0]["share"]) == (
        494,
        2023,
        1,
    )
    assert [each["total"] for each in client.get("/api/v1/inventories").json()] == [494]
    assert client.get(f"{YEAR}/files/pdf").content.startswith(b"%PDF")
    assert workbook(client.get(f"{YEAR}/files/crf").content)["eCRF_2"]["D34"].value == 494
    assert {each["key"]: each["value"] for each in client.get(f"/api/v1/factors/{MIAOLI}/2023").json()}[
        "grid"
    ] == "0.494"


def test_one_bad_value_stores_none_and_is_named():
    answer = write(api("officer"), RAIL, {"source": "fuel.road", "item": "diesel", "value": "-5", "unit": "L"})
    assert (answer.status_code, [each["where"] for each in answer.json()["faults"]]) == (422, ["values.1.value"])
    assert not Value.objects.exists()


def test_an_impossible_factor_is_refused():
    answer = write(
        api("officer"), RAIL, {"source": "electricity.rail", "field": "factor", "value": "467", "unit": "kg/kWh"}
    )
    assert (answer.status_code, [each["where"] for each in answer.json()["faults"]]) == (422, ["values.1.value"])


def test_a_file_is_loaded_unless_it_is_a_dry_run():
    client, content = api("officer"), sheet(row("electricity.rail", 1, "GWh"))
    for query, stored in (("?dry_run=true", 0), ("", 1)):
        assert client.post(f"/api/v1/uploads{query}", upload_of(content)).json()["years"][0]["new"] == 1
        assert Value.objects.count() == stored


def test_the_roles_are_those_of_the_pages(officer):
    load(row("electricity.rail", 2, "GWh"))
    viewer, stranger = api("viewer"), api("officer", TAIPEI)
    file = sheet(row("electricity.rail", 1, "GWh"))
    assert [each.get(YEAR).status_code for each in (viewer, stranger, officer)] == [200, 403, 401]
    assert {stranger.get(url).status_code for url in (f"{YEAR}/files/csv", f"/api/v1/factors/{MIAOLI}/2023")} == {403}
    assert stranger.get("/api/v1/inventories").json() == []
    assert [write(each, RAIL).status_code for each in (viewer, stranger)] == [403, 403]
    assert [each.post("/api/v1/uploads", upload_of(file)).status_code for each in (viewer, stranger)] == [403, 422]
    assert Value.objects.get().content == "2"


def test_a_submitted_year_cannot_be_written(officer):
    submitted(officer.user, rail=2)
    assert write(api("officer"), RAIL).status_code == 422


def test_a_token_is_shown_once_and_can_be_revoked(officer):
    officer.user.set_password("a long test phrase")
    officer.user.save()
    officer.force_login(officer.user)
    assert 'id="token"' not in officer.post("/security/", {"action": "token", "password": "wrong"}).text
    token = re.search(
        r'id="token">([^<]+)', officer.post("/security/", {"action": "token", "password": "a long test phrase"}).text
    )[1]
    assert token not in officer.get("/security/").text
    assert bearer(token).get("/api/v1/inventories").status_code == 200
    officer.post("/security/", {"action": f"revoke-{officer.user.tokens.get().pk}"})
    assert bearer(token).get("/api/v1/inventories").status_code == 401
