"""The rule for two editors (`basics.editing.two_editors`), for a Django form whose initial values are the stored ones."""

from typing import Any

from django import forms
from django.forms.boundfield import BoundField
from django.http import QueryDict

from basics.editing.two_editors import HELD, as_typed, merge, shown_in, shown_input
from basics.quantities.text import Text

_CLOSED = Text(
    "您開啟此頁後，「{field}」已無法修改，因此未儲存為 {typed}。",
    "“{field}” has been closed to changes since you opened the page, so {typed} is not saved.",
)


class MergingForm(forms.BaseForm):
    """Takes the stored value for each field that the editor left alone, and is invalid while something is held back.

    The view must store the result under the lock or the version with which it read the initial values.
    """

    together: tuple[str, ...] = ()
    """Fields that mean something only together, like a figure and its unit. They are held back as one."""
    held: tuple[tuple[str, str], ...] = ()
    """The label of each field that was held back, with what someone else has stored."""

    def stored_texts(self) -> dict[str, str]:
        """What the inputs show of the stored state, by their names."""
        fields = (each for each in self.visible_fields() if not isinstance(each.field.widget, forms.PasswordInput))
        return {each.name: _initial_text(each) for each in fields}

    @property
    def shown_input(self) -> str:
        return shown_input(self.stored_texts())

    def full_clean(self) -> None:
        refusals = self._merge() if shown_in(self.data) else []  # a sheet's row, or an address, showed nothing
        super().full_clean()
        for refusal in refusals:
            self.add_error(None, str(refusal))

    def _merge(self) -> list[Text]:
        stored = self.stored_texts()
        shown = {name: text for name, text in shown_in(self.data).items() if name in stored}
        # A browser sends no disabled input, and no box that is not ticked.
        typed = {name: as_typed(self.data.get(name, "" if self._is_box(name) else shown[name])) for name in shown}
        changes, held = merge(shown, typed, stored)
        mine = changes.keys() | held.keys()
        if mine & set(self.together):
            mine |= typed.keys() & self.together
            theirs = (name for name in self.together if name in shown and stored[name] != shown[name])
            held |= {name: stored[name] for name in theirs if stored[name] != typed[name]}

        data: Any = self.data.copy() if isinstance(self.data, QueryDict) else dict(self.data)
        for name in stored.keys() - mine:
            data[name] = stored[name]
            if self._is_box(name) and not stored[name]:
                del data[name]
        for hidden in self.hidden_fields():
            data[hidden.name] = _initial_text(hidden)
        self.data = data
        self.held = tuple((str(self[name].label), _in_words(self[name], text)) for name, text in held.items())
        closed = (name for name in changes if name in self.fields and self.fields[name].disabled)
        refusals = [_CLOSED.format(field=self[name].label, typed=changes[name]) for name in closed]
        return [HELD, *refusals] if held else refusals

    def _is_box(self, name: str) -> bool:
        """Whether an input is a checkbox. An input that is no field of the form is a box that its template writes."""
        return name not in self.fields or isinstance(self.fields[name].widget, forms.CheckboxInput)


def _initial_text(field: BoundField) -> str:
    widget = field.field.widget
    if isinstance(widget, forms.CheckboxInput):
        return "on" if widget.check_test(field.initial) else ""
    return as_typed(field.initial)


def _in_words(field: BoundField, text: str) -> str:
    if isinstance(field.field.widget, forms.CheckboxInput):
        return "✓" if text else ""
    choices = {str(value): str(label) for value, label in getattr(field.field.widget, "choices", ())}
    return choices.get(text, text)
