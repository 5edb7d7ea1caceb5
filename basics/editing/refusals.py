"""How a view tells the user that a service has refused."""

from collections.abc import Callable

from django.contrib import messages
from django.forms import BaseForm
from django.http import HttpRequest

from basics.quantities.text import Refusal


class OnRefusal:
    """A `with` block that a refusal ends early. The refusal goes to `tell`, and the code after the block runs on."""

    def __init__(self, tell: Callable[[Refusal], object]) -> None:
        self.tell = tell

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> bool:
        if isinstance(error, Refusal):
            self.tell(error)
        return isinstance(error, Refusal)


def refusal_as_message(request: HttpRequest) -> OnRefusal:
    return OnRefusal(lambda refusal: messages.error(request, str(refusal)))


def refusal_in_form(form: BaseForm, field: str | None = None) -> OnRefusal:
    return OnRefusal(lambda refusal: form.add_error(field, str(refusal)))
