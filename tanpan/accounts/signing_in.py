"""Who gets in: the lock after failed attempts, and one-time codes."""

from datetime import timedelta

import pyotp
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from basics.quantities.numbers import narrow
from inventory.models import Operation
from tanpan.accounts.models import User
from tanpan.accounts.services import record

MOST_FAILURES, LOCKED_FOR = 5, timedelta(minutes=15)


@transaction.atomic
def _take_attempt(user: User) -> bool:
    """Counts an attempt to sign in.

    Counted before the password is checked, so that attempts made at once cannot exceed the limit.
    """
    user.refresh_from_db(from_queryset=User.objects.select_for_update())
    if user.locked:
        return False
    user.failures = 1 if user.locked_until else user.failures + 1
    user.locked_until = timezone.now() + LOCKED_FOR if user.failures >= MOST_FAILURES else None
    user.save(update_fields=["failures", "locked_until"])
    return True


def step_of(secret: str, code: str) -> int | None:
    """The 30-second step that a code belongs to, allowing for a clock that is one step off."""
    totp, code = pyotp.TOTP(secret), narrow(code).replace(" ", "")
    now = int(timezone.now().timestamp()) // totp.interval
    return next(
        (step for step in (now, now - 1, now + 1) if constant_time_compare(totp.generate_otp(step), code)), None
    )


def _spend_code(user: User, code: str) -> bool:
    step = step_of(user.totp_secret, code)
    return bool(step and User.objects.filter(pk=user.pk, totp_step__lt=step).update(totp_step=step))


def admit(username: str, password: str, code: str) -> User | None:
    if not (user := User.objects.filter(username=username).first()):
        User().set_password(password)  # takes as long as a wrong password does
        return None
    allowed, right = _take_attempt(user), user.check_password(password)
    if allowed and right and user.is_active and (not user.totp_secret or _spend_code(user, code)):
        User.objects.filter(pk=user.pk).update(failures=0, locked_until=None)
        record(user, Operation.Action.SIGN_IN, user)
        return user
    if allowed:
        record(None, Operation.Action.LOCK if user.locked else Operation.Action.SIGN_IN_FAILED, user)
    return None
