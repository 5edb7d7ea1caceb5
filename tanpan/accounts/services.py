from collections.abc import Set

from django.db import transaction

from factors.access import ADMINISTER, OPERATOR, Actor, require
from factors.models import County
from factors.text import Refusal, Text
from tanpan.accounts.models import Kind, Role, User
from tanpan.accounts.setup import needs_setup

Roles = Set[tuple[str, str | None]]
"""Kinds, each with its county's code or None."""


def _take_turns() -> None:
    """Two administrators must not remove each other at once. Any row that always exists would do."""
    County.objects.select_for_update(no_key=True).first()


@transaction.atomic
def save_account(actor: Actor, user: User, roles: Roles) -> None:
    require(actor, ADMINISTER)
    _take_turns()
    user.save()
    held = {(role.kind, role.county_id): role.pk for role in user.roles.all()}
    user.roles.filter(pk__in=[pk for role, pk in held.items() if role not in roles]).delete()
    Role.objects.bulk_create(Role(user=user, kind=kind, county_id=county) for kind, county in roles - held.keys())
    if not Role.objects.filter(kind=Kind.ADMINISTRATOR, user__is_active=True).exists():
        raise Refusal(Text("至少須保留一位可登入的系統管理員。", "At least one administrator must be able to sign in."))


@transaction.atomic
def make_first_administrator(user: User, officer_of: County | None) -> None:
    _take_turns()
    if not needs_setup():
        raise Refusal(Text("此系統已有管理員。", "This installation has an administrator already."))
    roles: set[tuple[str, str | None]] = {(Kind.ADMINISTRATOR, None)}
    save_account(OPERATOR, user, roles | ({(Kind.OFFICER, officer_of.code)} if officer_of else set()))
