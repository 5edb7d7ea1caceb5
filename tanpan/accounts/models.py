from functools import cached_property
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models, transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from basics.editing import permissions
from factors.models import County


class Kind(models.TextChoices):
    OFFICER = "officer", _("Officer")
    REVIEWER = "reviewer", _("Reviewer")
    VIEWER = "viewer", _("Viewer")
    VERIFIER = "verifier", _("Verifier")
    STEWARD = "steward", _("Factor steward")
    ADMINISTRATOR = "administrator", _("Administrator")

    @property
    def national(self) -> bool:
        return self in NATIONAL_KINDS


NATIONAL_KINDS = (Kind.STEWARD, Kind.ADMINISTRATOR)

# An administrator grants roles but enters no data, unless she also holds a county's role.
GRANTS: dict[str, set[str]] = {
    Kind.OFFICER: {permissions.VIEW, permissions.EDIT},
    Kind.REVIEWER: {permissions.VIEW, permissions.REVIEW},
    Kind.VIEWER: {permissions.VIEW},
    Kind.VERIFIER: {permissions.VERIFY},
    Kind.STEWARD: {permissions.VIEW, permissions.VIEW_ALL, permissions.REVISE_NATIONAL},
    Kind.ADMINISTRATOR: {permissions.VIEW, permissions.VIEW_ALL, permissions.ADMINISTER},
}


class Users(BaseUserManager["User"]):
    def holding(self, permission: str, county: str) -> "models.QuerySet[User]":
        kinds = [kind for kind, grants in GRANTS.items() if permission in grants]
        roles = Role.objects.filter(Q(county=county) | Q(county=None), kind__in=kinds)
        return self.filter(is_active=True, pk__in=roles.values("user"))

    @transaction.atomic
    def create_superuser(self, username: str, password: str | None = None) -> "User":
        """Makes an administrator for `tanpan createsuperuser`, the way back in when every administrator is locked out."""
        user = self.model(username=username)
        user.set_password(password)
        user.save()
        Role.objects.create(user=user, kind=Kind.ADMINISTRATOR)
        return user


class User(AbstractBaseUser):
    username = models.CharField(_("Username"), max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    name = models.CharField(_("Full name"), max_length=150, blank=True)
    email = models.EmailField(_("E-mail"), blank=True)
    is_active = models.BooleanField(_("May sign in"), default=True)
    must_change_password = models.BooleanField(default=False, help_text="Set while someone else knows it.")
    earlier_passwords = models.JSONField(default=list, help_text="The hashes of the two before the present one.")
    failures = models.PositiveSmallIntegerField(default=0)
    locked_until = models.DateTimeField(null=True)
    totp_secret = models.CharField(max_length=32, blank=True)
    totp_step = models.PositiveBigIntegerField(default=0, help_text="Of the last code used, so none works twice.")
    times_disabled = models.PositiveIntegerField(default=0, db_default=0, help_text="Each time ends its sessions.")

    USERNAME_FIELD = "username"
    EMAIL_FIELD = "email"

    objects: ClassVar[Users] = Users()

    class Meta:
        verbose_name = _("Account")

    def __str__(self) -> str:
        return self.name or self.username

    def set_password(self, raw_password: str | None) -> None:
        """Also lifts the lock, which guarded the old password."""
        self.failures, self.locked_until = 0, None
        self.earlier_passwords = [hashed for hashed in (self.password, *self.earlier_passwords) if hashed][:2]
        super().set_password(raw_password)

    def get_session_auth_hash(self) -> str:
        """What a session must carry. It changes with the password, and each time the account is disabled."""
        of_password = super().get_session_auth_hash()
        return f"{self.times_disabled}:{of_password}" if self.times_disabled else of_password

    @property
    def locked(self) -> bool:
        return self.locked_until is not None and self.locked_until > timezone.now()

    @cached_property
    def _held(self) -> set[tuple[str, str | None]]:
        return {
            (grant, county)
            for kind, county in Role.objects.filter(user=self.pk).values_list("kind", "county")
            for grant in GRANTS[kind]
        }

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        """Whether the user has a permission. `obj` is a county or its code. A national role holds in every county."""
        county = obj.code if isinstance(obj, County) else obj
        return self.is_active and bool({(perm, None), (perm, county)} & self._held)


class Role(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="roles")
    kind = models.CharField(max_length=20, choices=Kind)
    county = models.ForeignKey(County, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        constraints = (
            models.UniqueConstraint(fields=("user", "kind", "county"), name="one_county_role"),
            models.UniqueConstraint(fields=("user", "kind"), condition=Q(county=None), name="one_national_role"),
            models.CheckConstraint(
                condition=Q(kind__in=NATIONAL_KINDS, county=None)
                | (~Q(kind__in=NATIONAL_KINDS) & Q(county__isnull=False)),
                name="role_has_its_reach",
            ),
        )

    def __str__(self) -> str:
        return f"{self.county or ''} {self.get_kind_display()}".strip()


class Token(models.Model):
    """A token for the API. Only its hash is stored, and revoking deletes it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    sha256 = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name
