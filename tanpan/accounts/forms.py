from typing import Any

import django_stubs_ext
from django import forms
from django.contrib.auth import password_validation
from django.contrib.auth.forms import AuthenticationForm
from django.utils.crypto import constant_time_compare
from django.utils.translation import gettext_lazy as _

from basics.editing.merging_form import MergingForm
from factors.models import County
from tanpan.accounts.models import NATIONAL_KINDS, Kind, User
from tanpan.accounts.services import Roles
from tanpan.accounts.setup import setup_code
from tanpan.accounts.signing_in import admit

COUNTY_KINDS = [kind for kind in Kind if not kind.national]
PASSWORD_RULE = _("At least 12 characters, not all digits, and not a common password.")

# For `ModelForm[User]`. Not in the settings, since it imports Django's admin, which would slow every command.
django_stubs_ext.monkeypatch()


class SignInForm(AuthenticationForm):
    code = forms.CharField(
        label=_("One-time code"),
        required=False,
        help_text=_("Only if you have set up an authenticator app."),
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"}),
    )

    def clean(self) -> dict[str, Any]:
        """Checks the name and the password.

        One message for every cause, so that it tells nobody which accounts exist.
        """
        if not self.errors:
            self.user_cache = admit(*(self.cleaned_data[name] for name in ("username", "password", "code")))
            if not self.user_cache:
                raise forms.ValidationError(
                    _(
                        "The username, password or code is wrong, or the account is locked. Five failures lock it for 15 minutes."
                    )
                )
        return self.cleaned_data


class AccountForm(forms.ModelForm[User]):
    password1 = forms.CharField(
        label=_("Password"),
        strip=False,
        help_text=PASSWORD_RULE,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    password2 = forms.CharField(
        label=_("Password again"), strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    class Meta:
        model = User
        fields = ("username", "name", "email")

    def clean_username(self) -> str:
        username = str(self.cleaned_data["username"])
        if User.objects.filter(username__iexact=username).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError(_("This username is taken."))
        return username

    def clean(self) -> None:
        super().clean()
        password = self.cleaned_data.get("password1", "")
        if password != self.cleaned_data.get("password2", password):
            self.add_error("password2", _("The two passwords differ."))
        elif password:
            try:
                named = self.instance if self.instance.pk else User(username=self.cleaned_data.get("username", ""))
                password_validation.validate_password(password, named)
            except forms.ValidationError as error:
                self.add_error("password1", error)

    def account(self) -> User:
        """The account that the form describes, not saved yet."""
        if self.cleaned_data["password1"]:
            self.instance.set_password(self.cleaned_data["password1"])
        return self.instance


class SetupForm(AccountForm):
    code = forms.CharField(
        label=_("Set-up code"), help_text=_("It is at the end of the link that the server printed when it started.")
    )
    county = forms.ModelChoiceField(
        County.objects.all(),
        label=_("The county you compile"),
        required=False,
        empty_label=_("None: I only manage accounts"),
        help_text=_("You become its officer too, and can start at once."),
    )
    steward = forms.BooleanField(
        label=_("With that county, I also keep the statistics library and the national factors"),
        required=False,
        initial=True,
        help_text=_("You become a factor steward too. Leave this ticked if the installation serves only your county."),
    )

    field_order = ("code",)

    def clean_code(self) -> None:
        if not constant_time_compare(self.cleaned_data["code"], setup_code()):
            raise forms.ValidationError(_("This is not the set-up code."))


def _box(kind: Kind, county: str | None) -> str:
    return f"role-{kind}-{county or ''}"


class ManagedAccountForm(MergingForm, AccountForm):
    class Meta:
        model = User
        fields = ("username", "name", "email", "is_active")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.counties = list(County.objects.all())
        self.stored_roles = set(self.instance.roles.values_list("kind", "county")) if self.instance.pk else set()
        if self.instance.pk:
            self.fields["username"].disabled = True  # the audit trail names people by it
            self.fields["password1"].required = self.fields["password2"].required = False
            self.fields["password1"].help_text = _("Leave blank to keep the present password.")
        if self.instance.totp_secret:
            self.fields["codes_off"] = forms.BooleanField(label=_("Stop using codes"), required=False)

    def stored_texts(self) -> dict[str, str]:
        roles = [(kind, None) for kind in NATIONAL_KINDS]
        by_county = [(kind, county.code) for county in self.counties for kind in COUNTY_KINDS]
        boxes = {_box(*role): "on" if role in self.stored_roles else "" for role in (*roles, *by_county)}
        return super().stored_texts() | boxes

    def _ticked(self, kind: Kind, county: County | None) -> bool:
        code = county.code if county else None
        return _box(kind, code) in self.data if self.is_bound else (kind, code) in self.stored_roles

    @property
    def national_roles(self) -> list[tuple[Kind, bool]]:
        return [(kind, self._ticked(kind, None)) for kind in NATIONAL_KINDS]

    @property
    def county_roles(self) -> list[tuple[County, list[tuple[Kind, bool]]]]:
        return [(county, [(kind, self._ticked(kind, county)) for kind in COUNTY_KINDS]) for county in self.counties]

    @property
    def roles(self) -> Roles:
        national = {(kind.value, None) for kind, ticked in self.national_roles if ticked}
        return national | {(kind.value, c.code) for c, kinds in self.county_roles for kind, ticked in kinds if ticked}
