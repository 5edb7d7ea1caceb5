"""The files of a .zip, each as a file of its own: in the browser, the command and the API."""

import io

import pytest
from django.core.management import CommandError, call_command

from inventory.models import SourceFile, Value
from tests.basics.sheets import cell_styles, downloads
from tests.basics.sheets.cell_styles import Raised, Thousands
from tests.inventory.uploads import samples
from tests.inventory.uploads.sample_files import WASTE
from tests.inventory.uploads.support import RAIL, Uploading
from tests.support import load_bytes, report, row, sheet, upload_of
from tests.tanpan.api_client import api

pytestmark = pytest.mark.django_db
GOOD = {"軌道.csv": RAIL, "廢棄物.xls": downloads.html(WASTE), "說明.pdf": b"%PDF-1.7"}
WRONG = {"錯誤.csv": sheet(row("waste.compost", "many", "t"))}


@pytest.fixture
def upload(officer, django_capture_on_commit_callbacks):
    return lambda *contents: Uploading(officer, django_capture_on_commit_callbacks, contents)


def is_loaded():
    result = report()
    return (result["total"], result["statistics"]["waste_generated"]) == (2 * 494, 237_548)


def test_each_value_leads_to_its_cell_in_its_own_file(upload, officer):
    uploading = upload(downloads.zipped_on_windows(GOOD))
    assert "are passed over: 檔案0.dat › 說明.pdf" in uploading.page
    uploading.confirm()
    assert is_loaded()
    value = Value.objects.get(content="237548")
    assert (value.file.filename, value.cells) == ("檔案0.dat › 廢棄物.xls", "C2")
    assert "237548" in officer.get(f"/files/{value.file_id}/cells/", {"sheet": value.sheet, "cells": "C2"}).text
    assert officer.get(f"/files/{value.file_id}/").content == GOOD["廢棄物.xls"]
    uploading.undo()
    assert not Value.objects.exists()


def test_a_wrong_file_in_it_is_named_and_can_be_removed(upload):
    uploading = upload(downloads.zipped(GOOD | WRONG))
    assert "檔案0.dat › 錯誤.csv cell I2" in uploading.page
    uploading.post(remove=SourceFile.objects.get(filename__endswith="錯誤.csv").pk).confirm()
    assert is_loaded()


def test_a_file_in_it_can_be_mapped(upload):
    uploading = upload(downloads.zipped({"家畜.xls": downloads.html(samples.PIGS)}))
    uploading.map()
    uploading.confirm()
    assert Value.objects.get(entry__item="pig").content == "500"


def test_the_limit_on_files_counts_those_in_archives(officer):
    archives = [upload_of(downloads.zipped({f"{n}.csv": RAIL for n in range(21)}))["file"] for _ in range(2)]
    assert "the limit is 40 files" in officer.post("/uploads/", {"file": archives}).text
    assert not SourceFile.objects.exists()


def test_the_command_loads_each_by_itself(tmp_path):
    (tmp_path / "下載.zip").write_bytes(downloads.zipped(GOOD | WRONG))
    printed, errors = io.StringIO(), io.StringIO()
    with pytest.raises(CommandError, match=r"Nothing was stored from: \S+下載.zip › 錯誤.csv$"):
        call_command("load", tmp_path / "下載.zip", stdout=printed, stderr=errors)
    assert is_loaded()
    assert "下載.zip › 說明.pdf" in printed.getvalue()
    assert "下載.zip › 錯誤.csv: cell I2" in errors.getvalue()


def test_the_api_loads_all_or_none():
    client = api("officer")
    client.cookies["tanpan_language"] = "en"
    refused = client.post("/api/v1/uploads", upload_of(downloads.zipped(GOOD | WRONG)))
    assert [fault["where"] for fault in refused.json()["faults"]] == ["test.xlsx › 錯誤.csv cell I2"]
    unknown = client.post("/api/v1/uploads", upload_of(downloads.zipped(GOOD | {"其他.csv": "a,b\n1,2"})))
    assert [fault["where"] for fault in unknown.json()["faults"]] == ["test.xlsx › 其他.csv"]
    assert client.post("/api/v1/uploads?dry_run=true", upload_of(downloads.zipped(GOOD))).status_code == 200
    assert not SourceFile.objects.exists()
    assert "說明.pdf" in str(client.post("/api/v1/uploads", upload_of(downloads.zipped(GOOD))).json()["warnings"])
    assert is_loaded()


def test_how_cells_were_read_is_reported():
    head = [*WASTE[""][0], "備註"]
    workbook = cell_styles.xls([["單位：千公噸"], head, ["112年", "苗栗縣", Raised("237.548", "1"), Thousands(14_086)]])
    notices = " ".join(str(notice) for notice in load_bytes(workbook).notices)
    assert "Raised footnote marks are left out: sheet “Sheet1”, cell C3." in notices
    assert "read as shown: sheet “Sheet1”, cell D3." in notices


def test_the_picker_offers_what_is_read(officer):
    offered = officer.get("/uploads/").text.partition('accept="')[2].partition('"')[0].split(",")
    assert {".xlsx", ".xls", ".ods", ".csv", ".txt", ".json", ".xml", ".html", ".zip"} <= set(offered)
