"""The demo's inventories and accounts. `templates/about.html` says where its figures come from."""

import secrets
from pathlib import Path

from django.contrib.auth.hashers import make_password
from django.db import transaction

from factors.access import OPERATOR
from inventory.compilation import compilation_of
from inventory.engine.edits import Edit
from inventory.engine.entries import KEY_SLOT, EntryKey, ValueData
from inventory.intake.rows import Wanted
from inventory.methods.other import PUBLISHED
from inventory.models import Inventory
from inventory.recomputation import recompute_now
from inventory.services import uploads, workflow
from inventory.services.entries import origin_now, save_entries
from tanpan.accounts.models import Kind, Role, User

FILES = sorted(Path(__file__).parent.glob("*.csv"))

# Hsinchu County has no data, so that starting a year can be tried.
_COUNTIES = ("10005", "63000", "10004", "65000", "66000")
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
        _review_taipei()
    recompute_now(Inventory.objects.all())
    password = "-".join(secrets.token_hex(2) for _ in range(3))
    User.objects.filter(username__in=ACCOUNTS).update(password=make_password(password))
    return password


def _review_taipei() -> None:
    """Its last year waits for the reviewer, and the one before is approved."""
    officer, reviewer = (User.objects.get(username=name) for name in ("officer", "reviewer"))
    absent = ValueData("NE", reference="示範：所依據的公布資料未列此類別", origin=origin_now(officer))
    for inventory in Inventory.objects.filter(county="63000", year__gte=2023).order_by("year"):
        edits = [Edit(EntryKey(PUBLISHED, group), {KEY_SLOT: absent}) for group in ("farm_energy", "process")]
        save_entries(officer, inventory, edits)
        recompute_now(Inventory.objects.all())
        inventory.refresh_from_db()
        answers = {
            (each.topic, each.wording): "示範回覆：照公布數值填寫。" for each in compilation_of(inventory).findings
        }
        workflow.answer_warnings(officer, inventory, answers)
        submission = workflow.submit(officer, inventory, inventory.revision)
        if inventory.year == 2023:
            workflow.approve(reviewer, submission, "示範核定")
