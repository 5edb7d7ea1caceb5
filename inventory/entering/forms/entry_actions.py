"""Adding, renaming and splitting an entry."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from basics.editing.parsed_field import ParsedField
from basics.quantities.numbers import narrow, parse_number
from inventory.core.methods.declaration import Source
from inventory.entering.forms.fields import name_field
from inventory.records.renames_and_splits import SPLIT_INTO


class NewEntryForm(forms.Form):
    def __init__(self, *args: Any, source: Source, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if source.items:
            choices = [
                *((item.code, str(item.label)) for item in source.items),
                ("", _("Not itemised: reported emissions")),
            ]
            self.fields["item"] = forms.ChoiceField(
                label=_("Item"), choices=choices, required=False, initial=source.items[0].code
            )
        self.fields["name"] = name_field()


class RenameForm(forms.Form):
    name = name_field()


class SplitForm(forms.Form):
    percent = ParsedField(lambda text: parse_number(narrow(text).removesuffix("%")))
    source = forms.ChoiceField(choices=[(code, code) for code in SPLIT_INTO])
