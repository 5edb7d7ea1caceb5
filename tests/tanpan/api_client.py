"""A client of the API, with a token."""

from django.test import Client

from tanpan.accounts.services import issue_token
from tests.support import MIAOLI, make_user

YEAR = f"/api/v1/inventories/{MIAOLI}/2023"


def bearer(token):
    return Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {token}"})


def api(kind, county=MIAOLI):
    return bearer(issue_token(make_user(f"{kind}{county}", kind, county), "test"))
