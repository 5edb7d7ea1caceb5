"""Form fields that the product's own parsers read, and a unit as people read it: 公斤 CO₂e/度 for kgCO2e/kWh."""

from collections.abc import Callable
from typing import Any

from django import forms

from basics.quantities.text import Refusal, tidy
from basics.quantities.units import parse_unit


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


class TidyField(ParsedField):
    """A line of text of at most `limit` characters. Left blank, it is empty text, which a text column takes."""

    def __init__(self, limit: int, **kwargs: Any) -> None:
        super().__init__(lambda text: tidy(text, limit), **kwargs)

    def clean(self, value: Any) -> str:
        return super().clean(value) or ""


def in_words(spelling: str) -> str:
    """The label of a unit's code, which is read back as the same unit. What someone wrote in Chinese stays."""
    try:
        return str(parse_unit(spelling).label) if spelling.isascii() else spelling
    except Refusal:
        return spelling


class UnitInWords(forms.Form):
    """Shows its initial `unit` in words. Left alone, it is stored as it was, so that nothing seems to be revised."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._spelling = str(self.initial.get("unit") or "")
        self.initial = {**self.initial, "unit": in_words(self._spelling)}

    def clean_unit(self) -> str:
        typed: str = self.cleaned_data["unit"]
        return self._spelling if typed == self.initial["unit"] else typed
