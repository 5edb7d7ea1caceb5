"""The demo's inventories and accounts. `templates/about.html` says where its figures come from."""

import secrets
from pathlib import Path

from django.contrib.auth.hashers import make_password
from django.db import transaction

from factors.access import OPERATOR
from inventory.intake.rows import Wanted
from inventory.models import Inventory
from inventory.recomputation import recompute_now
from inventory.services import uploads
from tanpan.accounts.models import Kind, Role, User

FILES = sorted(Path(__file__).parent.glob("*.csv"))

# Hsinchu County has no data, so that starting a year can be tried.
_COUNTIES = ("10005", "63000", "10004")
ACCOUNTS = {
    "officer": Kind.OFFICER,
    "reviewer": Kind.REVIEWER,
    "viewer": Kind.VIEWER,
    "steward": Kind.STEWARD,
    "admin": Kind.ADMINISTRATOR,
}


@transaction.atomic
def prepare_demo() -> str:
    """Loads the data on the first start only. Returns the password, which is new at every start."""
    if not User.objects.exists():
        for username, kind in ACCOUNTS.items():
            user = User.objects.create(username=username)
            counties = (None,) if kind.national else _COUNTIES
            Role.objects.bulk_create(Role(user=user, kind=kind, county_id=county) for county in counties)
        for path in FILES:
            uploads.load(OPERATOR, path.name, path.read_bytes(), Wanted())
    recompute_now(Inventory.objects.all())
    password = "-".join(secrets.token_hex(2) for _ in range(3))
    User.objects.filter(username__in=ACCOUNTS).update(password=make_password(password))
    return password
