"""What was typed into a form that could not be saved is kept for its user, and for nobody else."""

import re
import time

import pytest
from django.test import Client

from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryKey
from inventory.entering.forms.grid import row_id
from inventory.entering.views.unsaved import NOT_TYPED
from inventory.models import Comment, Passage, Target, UnsavedForm
from inventory.review.services import workflow
from plans.services.measures import save_items
from plans.services.removing import remove_item
from tanpan.accounts.models import User
from tests.forms import OpenPage
from tests.inventory.review.support import approved, submitted, whole_year
from tests.support import MIAOLI, ROOT, form_fields, inventory_of, load, make_user, report

pytestmark = pytest.mark.django_db
RAIL, PASSWORD = EntryKey("electricity.rail"), "a long test phrase"


class Browser(Client):
    """Checks tokens, and signs in through the page."""

    def __init__(self, username):
        super().__init__(enforce_csrf_checks=True)
        self.cookies["tanpan_language"] = "en"
        self.sign_in(username)

    def sign_in(self, username, url="/sign-in/"):
        return OpenPage(self, url, "form").post({"username": username, "password": PASSWORD}).response

    def send_again(self, response):
        action, form = re.search(r'action="([^"]+)" id="(resend-\d+)"', response.text).groups()
        return self.post(action.replace("&amp;", "&"), form_fields(response, form), follow=True)


@pytest.fixture
def lin(db):
    load(*whole_year(1, year=2022), *whole_year(5))
    for username, kind in (("lin", "officer"), ("wu", "officer"), ("chen", "administrator")):
        user = make_user(username, kind, *([MIAOLI] if kind == "officer" else []))
        user.set_password(PASSWORD)
        user.save()
    return Browser("lin")


@pytest.fixture
def an_hour_passes(monkeypatch):
    later = time.time() + 3600
    return lambda: monkeypatch.setattr("tanpan.middleware.time.time", lambda: later)


def passage(client):
    return OpenPage(client, inventory_of().url("passage", "profile"), "passage")


def sign_in_address(page):
    return page.response.redirect_chain[-1][0]


FORMS = {
    "report text": (lambda year: year.url("passage", "profile"), "passage", "text", "Typed with care"),
    "answer": (lambda year: year.url("review"), "answers", "answer-", "Typed with care"),
    "range": (lambda year: year.url("ranges"), "ranges", "plus:", "17.25"),
    "entry": (lambda year: entry_url(year, RAIL), "entry", "note", "Typed with care"),
    "grid": (lambda year: year.url("data", "energy"), "grid", f"{row_id(RAIL)}-reference", "Typed with care"),
}


@pytest.mark.parametrize("form", FORMS)
def test_typing_survives_a_time_out_and_is_saved_after_signing_in(lin, an_hour_passes, form):
    address, name, field, text = FORMS[form]
    page = OpenPage(lin, address(inventory_of()), name)
    an_hour_passes()
    page.post({page.named(field)[0]: text})
    assert ("What you typed is kept" in page.text, text in page.text) == (True, False)
    back = lin.sign_in("lin", sign_in_address(page))
    assert (back.redirect_chain[-1][0], re.findall('data-field="[^"]+">([^<]+)', back.text)) == (page.url, [text])
    assert ">Saved.<" in lin.send_again(back).text
    assert text in lin.get("/trail/").text
    assert not UnsavedForm.objects.exists()


@pytest.mark.parametrize("form", FORMS)
def test_typing_survives_the_years_submission(lin, form):
    address, name, field, text = FORMS[form]
    page = OpenPage(lin, address(inventory_of()), name)
    submitted(User.objects.get(username="wu"))
    page.post({page.named(field)[0]: text})
    assert (page.says_saved, text in page.text, "cannot be changed" in page.text) == (False, True, True)


def test_typing_survives_when_a_poll_met_the_time_out_first(lin, an_hour_passes):
    page = passage(lin)
    an_hour_passes()
    assert lin.get(inventory_of().url("freshness"), headers={"HX-Request": "true"}).status_code == 401
    page.post({"text": "Typed with care"})
    assert "Typed with care" in lin.sign_in("lin").text


def test_typing_survives_the_new_token_of_a_sign_in_in_another_tab(lin, an_hour_passes):
    page = passage(lin)
    an_hour_passes()
    lin.sign_in("lin")
    assert page.post({"text": "First line\r\nSecond line"}).response.status_code == 403
    lin.send_again(page.response)
    assert Passage.objects.get().text == "First line\nSecond line"


def test_typing_survives_the_loss_of_every_cookie(lin):
    page = passage(lin)
    lin.cookies.clear()
    assert "Typed with care" not in page.post({"text": "Typed with care"}).text
    assert "Typed with care" in lin.sign_in("lin").text


def test_a_comment_returns_to_its_page_rather_than_to_the_address_it_was_sent_to(lin, an_hour_passes):
    page = OpenPage(lin, entry_url(inventory_of(), RAIL), "entry")
    fields = {name: page.fields[name] for name in ("csrfmiddlewaretoken", "typed-by")} | {"text": "Is this MWh?"}
    an_hour_passes()
    to_sign_in = lin.post(entry_url(inventory_of(), RAIL, "entry-comment"), fields).url
    lin.send_again(lin.sign_in("lin", to_sign_in))
    assert Comment.objects.get().text == "Is this MWh?"


def test_the_next_user_of_the_browser_sees_nothing_of_it(lin, an_hour_passes):
    page = passage(lin)
    an_hour_passes()
    page.post({"text": "Typed with care"})
    assert "Typed with care" not in lin.sign_in("wu", sign_in_address(page)).text
    fields = passage(lin).fields
    lin.post(f"/unsaved/{UnsavedForm.objects.get().pk}/discard/", fields)
    assert "Typed with care" in Browser("lin").get("/").text


@pytest.mark.parametrize("fresh_token", [True, False])
def test_an_old_tab_is_not_saved_under_the_next_users_name(lin, fresh_token):
    page = passage(lin)
    lin.sign_in("wu")
    token = {"csrfmiddlewaretoken": lin.cookies["tanpan_csrf"].value} if fresh_token else {}
    page.post({"text": "Typed with care"} | token)
    assert ("another account" in page.text, "Typed with care" in page.text, Passage.objects.count()) == (True, False, 0)
    assert "Typed with care" in Browser("lin").get("/").text


@pytest.mark.parametrize("mark", [{}, {"typed-by": "WzEsIi8iXQ:made-up"}])
def test_a_form_without_token_or_mark_is_kept_for_nobody(lin, mark):
    assert lin.post(passage(lin).url, {"text": "From elsewhere"} | mark).status_code == 403
    assert not UnsavedForm.objects.exists()


@pytest.mark.parametrize("cookies", ["of its session", "none", "of a session that timed out"])
def test_a_page_from_before_a_change_of_password_plants_nothing(lin, an_hour_passes, cookies):
    page = passage(lin)
    if cookies == "none":
        lin.cookies.clear()
    elif cookies == "of a session that timed out":
        an_hour_passes()
        lin.get("/")
        del page.fields["typed-by"]
    user = User.objects.get(username="lin")
    user.set_password("another long phrase")
    user.save()
    page.post({"text": "Planted"})
    assert not UnsavedForm.objects.exists()


def test_her_own_open_tab_still_saves_after_she_changes_her_password(lin):
    page, new = passage(lin), "another long phrase"
    token = {"csrfmiddlewaretoken": page.fields["csrfmiddlewaretoken"]}
    changed = lin.post("/password/", token | {"old_password": PASSWORD, "new_password1": new, "new_password2": new})
    page.post({"text": "Typed with care"})
    assert (changed.status_code, Passage.objects.get().text) == (302, "Typed with care")


def test_sending_it_again_does_not_overwrite_what_a_colleague_saved_meanwhile(lin, an_hour_passes):
    page = OpenPage(lin, entry_url(inventory_of(), RAIL), "entry")
    an_hour_passes()
    page.post({"v-amount-": "6"})
    OpenPage(Browser("wu"), page.url, "entry").post({"v-amount-": "7"})
    held = lin.send_again(lin.sign_in("lin"))
    assert (form_fields(held, "entry")["v-amount-"], report()["total"]) == (["6"], 7 * 494)


def test_a_refused_form_stays_kept_until_it_can_be_saved(lin):
    page, wu = OpenPage(lin, inventory_of().url("ranges"), "ranges"), User.objects.get(username="wu")
    submission = submitted(wu)
    again = lin.send_again(page.post({"plus:electricity.rail//": "17"}).response)
    assert UnsavedForm.objects.count() == 1
    workflow.withdraw(wu, submission)
    lin.send_again(again)
    assert (inventory_of().ranges.get().plus, UnsavedForm.objects.count()) == (17, 0)


def test_typing_survives_the_removal_of_what_it_was_about_and_can_be_discarded(lin):
    wu = User.objects.get(username="wu")
    save_items(wu, inventory_of(), [target := Target(year=2030, reduction=40)])
    page = OpenPage(lin, inventory_of().url("plan-item", "target", id=target.pk), "form")
    remove_item(wu, inventory_of(), target)
    assert "The council's &lt;plan&gt;" in page.post({"basis": "The council's <plan>"}).text.replace("&#x27;", "'")
    lin.post(f"/unsaved/{UnsavedForm.objects.get().pk}/discard/", passage(lin).fields)
    assert "council" not in lin.get("/").text


def test_passwords_are_never_kept(lin, an_hour_passes):
    chen = Browser("chen")
    account, own = OpenPage(chen, "/accounts/new/", "form"), OpenPage(chen, "/password/", "form")
    an_hour_passes()
    account.post({"username": "huang", "password1": "secret words", "password2": "secret words"})
    own.post({"old_password": "secret words"})
    kept = UnsavedForm.objects.get()
    assert (kept.typed, "secret" in str(kept.fields)) == ([["username", "huang"]], False)


def test_a_reason_survives_a_correction_that_a_colleague_started_first(lin):
    wu = User.objects.get(username="wu")
    approved(wu, make_user("reviewer", "reviewer", MIAOLI))
    page = OpenPage(lin, inventory_of().url("review"), "answers")
    del page.fields["opened-with"]  # which belongs to the answers, not to the reason's form
    workflow.start_correction(wu, inventory_of(), "Theirs")
    assert "Typed with care" in page.post({"reason": "Typed with care"}).text


def test_no_button_or_hidden_input_is_taken_for_something_typed():
    pattern = re.compile(r'<(?:button|input[^>]* type="hidden")[^>]* name="([a-z_]+)"')
    paths = (ROOT / "templates").rglob("*.html")
    names = {name for path in paths for name in pattern.findall(path.read_text(encoding="utf-8"))}
    of_forms_never_kept = {"action", "csrfmiddlewaretoken", "gwp", "language", "next", "source", "name"}
    typed_elsewhere = {"publication"}  # a button on the Report page, but a text in a new factor's form
    assert "decision" in names
    assert not any(map(NOT_TYPED.fullmatch, typed_elsewhere))
    assert [name for name in names - of_forms_never_kept - typed_elsewhere if not NOT_TYPED.fullmatch(name)] == []
