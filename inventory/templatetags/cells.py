"""The inputs of the grid and of an entry's form. In Python, because a page has hundreds and an include is slow."""

from collections.abc import Iterable
from html import escape

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from inventory.engine.entries import TIERS
from inventory.forms.cells import Cell

register = template.Library()


def _select(attributes: str, options: Iterable[str], editable: bool) -> SafeString:
    return SafeString(f"<select {attributes}{'' if editable else ' disabled'}>{''.join(options)}</select>")


@register.simple_tag
def cell_input(cell: Cell, column: str = "") -> SafeString:
    name = escape(cell.name)
    more = f' data-column="{escape(column)}"' if column else ""
    more += f' aria-invalid="true" aria-describedby="{name}-error"' if cell.error else ""
    return SafeString(
        f'<input id="{name}" name="{name}" value="{escape(cell.text)}" class="number" autocomplete="off"{more}>'
    )


@register.simple_tag
def unit_choice(cell: Cell, label: object, editable: bool, form: str = "") -> SafeString:
    if len(units := cell.units) == 1:
        return SafeString(f'<span class="unit">{escape(str(units[0][1]))}</span>')
    options = (
        f'<option value="{escape(spelling)}"{" selected" * (spelling == cell.unit)}>{escape(str(name or _("fraction")))}</option>'
        for spelling, name in units
    )
    owner = f'form="{escape(form)}" ' if form else ""
    return _select(
        f'{owner}name="{escape(cell.unit_name)}" aria-label="{escape(str(label))} {_("Unit")}"', options, editable
    )


@register.simple_tag
def tier_choice(row_id: str, tier: str, label: object, editable: bool) -> SafeString:
    options = (
        f'<option title="{escape(str(meaning))}"{" selected" * (str(number) == tier)}>{number}</option>'
        for number, meaning in TIERS.items()
    )
    attributes = f'form="grid" name="{escape(row_id)}-tier" aria-label="{escape(str(label))} {_("Tier")}"'
    return _select(attributes, options, editable)


@register.simple_tag
def series_inputs(cells: Iterable[Cell], main: Cell, editable: bool) -> SafeString:
    """The inputs of a series of months or years.

    A cell has a unit of its own only where that differs from the `main` cell's.
    """
    term = escape(str(main.term.label))

    def one(cell: Cell) -> str:
        name, period = escape(cell.name), str(cell.period_label)
        label = f'<label for="{name}"><span class="unseen">{term} </span>{escape(period)}</label>'
        unit = unit_choice(cell, period, editable) if cell.unit_name != main.unit_name else ""
        error = f'<p class="error" id="{name}-error">{escape(cell.error)}</p>' if cell.error else ""
        return f"<div>{label}{cell_input(cell, main.term.name)} {unit}{error}</div>"

    return SafeString(f'<div class="series">{"".join(map(one, cells))}</div>')
