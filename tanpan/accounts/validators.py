from typing import Any

from django.contrib.auth.hashers import check_password
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _


class NotRecent:
    def validate(self, password: str, user: Any = None) -> None:
        if user and any(
            check_password(password, hashed) for hashed in (user.password, *user.earlier_passwords) if hashed
        ):
            raise ValidationError(self.get_help_text())

    def get_help_text(self) -> str:
        return _("It must not be one of your last three passwords.")
