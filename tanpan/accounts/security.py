"""A user's own pages: changing a password, resetting one by e-mail, one-time codes and API tokens."""

from typing import Any

import pyotp
import segno
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import PasswordResetConfirmView, PasswordResetView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _

from basics.quantities.numbers import whole_number
from basics.quantities.text import Refusal, Text
from factors.views import page_and_form
from inventory.models import Operation
from tanpan.accounts import services
from tanpan.accounts.forms import PASSWORD_RULE
from tanpan.accounts.models import User
from tanpan.accounts.signing_in import step_of


def _explained(form: Any) -> Any:
    form.fields["new_password1"].help_text, form.fields["new_password2"].help_text = PASSWORD_RULE, ""
    return form


@page_and_form
def password(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    form = _explained(PasswordChangeForm(request.user, request.POST or None))
    if form.is_valid():
        if request.user.must_change_password:  # an earlier release's reset left them
            services.revoke_tokens(request.user, request.user)
        request.user.must_change_password = False
        update_session_auth_hash(request, form.save())
        services.record(request.user, Operation.Action.PASSWORD, request.user)
        messages.success(request, _("Your password is changed."))
        return redirect("home")
    return render(request, "accounts/password.html", {"form": form})


class AskForReset(PasswordResetView):
    template_name = "accounts/reset.html"
    subject_template_name = "accounts/reset_subject.txt"
    email_template_name = "accounts/reset_mail.txt"
    success_url = reverse_lazy("sign-in")

    def form_valid(self, form: Any) -> HttpResponse:
        if not settings.EMAIL_URL:
            return redirect("sign-in")
        self.extra_email_context = {"address": settings.PUBLIC_URL or self.request.build_absolute_uri("/")[:-1]}
        messages.success(self.request, _("If an account has that address, a link is on its way. It works for an hour."))
        return super().form_valid(form)


class Reset(PasswordResetConfirmView):
    template_name = "accounts/reset.html"
    success_url = reverse_lazy("sign-in")

    def get_form(self, form_class: Any = None) -> Any:
        return _explained(super().get_form(form_class))

    def form_valid(self, form: Any) -> HttpResponse:
        services.revoke_tokens(form.user, form.user)
        form.user.must_change_password = False
        response = super().form_valid(form)
        services.record(form.user, Operation.Action.PASSWORD, form.user)
        messages.success(self.request, _("Your password is changed."))
        return response


def _act(request: HttpRequest, user: User, secret: str) -> str:
    """Carries out what the security page asks for. Returns a new token, which can be shown only now."""
    action = request.POST.get("action", "")
    if action.startswith("revoke-"):
        services.revoke_tokens(user, user, pk=whole_number(action.removeprefix("revoke-"), 0))
        return ""
    if not user.check_password(request.POST.get("password", "")):
        raise Refusal(Text("密碼不正確。", "The password is wrong."))
    if action == "token":
        return services.issue_token(user, request.POST.get("name", ""))
    if action == "codes-on":
        if not (step := step_of(secret, request.POST.get("code", ""))):
            raise Refusal(Text("驗證碼不正確。請確認手機的時間。", "The code is wrong. Check your phone's clock."))
        services.set_codes(user, user, secret, step)
        del request.session["totp"]
    elif action == "codes-off":
        services.set_codes(user, user, "")
        del request.session["totp"]
    return ""


@page_and_form
def security(request: HttpRequest) -> HttpResponse:
    user, token = request.user, ""
    assert isinstance(user, User)
    secret = request.session.setdefault("totp", pyotp.random_base32())
    if request.method == "POST":
        try:
            if not (token := _act(request, user, secret)):
                messages.success(request, _("Saved."))
                return redirect("security")
        except Refusal as refusal:
            messages.error(request, str(refusal))
    picture = segno.make(pyotp.TOTP(secret).provisioning_uri(name=user.username, issuer_name="Tanpan")).svg_data_uri(
        scale=4, light="#fff"
    )
    context = {"secret": secret, "picture": picture, "token": token, "tokens": user.tokens.order_by("pk")}
    return render(request, "accounts/security.html", context)
