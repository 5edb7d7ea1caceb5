"""Keeping a result with the figures, or the compilation, that it was worked out from."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Protocol, TypeVar


class Unchanging(Protocol):
    derived: dict[object, Any]


Subject = TypeVar("Subject", bound=Unchanging)
T = TypeVar("T")


def once(derive: Callable[[Subject], T]) -> Callable[[Subject], T]:
    """Works a result out once for each subject, so that all the tables and charts that read it show the same.

    They share the result, and must not change it.
    """

    @wraps(derive)
    def derived(subject: Subject) -> T:
        if derive not in subject.derived:
            subject.derived[derive] = derive(subject)
        result: T = subject.derived[derive]
        return result

    return derived
