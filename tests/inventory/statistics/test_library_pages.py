"""The library in the browser: its pages, and uploads through the preview and undo."""

import html
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from basics.editing.permissions import OPERATOR
from basics.quantities.years import this_year
from factors.library.services import ship
from factors.library.store import current_library
from factors.registry import factors_for
from inventory.models import Inventory, Upload
from tanpan.accounts.models import User
from tanpan.accounts.setup import setup_code
from tests.basics.sheets import formats
from tests.factors.support import (
    BALANCE,
    LPG_T_PER_KL,
    figure,
    people,
    save_figures,
    share_entry,
    shipped_library,
    stated,
    statistics_sheet,
)
from tests.factors.test_factor_pages import save
from tests.forms import OpenPage
from tests.inventory.uploads import samples
from tests.inventory.uploads.support import Uploading
from tests.support import MIAOLI, TAIPEI, form_fields, report, set_factor

pytestmark = pytest.mark.django_db

MIAOLI_2023 = f"/statistics/population/2023/?county={MIAOLI}"


class LibraryUpload(Uploading):
    def __init__(self, client, committing, contents):
        self.client, self.committing = client, committing
        files = [SimpleUploadedFile(f"檔案{number}.dat", content) for number, content in enumerate(contents)]
        self.url = self.send("/statistics/upload/", {"file": files}).url
        self.upload = Upload.objects.latest("pk")


@pytest.fixture
def steward(sign_in):
    return sign_in("steward")


@pytest.fixture
def upload(steward, django_capture_on_commit_callbacks):
    return lambda *contents: LibraryUpload(steward, django_capture_on_commit_callbacks, contents)


def words(response):
    assert response.status_code == 200
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", response.text)).split())


def census(value, year=2023):
    return statistics_sheet(f"population,,苗栗縣,{year},{value},人,A census")


def test_the_page_says_what_a_year_lacks_and_links_to_who_publishes_it(officer):
    assert 'href="/statistics/"' in officer.get("/").text
    assert "What the estimate for 2025 still lacks" in words(officer.get("/statistics/"))
    page = officer.get("/statistics/?year=114")
    lacking, held = words(page).split("What the library holds")
    assert "National energy use 2025 All counties Another year stands in Energy Administration Energy bal" in lacking
    assert 'href="https://ea01.moeaea.gov.tw/a0303/02/"' in page.text.split('id="holdings"')[0]
    assert "Forest area" not in lacking  # a share may be another year's
    assert "Months held: 1" in held
    assert "2000–2017" in held  # landfill
    assert "All counties No total Taipower" in words(officer.get(f"/statistics/?year={this_year()}"))
    assert "Nothing. Every county's" in words(officer.get("/statistics/?year=112"))
    assert "is not a year" in words(officer.get("/statistics/?year=soon"))


def test_every_series_has_a_page_and_a_download(officer):
    pages = set(re.findall(r'href="(/statistics/\w+/)"', officer.get("/statistics/").text))
    assert len(pages) == 19
    assert all(words(officer.get(page)) for page in pages)
    assert re.search(r"Miaoli County person [\d, ]+ 534,575 ", words(officer.get("/statistics/population/")))
    rice = [each for each in shipped_library() if each.series == "rice"]
    assert officer.get("/statistics/export.csv?series=rice").text.count("\n") == 1 + len(rice)


@pytest.mark.parametrize(
    "path",
    [
        "weather/",
        "rice/soon/",
        "rice/2023/?county=1",
        "rice/2023/?item=x",
        "export.csv?series=x",
        "rice/2023/?county=%00",
    ],
)
def test_what_cannot_exist_is_not_found(officer, path):
    assert officer.get(f"/statistics/{path}").status_code == 404


def test_an_upload_is_previewed_loaded_traced_and_undone(upload, officer):
    sent = upload(formats.xlsx(samples.BY_AGE), census(500_000))
    assert all(text in sent.page for text in ("Into the statistics library", "534,575", "500,000"))
    assert stated(current_library()) == stated(shipped_library())
    sent.confirm()
    assert (figure("population"), figure("population", year=2009), Inventory.objects.count()) == (500_000, 2500, 0)
    assert "2 In force 500,000 person A census 檔案1.dat cell E2" in words(officer.get(MIAOLI_2023))
    page = officer.get(f"/statistics/population/2009/?county={MIAOLI}").text
    assert "<mark>2500</mark>" in officer.get(html.unescape(re.search(r'href="(/files/[^"]+)"', page)[1])).text
    assert "Miaoli County · 2009" in words(officer.get("/trail/"))
    assert officer.post(f"{sent.url}undo/").status_code == 403
    sent.undo()
    assert stated(current_library()) == stated(shipped_library())
    assert "Withdrawn" in words(officer.get("/statistics/population/"))
    ship([people(7), people(8, year=2009)], "A release")  # after an undo, nobody here has set these
    assert (figure("population"), figure("population", year=2009)) == (7, 8)


def test_the_preview_shows_the_estimates_of_the_years_that_change_most(upload):
    people = {2017: 1_100_000, 2019: 545_460, 2023: 534_576}  # twice as many, and one more
    page = upload(*(census(number, year) for year, number in people.items())).page
    assert (page.count("All 22 counties"), "All 22 counties 2017" in page) == (2, True)


def test_undo_leaves_later_revisions_unless_they_are_undone_too(upload):
    first, second, third = (upload(census(value)).confirm() for value in (500_001, 500_002, 500_003))
    assert "stay as they are: 1." in first.undo()
    third.undo()
    assert figure("population") == 500_002
    second.undo()
    assert figure("population") == 500_001


def test_a_preview_that_was_overtaken_is_shown_again(upload):
    sent = upload(census(500_000))
    save_figures(OPERATOR, [people(400_000)])
    assert "Look at the preview again" in sent.confirm().page
    assert figure("population") == 400_000


def test_the_balance_is_asked_its_year_and_unit(upload):
    sent = upload(formats.xlsx(BALANCE))
    number = sent.upload.files.get().pk
    sent.post(choose="", **{f"year-{number}": "114", f"unit-{number}": "ktoe"}).confirm()
    assert figure("energy_use", "residential.lpg", "", 2025) == 890_000


def test_a_mapped_table_goes_into_the_library(upload):
    table = "113年縣市指標\n縣市,森林面積(公頃),總售電量(百萬度),垃圾焚化量(公噸)\n苗栗縣,120000,8000,150000\n臺北市,11000,15000,170000"
    sent = upload(table.encode())
    sent.map()
    sent.confirm()
    assert [figure(series, year=2024) for series in ("forest_area", "electricity_sales", "waste_burnt")] == [
        120_000,
        8e9,
        150_000,
    ]
    assert current_library().figure("forest_area", "", TAIPEI, 2024).publishers == ("A yearbook",)


def test_an_officer_who_is_steward_chooses_where_a_file_goes(officer, django_capture_on_commit_callbacks):
    officer.user.roles.create(kind="steward")
    sent = Uploading(officer, django_capture_on_commit_callbacks, [formats.text(samples.WASTE)])
    assert 'name="library"' in sent.page
    sent.post(choose="", library="on").confirm()
    assert (figure("food_waste"), Inventory.objects.count()) == (80, 0)


def test_a_figure_is_added_revised_and_withdrawn_by_hand(steward):
    new = {"county": MIAOLI, "period": "93", "value": "53", "unit": "萬人", "publisher": "<b>A census</b>"}
    page = save(steward, "/statistics/population/add/", new).url
    assert (figure("population", year=2004), "&lt;b&gt;A census" in steward.get(page).text) == (530_000, True)
    assert "has this figure already" in words(steward.post("/statistics/population/add/", new))
    revise, change = page.replace("/?", "/revise/?"), new | {"value": "52", "seen": 1}
    assert "This field is required" in words(steward.post(revise, change))
    save(steward, revise, change | {"reason": "A misprint"})
    assert "Someone has just revised" in words(steward.post(revise, change | {"reason": "Late", "value": "1"}))
    assert figure("population", year=2004) == 520_000
    save(steward, revise, change | {"reason": "Not final", "seen": 2, "withdrawn": "on"})
    assert figure("population", year=2004) is None


def test_a_countys_own_national_figure_is_hers_to_see_and_revise(officer, sign_in):
    share_entry(2342044.2)
    set_factor(
        "national.fuel.residential.lpg", 1234, "kL", officer.user, county=MIAOLI, first_year=2023, last_year=2023
    )
    report()
    page = "/statistics/fuel_use/2023/?item=residential.lpg"
    assert f'href="{page}"' in officer.get("/10005/2023/explain/?source=fuel.residential&item=lpg&name=").text
    stranger = sign_in("officer", TAIPEI)
    assert "1,234" in words(officer.get(page))
    assert not any("234" in words(stranger.get(path)) for path in (page, "/statistics/fuel_use/", "/trail/"))
    revise = page.replace("/?", f"/revise/?holder={MIAOLI}&")
    assert stranger.get(revise).status_code == 403
    change = {"value": "2000", "unit": "kL", "publisher": "A balance", "reason": "A misprint", "seen": 1}
    shown = officer.post(revise, change)
    assert f" {200 * LPG_T_PER_KL:.0f} " in words(shown)
    save(officer, revise, change)
    assert report()["total"] == pytest.approx(200 * LPG_T_PER_KL)


@pytest.mark.parametrize(
    ("county", "kinds"), [(MIAOLI, {"administrator", "officer", "steward"}), ("", {"administrator"})]
)
def test_the_officer_who_sets_up_her_own_installation_is_its_steward(client, county, kinds):
    account = {"username": "first", "password1": "a long test phrase", "password2": "a long test phrase"}
    client.post(
        "/setup/", form_fields(client.get(f"/setup/?code={setup_code()}"), "form") | account | {"county": county}
    )
    assert set(User.objects.get().roles.values_list("kind", flat=True)) == kinds


def test_an_administrator_becomes_steward_in_one_press(sign_in):
    client = sign_in("administrator")
    client.user.roles.create(kind="officer", county_id=MIAOLI)
    assert "Make me a factor steward" in words(client.get("/statistics/"))
    assert "Load statistics" in words(client.post("/accounts/steward/", follow=True))
    assert client.user.roles.count() == 3


def test_an_officer_adds_a_missing_national_figure_for_her_county_alone(officer, sign_in):
    key = "national.fuel.residential.lpg"
    form = officer.get(f"/factors/add/?key={key}&county={MIAOLI}&year=2010", follow=True)
    page = OpenPage(officer, form.redirect_chain[-1][0], "form")
    confirm = re.search(r'name="confirm" value="(\w+)"', page.post({"value": "50", "unit": "kL"}).text)[1]
    assert page.post({"confirm": confirm}).says_saved
    assert (factors_for(MIAOLI, 2010, [key])[key].value, factors_for(TAIPEI, 2010, [key])) == ("50", {})
    assert sign_in("officer", TAIPEI).get(page.url).status_code == 403
