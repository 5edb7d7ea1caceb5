"""A form's unit as people read it: 公斤 CO₂e/度, where kgCO2e/kWh is stored."""

from typing import Any

from django import forms

from basics.quantities.text import Refusal
from basics.quantities.units import parse_unit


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
