"""A form field that is read by one of the product's own parsers."""

from collections.abc import Callable
from typing import Any

from django import forms

from basics.quantities.text import Refusal


class ParsedField(forms.CharField):
    """Text that one of the product's own parsers reads."""

    def __init__(self, parse: Callable[[str], Any], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.parse = parse

    def clean(self, value: Any) -> Any:
        text = super().clean(value)
        try:
            parsed = self.parse(text) if text else None
        except Refusal as refusal:
            raise forms.ValidationError(str(refusal)) from None
        if parsed == "":  # nothing but characters that cannot be seen
            self.validate(parsed)
        return parsed
