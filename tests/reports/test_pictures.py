"""Pictures, the cover and text with marks, from the officer's page to the approved report."""

import hashlib
import io
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import IntegrityError, transaction
from django.urls import reverse
from PIL import Image as Pillow

from basics.editing.permissions import OPERATOR
from basics.quantities.text import Refusal
from inventory.compilation import SubmittedCompilation, compilation_of
from inventory.compilation.narrative.pictures import Letterhead, letterhead_of
from inventory.compilation.narrative.redrawing import redrawn
from inventory.compilation.narrative.texts import clean_text
from inventory.entering.services.deleting import delete_year, restore_year
from inventory.models import Change, Passage, Picture, ReportFile
from inventory.records.change_names import with_deeds
from inventory.review.authorship import authors_of
from inventory.review.integrity import damage_of
from inventory.review.services import workflow
from reports.building import edition_of, order
from reports.document.blocks import Illustration, Paragraph
from reports.document.narrative import Narrative
from reports.document.report import report_of
from reports.document.titled import titled
from reports.services.pictures import add_picture, remove_picture, set_letterhead
from reports.services.publishing import save_passage
from tanpan.backups.writing import write_backup
from tests.inventory.review.support import approved, submitted, whole_year
from tests.reports.specimen import picture
from tests.reports.support import build_waiting, content, text_in
from tests.support import MIAOLI, TAIPEI, findings, form_fields, inventory_of, load, make_user, report, row, settle

pytestmark = pytest.mark.django_db

OLD = "## 1\n王**、李**\n甲\t乙\n丙\t丁\n- \\x\n[圖片 1] y"


@pytest.fixture
def year():
    load(row("electricity.rail", 1, "GWh"))
    return inventory_of()


def blocks_of(compilation, section="profile"):
    document = titled(compilation.inventory.county, "", letterhead=compilation.letterhead)
    Narrative(compilation).write(document, section)
    return document.blocks


def reopened(image):
    return Pillow.open(io.BytesIO(image.content))


@pytest.mark.parametrize("kind", ["png", "jpeg", "gif", "bmp", "webp"])
def test_a_picture_is_shrunk_to_what_a_page_needs(kind):
    image = redrawn(picture(kind, (2500, 50)))
    assert reopened(image).size == (image.width, image.height) == (2000, 40)
    assert reopened(image).format.lower() == image.kind == ("jpeg" if kind == "jpeg" else "png")


def test_a_photograph_is_turned_upright_and_keeps_nothing_but_its_pixels():
    exif = Pillow.Exif()
    exif.update({0x0112: 6, 0x013B: "secret"})
    image = redrawn(picture("jpeg", (60, 30), exif=exif, comment=b"secret") + b"secret")
    assert (image.width, image.height) == (30, 60)
    assert b"secret" not in image.content


@pytest.mark.parametrize(
    ("mode", "colour", "expected"),
    [("RGBA", (1, 2, 3, 0), (1, 2, 3, 0)), ("I;16", 128 * 256, (128, 128, 128)), ("1", 1, (255, 255, 255))],
)
def test_colours_and_transparency_survive(mode, colour, expected):
    file = io.BytesIO()
    Pillow.new(mode, (4, 4), colour).save(file, "png")
    assert reopened(redrawn(file.getvalue())).getpixel((0, 0)) == expected


def vast():
    file = io.BytesIO()
    Pillow.new("1", (8000, 7000)).save(file, "png")
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: b"", "no picture"),
        (lambda: b'<svg xmlns="http://www.w3.org/2000/svg"/>', "no picture"),
        (lambda: picture("png")[:-200], "damaged"),
        (lambda: picture("jpeg")[:-900], "damaged"),
        (lambda: picture() + bytes(10 * 2**20), "10 MB"),
        (vast, "20 million pixels"),
    ],
)
def test_what_is_no_usable_picture_is_refused(make, reason):
    with pytest.raises(Refusal, match=reason):
        add_picture(OPERATOR, MIAOLI, "map.png", make())
    assert not Picture.objects.exists()


def test_each_county_numbers_its_own_pictures_and_cannot_place_anothers(sign_in):
    first, again = (add_picture(OPERATOR, TAIPEI, "a.png", picture()) for _ in range(2))
    assert (first.number, again.pk) == (1, first.pk)
    with pytest.raises(Refusal, match="no picture 1"):
        clean_text(MIAOLI, "[圖片 1]")
    client = sign_in("officer", MIAOLI)
    assert [client.get(f"/{county}/pictures/1/").status_code for county in (TAIPEI, MIAOLI)] == [403, 404]
    own = add_picture(OPERATOR, MIAOLI, "b.png", picture(colour="red"))
    response = client.get(f"/{MIAOLI}/pictures/1/")
    assert (response["Content-Type"], response.content) == ("image/png", own.read())


@pytest.mark.parametrize(
    ("text", "reason"),
    [("[圖片 1]\n" * 21, "20 pictures"), (("a\t" * 31 + "\n") * 2, "30 columns"), ("a\tb\nc\t" + "d" * 501, "500")],
)
def test_a_text_that_no_page_could_hold_is_refused_and_stays_in_the_editor(year, officer, text, reason):
    response = officer.post(year.url("passage", "profile"), {"text": text, "marked": "on"})
    assert reason in response.text
    assert text in response.text
    assert not Passage.objects.exists()


def test_the_editor_previews_uploads_and_saves(year, officer):
    upload = {"picture": SimpleUploadedFile("map.png", picture())}
    assert officer.post(f"/{MIAOLI}/pictures/insert/", upload).json() == {"mark": "[picture 1]"}
    text = "## <i>\n**{year}**\n[picture 1] Map"
    shown = officer.post(f"/{MIAOLI}/text-preview/?year=2023&language=en", {"content": text}).text
    assert all(each in shown for each in ("&lt;i&gt;", "<b>2023</b>", f"/{MIAOLI}/pictures/1/"))
    url = year.url("passage", "profile", language="en")
    fields = form_fields(officer.get(url), "passage") | {"text": text}
    assert "<b>2023</b>" in officer.post(url, fields | {"preview": ""}).text
    assert not Passage.objects.exists()
    assert "<b>2023</b>" in officer.post(url, fields, follow=True).text
    assert isinstance(blocks_of(compilation_of(inventory_of()))[2], Illustration)


def test_text_stored_without_marks_reads_as_it_did_after_editing_and_submitting(officer):
    load(*whole_year())
    Passage.objects.create(inventory=inventory_of(), language="en", section="profile", text=OLD)
    lines = [(line.removeprefix("- "), "item" if line[0] == "-" else "body") for line in OLD.splitlines()]

    def shown(compilation):
        return [(each.text, each.style) for each in blocks_of(compilation)]

    assert shown(compilation_of(inventory_of())) == lines
    url = inventory_of().url("passage", "profile", language="en")
    fields = form_fields(officer.get(url), "passage")
    officer.post(url, fields)
    assert Passage.objects.get().text == OLD
    with transaction.atomic():
        assert shown(SubmittedCompilation(submitted(officer.user))) == lines
        transaction.set_rollback(True)
    officer.post(url, fields | {"text": fields["text"][0] + "\n**new**"})
    assert shown(compilation_of(inventory_of())) == [*lines, ("new", "body")]


def test_a_deleted_year_comes_back_with_its_marks(year):
    save_passage(OPERATOR, year, "en", "profile", "**a**", "", marked=True)
    delete_year(OPERATOR, year)
    restored = restore_year(OPERATOR, Change.objects.get(kind="inventory", operation__action="delete"))
    assert blocks_of(compilation_of(restored)) == [Paragraph("a", "body", (("a", True),))]


def test_an_approved_report_keeps_its_pictures_and_its_cover(officer, reviewer):
    load(*whole_year())
    placed, logo = (add_picture(OPERATOR, MIAOLI, "a.png", picture(colour=colour)) for colour in ("red", "blue"))
    save_passage(OPERATOR, inventory_of(), "en", "profile", "[picture 1] Map", "", marked=True)
    set_letterhead(OPERATOR, inventory_of(), Letterhead("環保局", "Environment Bureau", logo.number))
    submission = approved(officer.user, reviewer.user)

    remove_picture(OPERATOR, placed)
    other = add_picture(OPERATOR, MIAOLI, "a.png", picture(colour="green"))
    set_letterhead(OPERATOR, inventory_of(), Letterhead("", "Climate Office", other.number))
    document = report_of(SubmittedCompilation(submission))
    assert (other.number, document.bureau) == (3, "Environment Bureau")
    assert [image.content for image in document.images] == [logo.read(), placed.read()]
    assert titled(inventory_of().county, "").bureau == "Climate Office"

    for change in (lambda: Picture.objects.update(file=other.file.name), Picture.objects.all().delete):
        with pytest.raises(IntegrityError), transaction.atomic():
            change()
    assert not list(damage_of(submission))
    placed.file.storage.delete(placed.file.name)
    assert list(map(str, damage_of(submission))) == ["The file a.png is missing or altered."]


def test_whoever_gave_a_picture_or_the_cover_is_an_author_while_it_stands(year):
    placed, unused, logo, setter = (make_user(name, "officer", MIAOLI) for name in "abcd")
    for user, colour in ((placed, "red"), (unused, "green"), (logo, "blue")):
        add_picture(user, MIAOLI, "a.png", picture(colour=colour))
    save_passage(OPERATOR, year, "en", "profile", "[picture 1]", "", marked=True)
    set_letterhead(setter, year, Letterhead("環保局", "", 3))
    assert authors_of(compilation_of(inventory_of())) == [placed.pk, logo.pk, setter.pk]
    save_passage(OPERATOR, year, "en", "profile", "", "[picture 1]", marked=True)
    set_letterhead(OPERATOR, year, Letterhead("氣候辦公室"))
    assert authors_of(compilation_of(inventory_of())) == []


def test_a_new_cover_outdates_the_drafts_files_and_two_editors_keep_each_others_work(year, officer):
    settle()
    edition, url = edition_of(compilation_of(inventory_of())), year.url("cover")
    opened = form_fields(officer.get(url), "cover")
    officer.post(url, opened | {"bureau_zh": "環保局", "upload": SimpleUploadedFile("logo.png", picture())})
    officer.post(url, opened | {"bureau_en": "EPB"})
    assert "Someone else has saved" in officer.post(url, opened | {"bureau_zh": "別的局"}).text
    refused = officer.post(url, opened | {"upload": SimpleUploadedFile("logo.png", b"no")})
    assert "is no picture" in refused.text
    assert letterhead_of(MIAOLI) == Letterhead("環保局", "EPB", 1)
    assert edition_of(compilation_of(inventory_of())) != edition
    assert all(each in officer.get("/trail/").text for each in ("環保局", "logo.png"))


def test_a_removed_picture_leaves_the_list_and_returns_under_its_number(year, officer):
    def listed(**posted):
        return "[picture 1]" in officer.post(year.url("pictures"), posted, follow=True).text

    assert listed(picture=SimpleUploadedFile("map.png", picture()))
    assert not listed(remove="1")
    assert listed(picture=SimpleUploadedFile("again.png", picture()))


@pytest.mark.parametrize("off_the_list", [False, True])
def test_a_picture_uploaded_by_mistake_is_erased(year, officer, django_capture_on_commit_callbacks, off_the_list):
    stored = add_picture(OPERATOR, MIAOLI, "private.png", picture())
    set_letterhead(OPERATOR, year, Letterhead(logo=1))
    save_passage(OPERATOR, year, "en", "profile", "[picture 1] A map", "", marked=True)
    order(year, None, "odt", "en")
    build_waiting()
    storage, names = stored.file.storage, [stored.file.name, ReportFile.objects.get().file.name]
    if off_the_list:
        remove_picture(OPERATOR, stored)
    assert "private.png" in officer.get(year.url("pictures")).text
    with django_capture_on_commit_callbacks(execute=True):
        page = officer.post(year.url("pictures"), {"erase": "1"}, follow=True).text
    assert ("private.png" in page, [storage.exists(name) for name in names]) == (False, [False, False])
    assert officer.get(reverse("picture", args=[MIAOLI, 1])).status_code == 404
    assert (letterhead_of(MIAOLI).logo, with_deeds([Change.objects.latest("pk")])[0][1]) == (None, "Erased a picture")
    assert add_picture(OPERATOR, MIAOLI, "again.png", picture()).number == 2
    assert "Thereisnopicture1" in text_in("odt", content("odt"))
    assert "picture 1, which was erased" in findings(report(), "text")[0]["message"]


def test_a_picture_in_a_submission_cannot_be_erased_even_once_it_is_taken_back(officer):
    load(*whole_year())
    stored = add_picture(OPERATOR, MIAOLI, "logo.png", picture())
    set_letterhead(OPERATOR, inventory_of(), Letterhead(logo=1))
    submission = submitted(officer.user)
    workflow.withdraw(officer.user, submission)
    page = officer.post(inventory_of().url("pictures"), {"erase": "1"}, follow=True).text
    assert "(submission 1) has this picture" in page
    assert (Picture.objects.get().sha256, list(damage_of(submission))) == (stored.sha256, [])


def test_a_backup_holds_the_pictures(tmp_path, backup_without_snapshot):
    stored = add_picture(OPERATOR, MIAOLI, "a.png", picture())
    write_backup(tmp_path / "backup.zip")
    kept = zipfile.ZipFile(tmp_path / "backup.zip").read(f"files/{stored.file.name}")
    assert hashlib.sha256(kept).hexdigest() == stored.sha256


def test_unwritten_sections_are_listed_before_submitting(year, officer):
    load(row("electricity.rail", 1, "GWh", year=2022))
    save_passage(OPERATOR, inventory_of(year=2022), "zh-hant", "change", "去年的說明", "")
    save_passage(OPERATOR, inventory_of(year=2022), "zh-hant", "base_year", "基準年的說明", "")
    save_passage(OPERATOR, year, "zh-hant", "profile", "今年的概況", "")
    listed = " ".join(officer.get(year.url("review")).text.split('id="unwritten"')[1].split("</section>")[0].split())
    assert "Geography" not in listed
    assert "Carried over from 2022" in listed.split("Base year")[1].split("</li>")[0]
    assert "Not written" in listed.split("Reasons for the change")[1].split("</li>")[0]
    assert "去年的說明" not in officer.get(year.url("report")).text
    assert "去年的說明" in officer.get(year.url("passage", "change")).text.split('id="earlier"')[1]
    assert "Not written" in listed.split("Strategy")[1].split("</li>")[0]
    assert "standard wording" in listed.split("Purpose")[1].split("</li>")[0]


def test_placeholders_for_prose(year):
    load(row("electricity.rail", 100, "GWh"), row("electricity.rail", 200, "GWh", year=2019))
    settle()
    # 49,400 t against 101,800 t
    filled = Narrative(compilation_of(inventory_of())).fill("{總排放量約數}, {較基準年增減情形}")
    assert filled == "49,400 tonnes, down 51.47%"


def test_an_indent_is_kept_and_a_character_without_a_glyph_is_named(year, officer):
    address, first = year.url("passage", "profile"), "\u3000\u3000苗𠀀\ue000，CO₂"
    page = officer.post(address, {"text": first, "seen": "", "marked": "on"}, follow=True).text
    assert ("(U+20000)" in page, "(U+E000)" in page, page.count("(U+")) == (True, True, 2)
    page = officer.post(address, {"text": "\u3000\u3000苗栗", "seen": first, "marked": "on"}, follow=True).text
    assert (Passage.objects.get().text, "(U+" in page) == ("\u3000\u3000苗栗", False)


@pytest.mark.parametrize(
    "typed", ["環保局", "苗栗縣政府環保局", "苗栗縣政府 環保局", "環保局, Miaoli County Government"]
)
def test_the_cover_names_the_government_once(year, typed):
    assert titled(year.county, "", letterhead=Letterhead(typed, typed)).bureau == "環保局"


def test_the_trail_names_what_was_done_to_pictures_and_the_cover(year):
    remove_picture(OPERATOR, add_picture(OPERATOR, MIAOLI, "a.png", picture()))
    set_letterhead(OPERATOR, year, Letterhead("環保局"))
    deeds = [deed for _change, deed in with_deeds(Change.objects.filter(kind="county").order_by("pk"))]
    assert deeds == ["Uploaded a picture", "Removed a picture", "Changed the cover"]
