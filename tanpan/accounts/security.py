"""A user's own page for one-time codes and API tokens."""

import pyotp
import segno
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from basics.quantities.numbers import whole_number
from basics.quantities.text import Refusal, Text
from factors.views import page_and_form
from tanpan.accounts import services
from tanpan.accounts.models import User
from tanpan.accounts.signing_in import step_of


def _act(request: HttpRequest, user: User, secret: str) -> str:
    """Carries out what the security page asks for. Returns a new token, which can be shown only now."""
    action = request.POST.get("action", "")
    if action.startswith("revoke-"):
        services.revoke_token(user, whole_number(action.removeprefix("revoke-"), 0))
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
