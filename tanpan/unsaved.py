"""Catching the forms that never reach their view, or that it fails on, so that what was typed is kept."""

from contextlib import suppress
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.db import DatabaseError, OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from inventory.entering.views.unsaved import Cause, forget_resent, keep_typed, local, marked_typist

_NOT_KEPT = ("password", "security", "sign-out", "unsaved-discard")


def may_keep(request: HttpRequest) -> bool:
    """Whether a form may be kept. True for a signed-in user's form, apart from those that hold only secrets."""
    match = request.resolver_match
    if request.method != "POST" or not match or match.namespace == "api":
        return False
    return getattr(match.func, "login_required", True) and match.url_name not in _NOT_KEPT


class KeepTyped(MiddlewareMixin):
    """Stands between the check of the form's token and the demand to sign in."""

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        if not may_keep(request):
            return None
        user, typist = request.user, marked_typist(request)
        if not user.is_authenticated:
            kept = keep_typed(request, Cause.SIGNED_OUT)
            if "HX-Request" in request.headers:
                return None
            if kept:
                messages.info(request, _("What you typed is kept. Sign in again to save it."))
            # Back to the page, since the address that the form was sent to may take nothing but forms.
            return redirect_to_login(local(typist.page)) if typist else None
        if typist and typist.user_id != user.pk:
            keep_typed(request, Cause.SIGNED_OUT)
            return render(request, "403_csrf.html", {"someone_elses": True}, status=403)
        if getattr(user, "must_change_password", False):
            keep_typed(request, Cause.SIGNED_OUT)
        else:
            forget_resent(request)
        return None

    def process_exception(self, request: HttpRequest, exception: Exception) -> None:
        if may_keep(request) and not isinstance(exception, OperationalError | SuspiciousOperation):
            with suppress(DatabaseError):
                keep_typed(
                    request, Cause.REFUSED if isinstance(exception, Http404 | PermissionDenied) else Cause.FAILED
                )
