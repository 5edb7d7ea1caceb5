import pytest

from inventory.compilation import compilation_of
from inventory.models import Change, Measure, Target
from reports.tables import build
from tests.inventory.core.stating import stated
from tests.inventory.review.support import submitted, whole_year
from tests.reports.support import content, text_in
from tests.support import inventory_of, load, saved, workbook

pytestmark = pytest.mark.django_db
BOILERS = {
    "area": "製造",
    "name": "=鍋爐汰換",
    "last_year": "116",
    "status": "running",
    "expected": "1,000",
    "achieved": "850",
}


def add(client, what, **fields):
    return client.post(
        inventory_of().url("plan-item", what, **({"id": fields.pop("id")} if "id" in fields else {})), fields
    )


def rows(slug):
    return [[cell.value for cell in each.cells] for each in build(slug, compilation_of(inventory_of())).rows]


@pytest.mark.usefixtures("made_up_county")
def test_the_gap_and_what_the_measures_cover(officer):
    others = [each for year in (2020, 2023) for each in whole_year(0, year=year) if each["source"] != "fuel.road"]
    load(*others, stated("fuel.road", 1000, 2, year=2020), stated("fuel.road", 900, 2))
    add(officer, "target", year="119", reduction="40%")
    add(officer, "measure", **BOILERS | {"expected": "100"})
    add(officer, "measure", area="運輸", name="Too late", last_year="2031", expected="500")
    add(officer, "measure", area="運輸", name="Given up", status="stopped", expected="500")
    measures = 100 + 500 * 7 / 8  # “Too late” has taken seven of its steps from 2024 to 2031
    assert rows("targets") == [
        [0.4],
        [900],
        [600],
        [300],
        [0],
        [0],
        [measures],
        [300 - measures],
        [300 - measures],
        ["0.319"],
    ]
    page = officer.get(inventory_of().url("targets")).text
    assert "emissions were 20 t above the county" in page  # the path is at 1,000 − 3 × 40
    assert "no inventory of 2005" in page
    assert rows("national-targets") == [["28 ± 2%"], ["32 ± 2%"], ["38 ± 2%"], ["Net zero"]]
    assert all("=鍋爐汰換" in text_in(kind, content(kind)) for kind in ("odt", "xlsx"))


def test_the_nations_targets_need_2005_itself():
    load(stated("fuel.road", 1000, 2, year=2005), stated("fuel.road", 900, 2))
    assert [[round(tonnes) for tonnes in each[1:]] for each in rows("national-targets")] == [
        [720, 180],
        [680, 220],
        [620, 280],
        [0, 900],
    ]


def test_bad_input_and_a_second_editor_are_refused(officer):
    load(*whole_year())
    assert "from 0 to 100" in add(officer, "target", year="2030", reduction="140").text
    assert "before the first year" in add(officer, "measure", **BOILERS, first_year="2040").text
    add(officer, "target", year="2030", reduction="40")
    assert "exists already" in add(officer, "target", year="119", reduction="10").text
    edit = {"id": Target.objects.get().pk, "year": "2030", "opened-with": '{"year":"2030","reduction":"40"}'}
    add(officer, "target", **edit, reduction="50")
    assert "Someone changed" in add(officer, "target", **edit, reduction="60").text
    assert Target.objects.get().reduction == 50
    officer.post(inventory_of().url("plan-item-remove", "target", id=edit["id"]), {"version": "2"})
    assert not Target.objects.exists()
    assert Change.objects.filter(kind="plan").count() == 3
    assert "Reduction from the base year" in officer.get("/trail/").text


def test_the_register_goes_through_excel_and_back(officer, sign_in, drop):
    load(*whole_year())
    add(officer, "measure", **BOILERS)
    url = inventory_of().url("targets")
    book = workbook(
        sign_in("viewer", "10005", language="zh-hant").get(inventory_of().url("measures-file", "xlsx")).content
    )
    assert [book.active["B2"].data_type, book.active["H2"].value, book.active["I2"].value] == ["s", "執行中", 1000]
    assert "0 new, 0 changed, 1 unchanged" in drop(saved(book), url=url).page
    book.active["J2"] = 900
    book.active.append(["住商", "節電", None, 112, 113, "many"])
    assert "cell F3" in drop(saved(book), url=url).page
    assert Measure.objects.get().achieved == 850
    book.active["F3"] = "1,200"
    drop(saved(book), url=url).confirm()
    assert list(Measure.objects.values_list("achieved", "central_budget")) == [(900, None), (None, 1200)]


def test_a_submitted_report_keeps_its_measures(officer):
    load(*whole_year())
    add(officer, "measure", **BOILERS)
    submitted(officer.user)
    add(officer, "measure", area="住商", name="Added later")
    assert "Addedlater" not in text_in("odt", content("odt"))
    assert "Added later" in officer.get(inventory_of().url("targets")).text
