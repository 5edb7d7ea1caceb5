"""Whose form a request carries, what she typed into it, and keeping that when it cannot be saved."""

import re
from typing import NamedTuple

from django.contrib import messages
from django.contrib.auth import get_user_model
from django.contrib.auth.base_user import AbstractBaseUser
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.crypto import salted_hmac
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from basics.editing.refusals import OnRefusal
from basics.editing.two_editors import SHOWN, as_typed, shown_in
from basics.quantities.text import printable
from inventory.entering.services.unsaved import forget_sent, keep_form, unsaved_of
from inventory.models import UnsavedForm
from inventory.records.conflicts import Frozen

Cause = UnsavedForm.Cause

MARK = "typed-by"
"""The hidden input in which every form names, under a signature, the user and the page that it was shown to."""
TIMED_OUT = "timed-out-typist"
"""The key under which a session remembers whom it signed out for being idle."""

_NEVER_KEPT = re.compile("csrfmiddlewaretoken|.*password.*")
# The hidden inputs and buttons of forms that do not say what they showed. They are sent again, but not shown.
NOT_TYPED = re.compile(
    f"{MARK}|{SHOWN}|seen|seen:.*|.*-state|row|version|revision|base_revision|submission|page|shown|content|basis"
    "|force|confirm|submit|together|withdraw|decision|remove|discard|choose|save|kind|public|fill|update|undo|marked|preview"
    "|scenario|edition|then|erase|cancel|choice|line|step|steps|publish|close"
)


class Typist(NamedTuple):
    user_id: int
    page: str
    stamp: str = ""
    """Stands for the user's password and sign-ins as they were when the page was shown."""


def _stamp_of(user: AbstractBaseUser) -> str:
    return salted_hmac(MARK, user.get_session_auth_hash(), algorithm="sha256").hexdigest()[:16]


def present_typist(request: HttpRequest) -> Typist | None:
    """The signed-in user, on this page."""
    user = request.user
    return Typist(user.pk, request.get_full_path(), _stamp_of(user)) if user.is_authenticated else None


def mark_of(request: HttpRequest) -> str:
    """What the forms of this page carry as `MARK`."""
    return signing.Signer(salt=MARK).sign_object(present_typist(request) or [None, request.get_full_path()])


def marked_typist(request: HttpRequest) -> Typist | None:
    try:
        return Typist(*signing.Signer(salt=MARK).unsign_object(request.POST.get(MARK, "")))
    except signing.BadSignature:
        return None


def typist_of(request: HttpRequest) -> Typist | None:
    """Who filled in the posted form. One without a mark is taken as that of the session's user."""
    if typist := marked_typist(request) or present_typist(request):
        return typist
    timed_out = request.session.get(TIMED_OUT)
    return Typist(*timed_out)._replace(page=request.get_full_path()) if timed_out else None


def _vouched_for(request: HttpRequest, typist: Typist, cause: str) -> bool:
    """Whether a form is its user's own. A page from before a change of password may be in anyone's hands."""
    if request.user.pk and request.user.pk == typist.user_id and cause != Cause.EXPIRED:
        return True
    user = get_user_model().objects.filter(pk=typist.user_id, is_active=True).first()
    return user is not None and typist.stamp == _stamp_of(user)


def local(address: str) -> str:
    return address if url_has_allowed_host_and_scheme(address, allowed_hosts=None) else "/"


def _fields(request: HttpRequest) -> list[tuple[str, str]]:
    return [
        (printable(name), as_typed(printable(text)))
        for name, texts in request.POST.lists()
        if not _NEVER_KEPT.fullmatch(name)
        for text in texts
    ]


def keep_typed(request: HttpRequest, cause: str) -> bool:
    """Keeps the posted form for the user who filled it in. False if nothing was typed, or nobody is known."""
    typist = typist_of(request)
    if not typist or request.FILES or not _vouched_for(request, typist, cause):
        return False
    fields = _fields(request)
    typed = _typed(request, fields)
    if typed:
        keep_form(typist.user_id, cause, local(typist.page), request.get_full_path(), fields, typed)
    return bool(typed)


def refuse(request: HttpRequest, reason: object) -> None:
    """For a form whose answer is a redirect: says why it was refused, and keeps what was typed."""
    messages.error(request, str(reason))
    keep_typed(request, Cause.FROZEN if isinstance(reason, Frozen) else Cause.REFUSED)


def refusal_kept(request: HttpRequest) -> OnRefusal:
    return OnRefusal(lambda refusal: refuse(request, refusal))


def _typed(request: HttpRequest, fields: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Those of the fields that the user wrote or chose herself."""
    if shown := shown_in(request.POST):
        return [(name, text) for name, text in fields if text and text != shown.get(name, text)]
    return [(name, text) for name, text in fields if text and not NOT_TYPED.fullmatch(name)]


def forget_resent(request: HttpRequest) -> None:
    """Discards the kept forms that this request repeats.

    A kept form has served once its user sends the same text again, from the notice or from her old tab.
    """
    assert request.user.pk
    forget_sent(request.user.pk, request.get_full_path(), _fields(request))


@require_POST
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    assert request.user.pk
    unsaved_of(request.user.pk).filter(pk=pk).delete()
    return redirect(local(request.POST.get("page", "")))
