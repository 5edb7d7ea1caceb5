"""The demo's inventories and accounts. `templates/about.html` says where its figures come from."""

import secrets
from pathlib import Path

from django.contrib.auth.hashers import make_password
from django.db import transaction

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.compilation import compilation_of
from inventory.compilation.checks.rules import base_year_unapproved
from inventory.core.engine.edits import Edit
from inventory.core.engine.entries import KEY_SLOT, EntryKey, ValueData
from inventory.core.methods.groups import FOREST
from inventory.core.methods.other import PUBLISHED
from inventory.entering.services.entries import origin_now, save_entries
from inventory.entering.services.years import change_settings
from inventory.estimates.services import fill_years
from inventory.models import Inventory
from inventory.records.recomputation import recompute_now
from inventory.review.services import workflow
from inventory.review.services.answers import answer_warnings
from inventory.review.services.submitting import seal_now, submit
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading
from tanpan.accounts.models import Kind, Role, User
from tanpan.demo.pathway import illustrate_pathway

FILES = sorted(Path(__file__).parent.glob("*.csv"))

_MIAOLI, _TAIPEI = "10005", "63000"
_FROM_THE_ESTIMATE = ("65000", "66000")
_ESTIMATED_YEARS = (2019, 2023)
# Hsinchu County has no data, so that starting a year can be tried.
_COUNTIES = (_MIAOLI, _TAIPEI, "10004", *_FROM_THE_ESTIMATE)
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
            loading.load(OPERATOR, path.name, path.read_bytes(), Wanted())
        officer, reviewer = (User.objects.get(username=name) for name in ("officer", "reviewer"))
        for county in County.objects.filter(pk__in=_FROM_THE_ESTIMATE):
            _start_from_the_estimate(officer, county)
        # Miaoli's base year is left ready to be submitted together with 2023.
        _make_ready(officer, _MIAOLI, 2019, FOREST)
        _review_taipei(officer, reviewer)
        illustrate_pathway(officer, Inventory.objects.get(county=_MIAOLI, year=2023))
    recompute_now(Inventory.objects.all())
    password = "-".join(secrets.token_hex(2) for _ in range(3))
    User.objects.filter(username__in=ACCOUNTS).update(password=make_password(password))
    return password


def _start_from_the_estimate(officer: User, county: County) -> None:
    """Fills in years from the estimate.

    The first estimated year becomes the base year, because the earlier ones hold only incinerators.
    """
    base = fill_years(officer, county, _ESTIMATED_YEARS)[0].inventory
    change_settings(officer, base, base.gwp, base.year, county.threshold, "示範：更早的年度只有焚化廠的資料。")


def _make_ready(officer: User, county: str, year: int, *unpublished: str) -> Inventory:
    """Marks the groups that its publication does not list, and answers its warnings."""
    inventory = Inventory.objects.get(county=county, year=year)
    absent = ValueData("NE", reference="示範：所依據的公布資料未列此類別", origin=origin_now(officer))
    save_entries(officer, inventory, [Edit(EntryKey(PUBLISHED, group), {KEY_SLOT: absent}) for group in unpublished])
    recompute_now(Inventory.objects.filter(county=county))
    inventory.refresh_from_db()
    # Submitting the base year too is what settles the warning that it is not approved.
    warnings = [each for each in compilation_of(inventory).findings if each.rule != base_year_unapproved.RULE]
    answers = {(each.topic, each.wording): "示範回覆：照公布數值填寫。" for each in warnings}
    answer_warnings(officer, inventory, answers)
    return inventory


def _review_taipei(officer: User, reviewer: User) -> None:
    """Takes Taipei's years through review.

    2023 is approved together with the base year, and 2024 waits for the reviewer. Both are compared with it.
    """
    unpublished = ("farm_energy", "process")
    base, approved = (_make_ready(officer, _TAIPEI, year, *unpublished) for year in (2005, 2023))
    workflow.approve(reviewer, submit(officer, approved, seal_now(approved), {base.year: seal_now(base)}), "示範核定")
    waiting = _make_ready(officer, _TAIPEI, 2024, *unpublished)
    submit(officer, waiting, seal_now(waiting))
