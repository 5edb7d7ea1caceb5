"""What may be done, as the services ask it. Which role grants what is in `tanpan.accounts`."""

from typing import Any, Protocol

from django.core.exceptions import PermissionDenied

VIEW = "view"
EDIT = "edit"
REVIEW = "review"
"""These three are asked of one county."""
VIEW_ALL = "view_all"
REVISE_NATIONAL = "revise_national"
ADMINISTER = "administer"


class Actor(Protocol):
    @property
    def pk(self) -> Any: ...

    def get_username(self) -> str: ...

    def has_perm(self, perm: str, obj: Any = None) -> bool: ...


class Operator:
    """Whoever runs a command on the server. They hold the database, so nothing is withheld."""

    pk = None

    def get_username(self) -> str:
        return ""

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        return True


OPERATOR = Operator()


def require(actor: Actor, permission: str, county: object = None) -> None:
    if not actor.has_perm(permission, county):
        raise PermissionDenied
