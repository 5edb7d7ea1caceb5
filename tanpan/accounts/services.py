import hashlib
import secrets
from collections.abc import Set
from typing import Any

from django.db import transaction

from basics.editing.permissions import ADMINISTER, OPERATOR, Actor, require
from basics.quantities.text import Refusal, Text, tidy
from factors.models import County
from inventory.models import Change, Operation
from inventory.records import trail
from tanpan.accounts.models import Kind, Role, User
from tanpan.accounts.setup import needs_setup

Roles = Set[tuple[str, str | None]]
"""Kinds, each with its county's code or None."""


def record(actor: Actor | None, action: Operation.Action, user: User, before: Any = None, after: Any = None) -> None:
    operation = trail.begin(actor or OPERATOR, action)
    Change.objects.create(kind=Change.Kind.ACCOUNT, operation=operation, name=user.username, before=before, after=after)


def _described(user: User | None) -> dict[str, Any] | None:
    if not user:
        return None
    roles = sorted(f"{kind} {county or ''}".strip() for kind, county in user.roles.values_list("kind", "county"))
    return {"roles": ", ".join(roles), "active": "✓" if user.is_active else "", "email": user.email}


def take_turns() -> None:
    """Locks out other changes of accounts.

    Two administrators must not remove each other at once. Any row that always exists would do.
    """
    County.objects.select_for_update(no_key=True).first()


@transaction.atomic
def save_account(actor: Actor, user: User, roles: Roles) -> None:
    require(actor, ADMINISTER)
    take_turns()
    stored = User.objects.filter(pk=user.pk).first()
    before = _described(stored)
    user.failures, user.locked_until = 0, None
    if not stored or stored.password != user.password:
        user.must_change_password = actor.pk not in (None, user.pk)
        if stored:
            record(actor, Operation.Action.PASSWORD, user)
    if stored:
        disabling = stored.is_active and not user.is_active
        user.times_disabled = stored.times_disabled + disabling
        if disabling or (stored.password != user.password and actor.pk != user.pk):
            revoke_tokens(actor, stored)
    user.save()
    held = {(role.kind, role.county_id): role.pk for role in user.roles.all()}
    user.roles.filter(pk__in=[pk for role, pk in held.items() if role not in roles]).delete()
    Role.objects.bulk_create(Role(user=user, kind=kind, county_id=county) for kind, county in roles - held.keys())
    if not Role.objects.filter(kind=Kind.ADMINISTRATOR, user__is_active=True).exists():
        raise Refusal(Text("至少須保留一位可登入的系統管理員。", "At least one administrator must be able to sign in."))
    if (after := _described(user)) != before:
        record(actor, Operation.Action.ACCOUNT, user, before, after)


@transaction.atomic
def make_first_administrator(user: User, officer_of: County | None, *, steward: bool = False) -> None:
    """Makes the first account.

    `steward` counts only for an officer: on her own computer she has nobody else to keep the library.
    """
    take_turns()
    if not needs_setup():
        raise Refusal(Text("此系統已有管理員。", "This installation has an administrator already."))
    roles: set[tuple[str, str | None]] = {(Kind.ADMINISTRATOR, None)}
    if officer_of:
        roles.add((Kind.OFFICER, officer_of.code))
    if officer_of and steward:
        roles.add((Kind.STEWARD, None))
    save_account(OPERATOR, user, roles)


@transaction.atomic
def become_steward(administrator: Actor) -> None:
    """Gives an administrator that role beside those she has."""
    require(administrator, ADMINISTER)
    take_turns()
    user = User.objects.get(pk=administrator.pk)
    save_account(administrator, user, {*user.roles.values_list("kind", "county"), (Kind.STEWARD, None)})


@transaction.atomic
def set_codes(actor: Actor, user: User, secret: str, spent_step: int = 0) -> None:
    """Turns one-time codes on, or off with a blank secret. `spent_step` is that of the code which proved the secret."""
    if actor.pk != user.pk:
        require(actor, ADMINISTER)
    before, after = ({"codes": "✓" if each else ""} for each in (user.totp_secret, secret))
    User.objects.filter(pk=user.pk).update(totp_secret=secret, totp_step=spent_step)
    record(actor, Operation.Action.ACCOUNT, user, before, after)


def _hashed(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


@transaction.atomic
def issue_token(user: User, name: str) -> str:
    token = f"tanpan_{secrets.token_urlsafe(32)}"
    made = user.tokens.create(name=tidy(name, 100) or "API", sha256=_hashed(token))
    record(user, Operation.Action.ACCOUNT, user, None, {"token": made.name})
    return token


@transaction.atomic
def revoke_tokens(actor: Actor, user: User, **which: Any) -> None:
    """Revokes all the user's tokens, or those that `which` selects."""
    for token in user.tokens.filter(**which):
        token.delete()
        record(actor, Operation.Action.ACCOUNT, user, {"token": token.name}, None)


def holder_of(token: str) -> User | None:
    return User.objects.filter(tokens__sha256=_hashed(token), is_active=True, must_change_password=False).first()
