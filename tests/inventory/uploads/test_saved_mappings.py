"""A saved mapping is applied unasked only to a file that names its series and has the figures expected."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

from inventory.models import SavedMapping, Value
from tanpan.accounts.services import issue_token
from tests.basics.sheets import formats
from tests.inventory.uploads.outcomes import csv, rows
from tests.inventory.uploads.support import Uploading, stored
from tests.support import MIAOLI, form_fields, load, row
from tests.tanpan.api_client import bearer

pytestmark = pytest.mark.django_db

PIGS, BURNT = ("畜牧・豬・年底在養量", "頭"), ("焚化・焚化量", "公噸")
ASKED = "Which series is this?"


def series(year, figure, title=""):
    return csv(f"{title}; 年度|總計|苗栗縣|新竹縣; {year}|{figure + 70}|{figure}|70")


@pytest.fixture
def send(officer, django_capture_on_commit_callbacks):
    return lambda content, client=officer: Uploading(client, django_capture_on_commit_callbacks, [content])


def map_to(sent, destination, name):
    def change(fields):
        endings = dict(zip(("-to", "-unit"), destination, strict=True))
        return {field: endings[end] for field in fields for end in endings if field.endswith(end)} | {"name": name}

    assert sent.map(change).status_code == 302
    return sent


def choose(sent, name):
    saved = next(each for each in SavedMapping.objects.all() if str(each) == name)
    return sent.post(choose="", **{f"mapping-{sent.upload.files.get().pk}": saved.pk})


def test_a_file_with_the_same_headings_is_asked_what_it_is(send):
    map_to(send(series(2014, 640)), PIGS, "毛豬").confirm()
    burnt = send(series(2014, 900))
    assert (ASKED in burnt.page, "Confirm and load" in burnt.page) == (True, False)
    proposed = form_fields(burnt.client.get(f"/files/{burnt.upload.files.get().pk}/mapping/"), "mapping")
    assert [value for name, value in proposed.items() if name.endswith("-to")] == [[""]]
    map_to(burnt, BURNT, "焚化").confirm()

    later = send(series(2015, 650))
    assert all(f"“{name}”" in later.page for name in ("毛豬", "焚化"))
    choose(later, "毛豬").confirm()
    assert stored() == {
        (MIAOLI, 2014, "pig"): (640, "頭"),
        (MIAOLI, 2014, "waste.incineration"): (900, "公噸"),
        (MIAOLI, 2015, "pig"): (650, "頭"),
    }


@pytest.mark.parametrize(
    ("title", "figure", "asked"),
    [("毛豬在養量", 700, False), ("毛豬在養量", 7000, True), ("各縣市統計指標", 700, True), ("毛豬屠宰量", 700, True)],
)
def test_it_takes_both_a_name_and_near_figures(send, title, figure, asked):
    map_to(send(series(2014, 640, title)), PIGS, "毛豬").confirm()
    assert (ASKED in send(series(2015, figure, title)).page) == asked


@pytest.mark.parametrize(
    "table",
    [
        "苗栗縣焚化量 單位：{}; 年度|數量; {}|{}",
        "苗栗縣垃圾; 年度|焚化量({}); {}|{}",
        "苗栗縣焚化量; 年度|數量; |{}; {}|{}",
    ],
)
def test_a_mapping_is_offered_when_only_the_unit_has_changed(send, table):
    map_to(send(csv(table.format("公噸", 2014, 640))), BURNT, "焚化").confirm()
    assert ASKED not in send(csv(table.format("公頃", 2015, 650))).page
    later = send(csv(table.format("千公噸", 2015, 0.65)))
    assert ASKED in later.page
    choose(later, "焚化").confirm()
    assert stored()[MIAOLI, 2015, "waste.incineration"] == (0.65, "千公噸")


def test_a_sheets_name_tells_two_series_apart(send):
    def book(name, year):
        return formats.xlsx({name: rows(f"年度|苗栗縣|新竹縣; {year}|640|70")})

    map_to(send(book("毛豬", 2014)), PIGS, "毛豬").confirm()
    map_to(send(book("焚化量", 2014)), BURNT, "焚化").confirm()
    send(book("毛豬", 2015)).confirm()
    assert {what for _, year, what in stored() if year == 2015} == {"pig"}
    assert ASKED in send(book("掩埋量", 2015)).page


def test_the_estimate_serves_where_there_are_no_last_figures(send):
    def people(figure):
        return csv(f"年度|縣市|人口數; 112|苗栗縣|{figure}")

    send(csv("年度|縣市|人口數; 112|新竹縣|5")).map()
    # Miaoli had 534,575 people at the end of 2023.
    assert [ASKED in send(people(figure)).page for figure in (534_575, 4 * 534_575)] == [False, True]


def test_a_colleagues_change_after_the_preview_is_not_loaded_unseen(send, sign_in):
    colleague = sign_in("officer", MIAOLI, username="colleague")
    map_to(send(series(2014, 640, "焚化量"), colleague), BURNT, "焚化")
    sent = send(series(2015, 650, "焚化量"))
    load(row("waste.incineration", 650, "kt", year=2013))
    map_to(send(series(2014, 640, "焚化量"), colleague), (BURNT[0], "千公噸"), "焚化")
    assert "Look at the preview again" in sent.confirm().page
    assert (MIAOLI, 2015, "waste.incineration") not in stored()


@pytest.fixture
def two_saved(send):
    map_to(send(series(2014, 640)), PIGS, "毛豬")
    map_to(send(series(2014, 900)), BURNT, "焚化")


def test_the_command_refuses_with_the_choices_and_takes_one(two_saved, tmp_path):
    path, errors = tmp_path / "a.csv", io.StringIO()
    path.write_bytes(series(2015, 910))
    for wrong in ([], ["--mapping", "掩埋"]):
        with pytest.raises(CommandError):
            call_command("load", path, *wrong, stderr=errors)
    assert all(errors.getvalue().count(each) == 2 for each in ("--mapping", "“毛豬”", "“焚化”"))
    assert not Value.objects.exists()
    call_command("load", path, "--mapping", "焚化", stdout=io.StringIO())
    assert stored()[MIAOLI, 2015, "waste.incineration"] == (910, "公噸")


def test_the_api_refuses_with_the_choices_and_takes_one(two_saved, officer):
    client = bearer(issue_token(officer.user, "test"))

    def post(query=""):
        return client.post(f"/api/v1/uploads{query}", {"file": SimpleUploadedFile("a.csv", series(2015, 650))})

    refused = post()
    assert refused.status_code == 422
    assert all(name in str(refused.json()) for name in ("毛豬", "焚化"))
    assert post(f"?mapping={SavedMapping.objects.earliest('pk').pk}").status_code == 200
    assert stored() == {(MIAOLI, 2015, "pig"): (650, "頭")}


def test_an_unclear_unit_is_asked_on_the_page_and_by_the_command(send, tmp_path):
    content = csv("統計期|縣市別|一般廢棄物產生量|廚餘回收量; 112年|苗栗縣|321.5|12.25; 註：本表以千公噸計。")
    path, errors = tmp_path / "a.csv", io.StringIO()
    path.write_bytes(content)
    with pytest.raises(CommandError):
        call_command("load", path, stderr=errors)
    assert "the file says “千公噸”. Give --unit." in errors.getvalue()
    sent = send(content)
    asked = [name for name in form_fields(sent.client.get(sent.url), "choices") if name.startswith("unit-")]
    assert "is not known" in sent.send(sent.url, dict.fromkeys(asked, "車") | {"choose": ""}).text
    sent.post(choose="", **dict.fromkeys(asked, "千公噸")).confirm()
    assert stored()[MIAOLI, 2023, "waste_generated"] == (321.5, "千公噸")
