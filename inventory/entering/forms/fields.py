"""The fields that several forms share: an entry's name, and a county."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from basics.editing.fields import TidyField
from factors.models import County
from inventory.core.engine.entries import NAME_LIMIT


def name_field() -> TidyField:
    return TidyField(
        NAME_LIMIT,
        label=_("Name"),
        required=False,
        help_text=_("Such as a plant's name. Needed only to tell entries of the same kind apart."),
    )


def county_field(counties: list[County], **kwargs: Any) -> forms.TypedChoiceField:
    by_code = {county.code: county for county in counties}
    choices = [*kwargs.pop("first", ()), *((code, str(county)) for code, county in by_code.items())]
    return forms.TypedChoiceField(label=_("County"), choices=choices, coerce=by_code.get, empty_value=None, **kwargs)
