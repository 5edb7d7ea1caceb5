import logging
import re
import time
from datetime import timedelta

import pyotp
import pytest
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from inventory.models import Operation
from tanpan.accounts.models import User
from tanpan.accounts.services import holder_of, issue_token, save_account
from tanpan.logs import Formatter
from tests.support import MIAOLI

pytestmark = pytest.mark.django_db
FIRST, SECOND, THIRD, FOURTH = (f"a long test phrase {n}" for n in range(4))


@pytest.fixture
def admin(sign_in):
    client = sign_in("administrator")
    account = {"username": "lin", "email": "lin@example.org", "password1": FIRST, "password2": FIRST}
    client.post("/accounts/new/", account | {"is_active": "on", f"role-officer-{MIAOLI}": "on"})
    return client


def signed_in(password=FIRST, code=""):
    client = Client()
    client.cookies["tanpan_language"] = "en"
    answer = client.post("/sign-in/", {"username": "lin", "password": password, "code": code})
    return client if answer.status_code == 302 else None


def change(client, old, new):
    return (
        client.post("/password/", {"old_password": old, "new_password1": new, "new_password2": new}).status_code == 302
    )


def test_five_failures_lock_the_account_for_fifteen_minutes(admin):
    assert not any(signed_in("wrong") for _ in range(4))
    assert signed_in()
    assert not any(signed_in("wrong") for _ in range(5))
    assert not signed_in()
    lin = User.objects.filter(username="lin")
    assert (lin.get().locked_until - timezone.now()).total_seconds() == pytest.approx(900, abs=30)
    lin.update(locked_until=timezone.now() - timedelta(seconds=1))
    assert not signed_in("wrong")
    assert signed_in()
    assert Operation.objects.filter(action="lock").count() == 1


def test_a_first_password_must_be_changed_and_the_last_three_cannot_return(admin):
    lin = signed_in()
    assert lin.get("/factors/").url == lin.post("/start/").url == "/password/"
    assert not change(lin, FIRST, FIRST)
    assert change(lin, FIRST, SECOND)
    assert lin.get("/factors/").status_code == 200
    assert change(lin, SECOND, THIRD)
    assert not change(lin, THIRD, FIRST)
    assert change(lin, THIRD, FOURTH)
    assert change(lin, FOURTH, FIRST)


def test_a_reset_link_works_once(admin, client, settings, mailoutbox):
    assert "ask your administrator" in admin.get("/reset/").text
    settings.EMAIL_URL = "memorymail://"
    for address in ("nobody@example.org", "lin@example.org"):
        assert client.post("/reset/", {"email": address}).url == "/sign-in/"
    (mail,) = mailoutbox
    link = re.search(r"/reset/\S+", mail.body)[0]
    client.post(client.get(link).url, {"new_password1": SECOND, "new_password2": SECOND})
    assert signed_in(SECOND).get("/").status_code == 200
    assert "used or too old" in admin.get(link, follow=True).text


def test_a_reset_password_works_at_once_on_a_locked_account(admin, client, settings, mailoutbox):
    settings.EMAIL_URL = "memorymail://"
    for _attempt in range(5):
        signed_in("a wrong guess")
    assert User.objects.get(username="lin").locked
    token = issue_token(User.objects.get(username="lin"), "A script")
    client.post("/reset/", {"email": "lin@example.org"})
    link = re.search(r"/reset/\S+", mailoutbox[0].body)[0]
    client.post(client.get(link).url, {"new_password1": SECOND, "new_password2": SECOND})
    assert (signed_in(SECOND).get("/").status_code, holder_of(token)) == (200, None)


def test_enabling_an_account_again_revives_no_session_or_token(admin, officer):
    token, user = issue_token(officer.user, "A script"), officer.user
    assert (officer.get("/").status_code, holder_of(token)) == (200, user)
    for active in (False, True):
        user.is_active = active
        save_account(admin.user, user, set(user.roles.values_list("kind", "county")))
    assert (officer.get("/").status_code, holder_of(token)) == (302, None)
    officer.force_login(user)
    assert officer.get("/").status_code == 200


def test_a_reset_revokes_tokens_for_good_and_her_own_change_does_not(admin):
    change(signed_in(), FIRST, SECOND)
    token = issue_token(User.objects.get(username="lin"), "A script")
    change(signed_in(SECOND), SECOND, THIRD)
    user = holder_of(token)
    user.set_password(FOURTH)
    save_account(admin.user, user, set(user.roles.values_list("kind", "county")))
    assert not user.tokens.exists()
    change(signed_in(FOURTH), FOURTH, FIRST)
    assert (signed_in(FIRST).get("/").status_code, holder_of(token)) == (200, None)


def test_the_command_that_changes_a_password_revokes_tokens(admin, monkeypatch):
    token = issue_token(admin.user, "A script")
    monkeypatch.setattr("getpass.getpass", lambda prompt: SECOND)
    call_command("changepassword", admin.user.username)
    assert holder_of(token) is None


def test_polling_does_not_keep_an_idle_user_signed_in(officer, monkeypatch):
    start = time.time()
    for minutes, headers, status in ((0, {}, 200), (25, {}, 200), (50, {"HX-Request": "true"}, 200), (56, {}, 302)):
        monkeypatch.setattr("tanpan.middleware.time.time", lambda minutes=minutes: start + minutes * 60)
        assert officer.get("/", headers=headers).status_code == status


def test_a_one_time_code_is_needed_and_works_once(admin):
    change(lin := signed_in(), FIRST, SECOND)
    totp = pyotp.TOTP(re.search(r'id="secret">(\w+)', lin.get("/security/").text)[1])
    assert "code is wrong" in lin.post("/security/", {"action": "codes-on", "password": SECOND, "code": "一"}).text
    lin.post("/security/", {"action": "codes-on", "password": SECOND, "code": totp.at(now := time.time())})
    assert not signed_in(SECOND)
    assert not signed_in(SECOND, totp.at(now)), "the code that turned them on is spent"
    assert signed_in(SECOND, code := totp.at(now + totp.interval))
    assert not signed_in(SECOND, code)
    admin.post(f"/accounts/{User.objects.get(username='lin').pk}/", {"is_active": "on", "codes_off": "on"})
    assert signed_in(SECOND)


def test_only_an_administrator_sees_sign_ins_and_roles_in_the_trail(admin, officer):
    signed_in()
    exported = admin.get("/trail.csv").text
    assert all(text in exported for text in ("Signed in", f"officer {MIAOLI}"))
    assert "lin" not in officer.get("/trail.csv").text


def test_the_log_hides_secrets():
    text = f"postgres://me:hunter2@db/x /reset/MQ/abc-def/ /setup/?code=0123 tanpan_{'k' * 43}"
    assert (
        Formatter().format(logging.makeLogRecord({"msg": text}))
        == "postgres://***@db/x /reset/*** /setup/?code=*** ***"
    )
