from typing import Any

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LoginView
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from basics.editing.permissions import ADMINISTER, require
from basics.quantities.text import Refusal
from factors.views import page_and_form
from inventory.models import Operation
from tanpan.accounts.forms import ManagedAccountForm, SetupForm, SignInForm
from tanpan.accounts.models import User
from tanpan.accounts.services import (
    become_steward,
    make_first_administrator,
    record,
    save_account,
    set_codes,
    take_turns,
)
from tanpan.accounts.setup import needs_setup


class SignIn(LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("setup") if needs_setup() else super().get(request, *args, **kwargs)


@login_not_required
@page_and_form
def setup(request: HttpRequest) -> HttpResponse:
    if not needs_setup():
        return redirect("sign-in")
    form = SetupForm(request.POST or None, initial={"code": request.GET.get("code", "")})
    if form.is_valid():
        try:
            make_first_administrator(form.account(), form.cleaned_data["county"], steward=form.cleaned_data["steward"])
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            login(request, form.instance)
            record(form.instance, Operation.Action.SIGN_IN, form.instance)
            return redirect("home")
    return render(request, "accounts/setup.html", {"form": form})


@require_safe
def accounts(request: HttpRequest) -> HttpResponse:
    require(request.user, ADMINISTER)
    users = User.objects.order_by("-is_active", "username").prefetch_related("roles__county")
    return render(request, "accounts/list.html", {"accounts": users})


@require_POST
def steward(request: HttpRequest) -> HttpResponse:
    become_steward(request.user)
    messages.success(request, _("You are a factor steward now."))
    return redirect("library")


@page_and_form
def account(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    require(request.user, ADMINISTER)
    if request.method != "POST":
        return _account(request, pk)
    with transaction.atomic():
        take_turns()  # so that the account stays as the form reads it
        return _account(request, pk)


def _account(request: HttpRequest, pk: int | None) -> HttpResponse:
    form = ManagedAccountForm(request.POST or None, instance=None if pk is None else get_object_or_404(User, pk=pk))
    if form.is_valid():
        try:
            save_account(request.user, form.account(), form.roles)
            if form.cleaned_data.get("codes_off"):
                set_codes(request.user, form.instance, "")
        except Refusal as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Saved."))
            if pk != request.user.pk:
                return redirect("accounts")
            update_session_auth_hash(request, form.instance)
            return redirect("home")
    return render(request, "accounts/account.html", {"form": form})
