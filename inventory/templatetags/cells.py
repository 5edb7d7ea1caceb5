"""The inputs of the grid and of an entry's form."""

from collections.abc import Iterable

from django import template

from inventory.entering.forms.cells import InputCell

register = template.Library()


@register.inclusion_tag("inventory/entering/_cell_input.html")
def cell_input(cell: InputCell, column: str = "") -> dict[str, object]:
    return {"cell": cell, "column": column}


@register.inclusion_tag("inventory/entering/_unit_choice.html")
def unit_choice(cell: InputCell, label: object, editable: bool, form: str = "") -> dict[str, object]:
    return {"cell": cell, "units": cell.units, "label": label, "editable": editable, "form": form}


@register.inclusion_tag("inventory/entering/_series_inputs.html")
def series_inputs(cells: Iterable[InputCell], main: InputCell, editable: bool) -> dict[str, object]:
    """The inputs of a series of months or years.

    A cell has a unit of its own only where that differs from the `main` cell's.
    """
    return {"cells": cells, "main": main, "editable": editable}
