"""Changing a password, and resetting one by e-mail."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.contrib.auth.views import PasswordResetConfirmView, PasswordResetView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _

from factors.views import page_and_form
from inventory.models import Operation
from tanpan.accounts.forms import PASSWORD_RULE
from tanpan.accounts.models import User
from tanpan.accounts.services import record, revoke_tokens


def _explained(form: Any) -> Any:
    form.fields["new_password1"].help_text, form.fields["new_password2"].help_text = PASSWORD_RULE, ""
    return form


@page_and_form
def password(request: HttpRequest) -> HttpResponse:
    assert isinstance(request.user, User)
    form = _explained(PasswordChangeForm(request.user, request.POST or None))
    if form.is_valid():
        if request.user.must_change_password:  # an earlier release's reset left them
            revoke_tokens(request.user, request.user)
        request.user.must_change_password = False
        update_session_auth_hash(request, form.save())
        record(request.user, Operation.Action.PASSWORD, request.user)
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
        revoke_tokens(form.user, form.user)
        form.user.must_change_password = False
        response = super().form_valid(form)
        record(form.user, Operation.Action.PASSWORD, form.user)
        messages.success(self.request, _("Your password is changed."))
        return response
