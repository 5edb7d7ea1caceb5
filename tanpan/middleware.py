import codecs
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import SESSION_KEY, logout
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.cache import patch_cache_control, patch_vary_headers
from django.utils.translation import gettext as _

from inventory.entering.views.unsaved import TIMED_OUT, present_typist

Handler = Callable[[HttpRequest], HttpResponse]
ACTIVITY_NOTED_EVERY = 30
"""In seconds. Noting a user's activity writes her session, so not every request does it."""
_CHARACTER_SETS = ("utf-8", "big5", "cp950", "big5hkscs", "iso8859-1", "cp1252")

# plotly needs inline styles, but no inline script.
CONTENT_SECURITY_POLICY = (
    "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def language(get_response: Handler) -> Handler:
    """Activates the language that the user chose.

    The switch alone decides. Many officers' browsers ask for English though they read Chinese.
    """

    def respond(request: HttpRequest) -> HttpResponse:
        chosen = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
        code = chosen if chosen in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE
        with translation.override(code):
            response = get_response(request)
        response.headers.setdefault("Content-Language", code)
        patch_vary_headers(response, ["Cookie"])
        return response

    return respond


def encodable_text(get_response: Handler) -> Handler:
    """Reads a request in an unusual character set as UTF-8. UTF-7, for one, can spell lone surrogates."""

    def respond(request: HttpRequest) -> HttpResponse:
        if request.encoding and codecs.lookup(request.encoding).name not in _CHARACTER_SETS:
            request.encoding = "utf-8"
        return get_response(request)

    return respond


def browser_policy(get_response: Handler) -> Handler:
    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", CONTENT_SECURITY_POLICY)
        if "Cache-Control" not in response:
            # Going back must not show a grid with old figures and old versions.
            patch_cache_control(response, no_store=True)
        return response

    return respond


def idle_sign_out(get_response: Handler) -> Handler:
    """Signs out a user who has been idle. A page that polls by itself is no sign that anyone is there."""

    def respond(request: HttpRequest) -> HttpResponse:
        if request.path_info != "/health/" and SESSION_KEY in request.session:
            now, seen = time.time(), request.session.get("seen")
            polling = request.method == "GET" and "HX-Request" in request.headers
            if seen and now - seen > settings.IDLE_MINUTES * 60:
                typist = present_typist(request)
                logout(request)
                request.session[TIMED_OUT] = typist
                messages.info(request, _("You were signed out after a time without activity."))
            elif not seen or (now - seen > ACTIVITY_NOTED_EVERY and not polling):
                request.session["seen"] = now
        return get_response(request)

    return respond


class SignInRequired(LoginRequiredMiddleware):
    def process_view(self, request: HttpRequest, view_func: Any, view_args: Any, view_kwargs: Any) -> Any:
        match = request.resolver_match
        assert match
        if match.namespace == "api" or not getattr(view_func, "login_required", True):
            return None  # the API asks for its token itself
        if getattr(request.user, "must_change_password", False) and match.url_name not in ("password", "sign-out"):
            return redirect("password")
        return super().process_view(request, view_func, view_args, view_kwargs)

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        """Sends a visitor to sign in.

        A save made in the background must fail, not follow a redirect and seem to succeed.
        """
        if request.headers.get("HX-Request"):
            return HttpResponse(status=401)
        return super().handle_no_permission(request, view_func)
