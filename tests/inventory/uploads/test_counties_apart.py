"""One county's figures never reach another's staff, and one officer's mapping never overrides another's."""

import pytest

from inventory.models import SourceFile, Upload, Value
from tests.basics.sheets import formats
from tests.inventory.uploads import samples
from tests.inventory.uploads.support import Uploading, rows, stored
from tests.support import HSINCHU, MIAOLI, TAIPEI, findings, load, report, row, sheet

pytestmark = pytest.mark.django_db

SECRET = "987654"
PIGS = "年度|縣市|毛豬(頭)\n110|苗栗縣|500"


@pytest.fixture
def send(django_capture_on_commit_callbacks):
    return lambda client, *contents: Uploading(client, django_capture_on_commit_callbacks, contents)


def load_for_miaoli(sent):
    if "Not recognised" in sent.page:
        sent.map()
    sent.post(choose="", counties=[MIAOLI], years=[2021, 2023]).confirm()
    assert set(Value.objects.values_list("entry__inventory__county", flat=True)) == {MIAOLI}
    return sent.upload.files.get()


def cells(client, file, name=""):
    return client.get(f"/files/{file.pk}/cells/", {"sheet": name, "cells": "A1:L30"}).text


def table(text):
    return formats.text({"": rows(text)})


def book(**sheets):
    return formats.xlsx({name: rows(text) for name, text in sheets.items()})


COMPOST = "county|year|source|value|unit|note\n苗栗縣|2023|waste.compost|5|t|"
HOLDING_ANOTHER = {
    "a row that is not wanted": (table(f"{PIGS}\n110|臺北市|{SECRET}"), ""),
    "a row of another year": (table(f"{PIGS}\n109|臺北市|{SECRET}"), ""),
    "a row before 1990": (table(f"{PIGS}\n70|台北市|{SECRET}"), ""),
    "a row with a wrong year": (table(f"{PIGS}\n110|苗栗縣頭份市|1\n去年|臺北市|{SECRET}"), ""),
    "a misspelt county": (table(f"{PIGS}\n110|苗栗縣頭份市|1\n110|台北巿|{SECRET}"), ""),
    "an ambiguous county": (table(f"{PIGS}\n110|苗栗縣頭份市|1\n110|新竹|{SECRET}"), ""),
    "a township alone": (table(f"{PIGS}\n110|苗栗縣頭份市|1\n110|竹北市|{SECRET}"), ""),
    "a county's code": (book(a=PIGS, b=f"代碼|值\n63000|{SECRET}"), "b"),
    "an English name": (book(a=PIGS, b=f"Taipei City|{SECRET}"), "b"),
    "an unread sheet named for a county": (book(a=PIGS, 臺北市=f"草稿|{SECRET}"), "臺北市"),
    "counties across an unread sheet": (book(a=PIGS, b=f"項目|臺北市\n草稿|{SECRET}"), "b"),
    "an activity row with no value": (table(f"{COMPOST}\n臺北市|2023|waste.compost||t|{SECRET}"), ""),
    "a sheet beside an activity sheet": (book(a=COMPOST, b=f"臺北市|{SECRET}"), "b"),
    "a sheet beside a published table": (formats.xlsx(samples.stations(1) | {"b": [["臺北市", SECRET]]}), "b"),
    "a table under a published one": (
        formats.text({"": [*samples.WASTE[""], *rows(f"草稿|縣市|||||排放量\n|臺北市|||||{SECRET}")]}),
        "",
    ),
}


@pytest.mark.sweep
@pytest.mark.parametrize("authors_counties", [[MIAOLI], [MIAOLI, TAIPEI]], ids=["of one county", "of both"])
@pytest.mark.parametrize(("content", "name"), HOLDING_ANOTHER.values(), ids=HOLDING_ANOTHER)
def test_a_file_with_another_countys_rows_is_withheld(send, sign_in, officer, content, name, authors_counties):
    author = sign_in("officer", *authors_counties, username="author")
    sent = send(author, content)
    Upload.objects.update(options={"counties": [MIAOLI], "years": [2021, 2023]})
    file = load_for_miaoli(sent)
    assert officer.get(f"/files/{file.pk}/").status_code == 403
    assert SECRET not in cells(officer, file, name)
    assert f'href="/files/{file.pk}/"' not in officer.get(sent.url).text
    for entitled in (author, sign_in("steward")):
        assert entitled.get(f"/files/{file.pk}/").content == content


def test_a_file_is_withheld_though_its_record_names_one_county_and_calls_it_published(send, sign_in, officer):
    content = formats.xlsx(samples.stations(1) | {"草稿": [["排放量", SECRET]]})
    file = load_for_miaoli(send(sign_in("officer", MIAOLI, TAIPEI), content))
    SourceFile.objects.update(public=True, counties=[MIAOLI])
    Upload.objects.update(options={})
    assert officer.get(f"/files/{file.pk}/").status_code == 403
    assert SECRET not in cells(officer, file, "草稿")
    published = cells(officer, file, "銷售統計表")
    assert ("臺北市" in published, "Download the original" in published) == (True, False)


OWN = {
    "a mapped table": table(PIGS),
    "its townships, and a sheet of workings": book(a=f"{PIGS}\n110|苗栗縣頭份市|500", b="草稿|5"),
    "a note that speaks of another county": table(f"{COMPOST}比照臺北市"),
    "a published table": formats.xlsx(samples.stations(1)),
}


@pytest.mark.parametrize("content", OWN.values(), ids=OWN)
def test_a_countys_own_file_is_open_to_its_reviewer(send, officer, reviewer, content):
    file = load_for_miaoli(send(officer, content))
    assert reviewer.get(f"/files/{file.pk}/").content == content


def test_an_export_that_is_loaded_again_is_open_to_the_reviewer(send, sign_in, reviewer):
    load(row("waste.compost", 5, "t"))
    author = sign_in("officer", MIAOLI, HSINCHU)
    content = author.get(f"/{MIAOLI}/2023/export.xlsx").content
    file = load_for_miaoli(send(author, content))
    assert reviewer.get(f"/files/{file.pk}/").status_code == 200


def test_a_file_of_two_counties_is_open_to_whoever_sees_both(send, sign_in):
    content = sheet(*(row("waste.compost", 7, "t", county=county) for county in (MIAOLI, HSINCHU)))
    sent = send(sign_in("officer", MIAOLI, HSINCHU), content).confirm()
    url = f"/files/{sent.upload.files.get().pk}/"
    viewers = sign_in("viewer", MIAOLI, HSINCHU), sign_in("viewer", HSINCHU)
    assert [each.get(url).status_code for each in viewers] == [200, 403]


def test_an_officers_own_mapping_comes_before_a_later_one_of_a_colleague(send, sign_in):
    def rail(year, county, figure):
        return table(f"捷運用電\n年度|縣市|捷運用電\n{year}|{county}|{figure}")

    def in_unit(unit):
        return lambda fields: {name: unit for name in fields if name.endswith("-unit")}

    taipei, both = sign_in("officer", TAIPEI), sign_in("officer", MIAOLI, TAIPEI)
    first = send(taipei, rail(110, "臺北市", 5000))
    first.map(in_unit("度"))
    first.confirm()
    send(both, rail(110, "苗栗縣", 7)).map(in_unit("千度"))
    send(taipei, rail(111, "臺北市", 5100)).confirm()
    assert stored()[TAIPEI, 2022, "electricity.rail"] == (5100, "度")


def warning_with(peers, own):
    for county, tonnes in (*zip(("63000", "65000", "68000"), peers, strict=True), (MIAOLI, own)):
        load(
            row("statistic", 100, item="population", county=county),
            row("fuel.industry", 100 * tonnes, "tCO2e", field="co2e", county=county),
        )
    return [finding["message"] for finding in findings(report(), "outlier")]


def test_the_outlier_warning_tells_nothing_of_a_peers_draft():
    (message,) = warning_with((8, 11.7, 13), 50)
    assert "11.7" not in message
    assert warning_with((8, 9.2, 13), 50) == [message]


def test_trying_totals_does_not_find_a_peers_draft():
    """Three times 9.2 is 27.6 and three times 11.7 is 35.1, yet the warning begins at 30 for both."""
    for median in (9.2, 11.7):
        assert [bool(warning_with((8, median, 13), own)) for own in (29, 31)] == [False, True]
