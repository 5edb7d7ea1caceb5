"""Lone surrogates: halves of a character, which UTF-8 cannot write."""

import json
import zipfile

import pytest
from django.db import connection

from inventory.models import Upload, Value
from tanpan.backups.writing import write_backup
from tests.basics.sheets import formats
from tests.inventory.uploads import samples
from tests.inventory.uploads.support import RAIL, Uploading
from tests.support import MIAOLI
from tests.tanpan.api_client import YEAR, api

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("backup_without_snapshot")]
HEAD = ["county", "year", "source", "name", "value", "unit", "reference"]
ROW = [MIAOLI, 2023, "electricity.rail", "甲廠", 5, "GWh", "年報"]


@pytest.fixture
def upload(officer, django_capture_on_commit_callbacks):
    return lambda content: Uploading(officer, django_capture_on_commit_callbacks, [content])


def backed_up(tmp_path):
    write_backup(tmp_path / "backup.zip")
    with zipfile.ZipFile(tmp_path / "backup.zip") as archive:
        return archive.read("tables/inventory_upload.jsonl").decode()


def test_two_escaped_halves_are_one_character_and_one_alone_is_marked():
    assert formats.cells_of(formats.xlsx({"a": [["_xD840__xDC0B_", "甲_xD800_廠"]]})) == {"a": [["𠀋", "甲\ufffd廠"]]}


@pytest.mark.parametrize("column", range(len(HEAD)), ids=HEAD)
def test_a_cell_with_one_is_previewed_and_backed_up(upload, tmp_path, column):
    cells = [f"{cell}_xD800_" if index == column else cell for index, cell in enumerate(ROW)]
    uploading = upload(formats.xlsx({"a": [HEAD, cells]}))
    if HEAD[column] == "reference":  # which the preview of a new value does not show
        uploading.confirm()
        assert Value.objects.get().reference == "年報\ufffd"
    else:
        assert "\ufffd" in uploading.page
        assert "\ufffd" in backed_up(tmp_path)


def test_the_pages_that_show_a_files_cells_open(upload, officer):
    file = upload(formats.xlsx({"a": [["表_xDC00_"], *samples.PIGS[""]]})).upload.files.get()
    for page in (f"/files/{file.pk}/mapping/", f"/files/{file.pk}/cells/?sheet=a&cells=A1"):
        assert "表\ufffd" in officer.get(page).text


@pytest.mark.skipif(connection.vendor != "sqlite", reason="PostgreSQL never stored one")
def test_an_installation_that_stored_one_previews_and_backs_up_again(upload, tmp_path):
    uploading = upload(RAIL)
    preview = Upload.objects.get().preview | {"notices": [["甲\ud800廠", "甲\ud800廠"]]}
    Upload.objects.update(preview=preview)
    assert "甲\ufffd廠" in uploading.page
    assert "甲\ufffd廠" in backed_up(tmp_path)
    uploading.confirm()
    assert Value.objects.get().content == "2"


def test_the_api_stores_none():
    client = api("officer")
    for name in ("name", "unit", "reference", "source", "\ud800"):
        value = {"source": "electricity.rail", "value": 1, "unit": "GWh"}
        value[name] = value.get(name, "") + "\ud800"
        answer = client.post(f"{YEAR}/values", json.dumps({"values": [value]}), content_type="application/json")
        assert answer.status_code in (200, 422)
    assert client.get(YEAR).status_code in (200, 404)


def test_a_request_cannot_spell_one_in_another_character_set(officer):
    answer = officer.get("/factors/?q=%2B2AA-", CONTENT_TYPE="text/plain; charset=utf-7")
    assert "+2AA-" in answer.text
