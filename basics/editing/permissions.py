"""What may be done, as the services ask it. Which role grants what is in `tanpan.accounts`."""

import getpass
from typing import Any, Protocol, Self

from django.core.exceptions import PermissionDenied

VIEW = "view"
EDIT = "edit"
REVIEW = "review"
VERIFY = "verify"
"""These four are asked of one county. Whoever may verify reads its submissions, and no draft."""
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

    def __init__(self, name: str = "") -> None:
        self.name = name

    @classmethod
    def running(cls, command: str) -> Self:
        """Named by the command and the system's account that runs it, as in "tanpan load (lin)"."""
        try:
            return cls(f"tanpan {command} ({getpass.getuser()[:100]})")
        except (KeyError, OSError):  # a container may run under an id that has no name
            return cls(f"tanpan {command}")

    def get_username(self) -> str:
        return self.name

    def has_perm(self, perm: str, obj: Any = None) -> bool:
        return True


OPERATOR = Operator()
"""The installation itself, as when it takes the factors that a release ships."""


def require(actor: Actor, permission: str, county: object = None) -> None:
    if not actor.has_perm(permission, county):
        raise PermissionDenied
