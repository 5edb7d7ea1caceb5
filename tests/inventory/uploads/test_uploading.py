import datetime
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from factors.registry import factors_for
from inventory.models import Inventory, Upload, Value
from inventory.tasks import sweep
from inventory.uploads.services import jobs, loading
from tests.basics.sheets import formats
from tests.inventory.uploads import samples
from tests.inventory.uploads.support import RAIL, Uploading, rows, stored
from tests.support import (
    HSINCHU,
    MIAOLI,
    form_fields,
    line_of,
    load,
    report,
    row,
    sheet,
    workbook,
)

pytestmark = pytest.mark.django_db


@pytest.fixture
def upload(sign_in, django_capture_on_commit_callbacks):
    client = sign_in("officer", MIAOLI, HSINCHU)
    return lambda *contents: Uploading(client, django_capture_on_commit_callbacks, contents)


def test_the_preview_shows_the_effect_and_only_confirming_stores(upload):
    sent = upload(RAIL)
    assert ">988<" in sent.page
    assert not Inventory.objects.exists()
    sent.confirm()
    assert report()["total"] == 988
    load(row("electricity.rail", 1, "GWh"))
    jobs.upload_task(sent.upload.pk, Upload.objects.get(pk=sent.upload.pk).job)
    assert report()["total"] == 494


def test_a_change_since_the_preview_is_not_overwritten_unseen(upload):
    sent = upload(RAIL)
    load(row("electricity.rail", 1, "GWh"))
    assert ("Look at the preview again" in sent.confirm().page, report()["total"]) == (True, 494)
    sent.confirm()
    assert report()["total"] == 988


def test_an_activity_sheet_with_an_error_cannot_be_confirmed(upload):
    sent = upload(sheet(row("electricity.rail", "x2", "GWh"), row("waste.compost", 1, "t")))
    assert "cell I2: “x2” is not a number" in sent.page
    sent.post(basis=Upload.objects.get().preview["basis"])
    assert not Inventory.objects.exists()


def test_a_statistics_table_loads_without_its_refused_rows_which_download(upload):
    sent = upload(formats.text({"": [*samples.WASTE[""], ["112", "新竹", "=1", "2", "3"]]})).confirm()
    assert report()["statistics"]["waste_generated"] == 900
    (_, refused) = workbook(sent.client.get(f"{sent.url}refused.xlsx").content).active.values
    assert (refused[2], refused[3][:24], refused[4:7]) == ("B3", "“新竹” could be any of Hsi", ("112", "新竹", "=1"))


def test_twelve_months_are_dropped_together(upload):
    upload(*(formats.xlsx(samples.stations(month)) for month in range(1, 13))).confirm()
    assert line_of(report(), "fuel.road", "gasoline")["gases"]["CO2"] == pytest.approx(1200 * 2.263132872)


def test_both_facility_lists_together_count_each_facility_once(upload):
    upload(formats.text(samples.OPEN_DATA), formats.text(samples.REGISTRY)).confirm()
    assert report(HSINCHU, 2022)["total"] == 1200.5


def test_years_and_unsaid_things_are_asked_before_the_preview(upload):
    sent = upload(formats.xlsx(samples.BY_AGE), formats.text(samples.RICE), b"%PDF")
    _, rice, wrong = sent.upload.files.all()
    assert "Confirm and load" not in sent.post(remove=wrong.pk).page
    sent.post(choose="", years=[2009], **{f"year-{rice.pk}": "112", f"crop-{rice.pk}": "first_crop"}).confirm()
    assert set(Inventory.objects.values_list("county", "year")) == {(MIAOLI, 2009), (MIAOLI, 2023)}


def test_undoing_restores_values_years_and_factors_but_keeps_later_edits(upload):
    load(
        row("statistic", 1, item="population", year=2022, reference="Mine"),
        row("electricity.industry", 7, "kWh", period="1月", year=2022),
    )
    sent = upload(formats.text(samples.WIDE), formats.xlsx({"111": samples.BY_AGE["111"]})).confirm()
    load(row("electricity.industry", 9, "kWh", period="2月", year=2022))
    assert factors_for(MIAOLI, 2022, ["national.population"])
    assert "stay as they are: 1." in sent.undo()
    assert sorted(Value.objects.values_list("content", "reference")) == [("1", "Mine"), ("7", ""), ("9", "")]
    assert (Inventory.objects.count(), factors_for(MIAOLI, 2022, ["national.population"])) == (1, {})
    assert "undone already" in sent.undo()


def test_a_failure_while_storing_leaves_nothing(upload, monkeypatch):
    sent, store = upload(formats.text(samples.WIDE)), loading.store
    monkeypatch.setattr(loading, "store", lambda *args: 1 / 0 if Value.objects.exists() else store(*args))
    assert "nothing was stored" in sent.confirm().page
    assert not Inventory.objects.exists()
    monkeypatch.undo()
    sent.post().confirm()
    assert Inventory.objects.count() == 2


def test_an_upload_whose_task_was_lost_shows_progress_and_is_taken_up_again(
    officer, django_capture_on_commit_callbacks
):
    url = officer.post("/uploads/", {"file": SimpleUploadedFile("a.csv", RAIL)}).url
    assert "<progress" in officer.get(url).text
    Upload.objects.update(heartbeat=timezone.now() - datetime.timedelta(minutes=2))
    with django_capture_on_commit_callbacks(execute=True):
        sweep()
    assert ">988<" in officer.get(url).text


def test_an_unconfirmed_upload_is_its_authors_alone_and_can_be_discarded(upload, officer):
    sent = upload(RAIL)
    assert officer.get(sent.url).status_code == 403
    assert "檔案0.dat" in sent.client.get("/").text
    sent.post(discard="")
    assert not Upload.objects.exists()


def test_a_cell_is_shown_in_its_surroundings_unless_the_file_holds_other_counties(upload, officer):
    upload(
        formats.text(samples.TOWNSHIPS),
        sheet(*(row("waste.compost", 77, "t", county=county) for county in (MIAOLI, HSINCHU))),
    ).confirm()
    public, private = (
        f"/files/{value.file_id}/cells/?cells={value.cells}"
        for value in Value.objects.filter(entry__inventory__county=MIAOLI).order_by("file")
    )
    assert re.findall("<mark>(.*?)<", officer.get(public).text) == ["700"]
    assert "people_total" in officer.get(public).text
    assert "so it is not shown" in officer.get(private).text


SHAPES = {
    "townships down, with subtotals": (
        formats.text(samples.PIGS),
        {
            (HSINCHU, 2021, "pig"): 3000,
            (HSINCHU, 2021, "goat"): 10,
            (MIAOLI, 2021, "pig"): 500,
            (MIAOLI, 2021, "goat"): 5,
        },
    ),
    "years across": (
        formats.xlsx({"a": rows("毛豬在養量 單位：頭\n縣市|110|111\n苗栗縣|1|2\n總計|1|2")}),
        {(MIAOLI, 2021, "pig"): 1, (MIAOLI, 2022, "pig"): 2},
    ),
    "counties across": (
        formats.xlsx({"a": rows("山羊(單位：頭)\n年度|苗栗縣|新竹縣|合計\n110年|1|2|3")}),
        {(MIAOLI, 2021, "goat"): 1, (HSINCHU, 2021, "goat"): 2},
    ),
    "a merged header of two rows": (
        formats.xlsx(
            {"a": rows("縣市|110年||111年|\n|豬(頭)|鹿(頭)|豬(頭)|鹿(頭)\n苗栗縣|1|2|3|4")}, ["A1:A2", "B1:C1", "D1:E1"]
        ),
        {(MIAOLI, 2021, "pig"): 1, (MIAOLI, 2021, "deer"): 2, (MIAOLI, 2022, "pig"): 3, (MIAOLI, 2022, "deer"): 4},
    ),
    "a sheet a year": (
        formats.ods({year: rows(f"縣市|水牛(頭)\n苗栗縣|{year}") for year in ("110", "111")}),
        {(MIAOLI, 2021, "buffalo"): 110, (MIAOLI, 2022, "buffalo"): 111},
    ),
    "a sheet a county, with items down": (
        formats.xls(
            {
                name: rows(f"{name}家畜 單位：頭\n種類|2021\n馬|{n}\n合計|{n}")
                for name, n in (("苗栗縣", 1), ("新竹縣", 2))
            }
        ),
        {(MIAOLI, 2021, "horse"): 1, (HSINCHU, 2021, "horse"): 2},
    ),
    "a county's own row among its townships": (
        formats.text({"": rows("年|地區|毛豬(頭)\n110|苗栗縣|31\n110|苗栗縣頭份市|10\n110|苗栗縣後龍鎮|20")}),
        {(MIAOLI, 2021, "pig"): 30},
    ),
    "year and month in two columns": (
        formats.text({"": rows("年|月|縣市|捷運用電(千度)\n110|1|苗栗縣|5\n110|2|苗栗縣|6")}),
        {(MIAOLI, "2021-01", "electricity.rail"): 5, (MIAOLI, "2021-02", "electricity.rail"): 6},
    ),
}


@pytest.mark.parametrize(("content", "expected"), SHAPES.values(), ids=SHAPES)
def test_the_proposed_mapping_reads_the_table(upload, content, expected):
    sent = upload(content)
    assert "Not recognised" in sent.page
    assert sent.map().status_code == 302
    if "Years to load" in sent.page:
        sent.post(choose="", years=[2021, 2022], counties=[MIAOLI, HSINCHU])
    sent.confirm()
    assert {where: number for where, (number, _) in stored().items()} == expected


def test_a_mapping_is_recognised_next_year_in_another_order(upload):
    sent = upload(formats.text(samples.PIGS))
    sent.map()
    upload(
        formats.xlsx({"a": rows("111年各鄉鎮家畜在養量\n單位：頭\n山羊|縣市|鄉鎮|毛豬\n8|苗栗縣|後龍鎮|600")})
    ).confirm()
    assert stored() == {(MIAOLI, 2022, "pig"): (600, "頭"), (MIAOLI, 2022, "goat"): (8, "頭")}
    assert "Not recognised" in upload(formats.text({"": [["110年屠宰量"], *samples.PIGS[""][1:]]})).page


def test_a_mapping_with_a_wrong_unit_is_refused_beside_its_series(upload):
    response = upload(formats.text(samples.PIGS)).map(
        lambda fields: {name: "公頃" for name in fields if name.endswith("-unit")}
    )
    assert "The unit “公頃” does not fit" in response.text


def test_the_preview_counts_national_figures_that_come_with_it(upload):
    load(row("published", 5, "tCO2e", item="farm_energy", field="co2e", year=2022))
    upload(formats.xlsx(samples.BALANCE)).post(choose="", years=[2022], counties=[MIAOLI], allocate="on").confirm()
    sent = upload(formats.xlsx({"111": samples.BY_AGE["111"]}))
    previewed = Upload.objects.get(pk=sent.upload.pk).preview["inventories"][0]
    sent.confirm()
    result = report(year=2022)
    assert (previewed["before"], previewed["after"], result["complete"]) == (5, result["total"], True)
    assert result["total"] == pytest.approx(5 + 3000 * 1.7544, rel=1e-4)


def test_removing_a_file_keeps_what_was_typed_for_the_others(upload):
    sent = upload(formats.xlsx(samples.BY_AGE), formats.text(samples.RICE), b"county,use\nx,1")
    _, rice, unknown = sent.upload.files.all()
    assert "Map its columns or remove it" in sent.page
    fields = form_fields(sent.client.get(sent.url), "choices") | {f"year-{rice.pk}": "112", "years": [2009]}
    sent.post(**fields, remove=unknown.pk)
    kept = form_fields(sent.client.get(sent.url), "choices")
    assert (kept[f"year-{rice.pk}"], kept[f"crop-{rice.pk}"], kept["years"]) == (["2023"], [""], ["2009"])
    assert "Map its columns" not in sent.page
    sent.post(**kept | {f"crop-{rice.pk}": "first_crop"}).confirm()
    assert set(Inventory.objects.values_list("year", flat=True)) == {2009, 2023}


def test_each_file_shows_its_years_and_whether_any_is_chosen(upload):
    sent = upload(formats.xlsx(samples.BY_AGE), formats.xlsx(samples.stations(1)))
    assert ("2009–2022" in sent.page, "none of the chosen years" in sent.page) == (True, False)
    assert sent.post(choose="", years=[2009]).page.count("none of the chosen years") == 1


def two_years():
    return sheet(
        *(row("electricity.rail", 2, "GWh", county=c, year=y) for c in (MIAOLI, HSINCHU) for y in (2021, 2022))
    )


def test_confirming_with_changed_ticks_shows_their_preview_first(upload):
    sent = upload(two_years())
    shown = form_fields(sent.client.get(sent.url), "choices") | {"counties": [MIAOLI, HSINCHU]}
    narrowed = shown | {"years": ["2021"], "counties": [HSINCHU]}
    sent.post(**narrowed, basis=Upload.objects.get().preview["basis"])
    assert "Your choices changed, so nothing is loaded yet." in sent.page
    assert not Inventory.objects.exists()
    sent.post(**narrowed, basis=Upload.objects.get().preview["basis"])
    assert list(Inventory.objects.values_list("county", "year")) == [(HSINCHU, 2021)]


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_two_uploads_of_one_value_are_undone_in_either_order(upload, order):
    load(row("electricity.rail", 7, "GWh"))
    sent = [
        upload(sheet(row("electricity.rail", value, "GWh"), row("electricity.rail", value, "GWh", year=2018))).confirm()
        for value in (222, 111)
    ]
    for index in order:
        page = sent[index].undo()
    assert report()["total"] == pytest.approx(7 * 494)
    assert [each.year for each in Inventory.objects.all()] == [2023]
    assert "Undone: " in page
