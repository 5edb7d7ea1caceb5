import pytest
from django.test import Client

from inventory.models import Operation
from tanpan.accounts.models import User
from tanpan.accounts.setup import setup_code
from tests.support import MIAOLI, TAIPEI

pytestmark = pytest.mark.django_db

PASSWORD = "a long test phrase"
ACCOUNT = {"username": "first", "password1": PASSWORD, "password2": PASSWORD}


def roles(username):
    return set(User.objects.get(username=username).roles.values_list("kind", "county"))


def test_a_new_installation_leads_to_its_first_administrator_once(client):
    assert client.get("/", follow=True).redirect_chain[-1][0] == "/setup/"
    client.post("/setup/", ACCOUNT | {"code": "a guess"})
    assert not User.objects.exists()
    assert (
        client.post("/setup/", ACCOUNT | {"code": setup_code(), "county": MIAOLI}, follow=True).wsgi_request.path == "/"
    )
    assert roles("first") == {("administrator", None), ("officer", MIAOLI)}
    assert Operation.objects.get(action=Operation.Action.SIGN_IN).actor.username == "first"
    Client().post("/setup/", ACCOUNT | {"code": setup_code(), "username": "second"})
    assert User.objects.count() == 1


def test_an_administrator_makes_an_account_changes_its_roles_and_disables_it(sign_in, client):
    admin = sign_in("administrator")
    admin.post("/accounts/new/", ACCOUNT | {"is_active": "on", f"role-officer-{MIAOLI}": "on"})
    assert client.post("/sign-in/", {"username": "first", "password": PASSWORD}).url == "/"
    url = f"/accounts/{User.objects.get(username='first').pk}/"
    admin.post(url, {"is_active": "on", f"role-viewer-{TAIPEI}": "on", "role-steward-": "on"})
    assert roles("first") == {("viewer", TAIPEI), ("steward", None)}
    assert client.get("/password/").status_code == 200
    admin.post(url, {"name": "Gone"})
    assert client.get("/password/").status_code == 302


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"password1": "short", "password2": "short"}, "too short"),
        ({"password2": "other"}, "differ"),
        ({"username": "ADMINISTRATOR-"}, "taken"),
    ],
)
def test_a_bad_account_is_refused(sign_in, change, cause):
    assert cause in sign_in("administrator").post("/accounts/new/", ACCOUNT | change).text
    assert User.objects.count() == 1


def test_the_last_administrator_cannot_step_down(sign_in):
    admin = sign_in("administrator")
    assert "At least one administrator" in admin.post(f"/accounts/{admin.user.pk}/", {"is_active": "on"}).text
    assert roles(admin.user.username) == {("administrator", None)}


def test_pages_are_chinese_until_the_switch_is_used(sign_in, client):
    sign_in("administrator")
    assert "登入" in client.get("/sign-in/", headers={"Accept-Language": "en-US"}).text
    client.post("/language/", {"language": "en"})
    assert "Sign in" in client.get("/sign-in/").text
