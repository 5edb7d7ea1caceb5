"""The rows of the data-entry grid. They are written in Python, because a template takes four times as long for a page of 80.

All text goes through `_safe`, apart from row ids, which are hashes.
"""

from collections.abc import Iterable, Iterator
from html import escape

from django import template
from django.template.context import Context
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from factors.templatetags.figures import line_tonnes
from factors.years import year_label
from inventory.forms.cells import Cell
from inventory.forms.grid import GridLine, GridRow
from inventory.review.addresses import entry_url
from inventory.templatetags.cells import tier_choice, unit_choice
from inventory.views.grid import Outcome

register = template.Library()

_SWAPPED = ' hx-swap-oob="true"'


def _safe(text: object) -> str:
    return escape(str(text))


@register.simple_tag
def row_outcome(outcome: Outcome, oob: bool = False) -> SafeString:
    """A row's result and findings. With `oob`, htmx puts it in the place of the one on the page."""
    parts = []
    if line := outcome.line:
        if line.estimated:
            parts.append(f'<span class="tag estimate">{_safe(_("Estimate"))}</span>')
        figure = _safe(line.notation or line_tonnes(outcome.co2e))
        parts.append(f'<a id="{outcome.id}-explain" href="{_safe(outcome.url)}">{figure}</a>')
        if line.rest:
            parts.append(f'<p class="basis"><a href="{_safe(outcome.entry_url)}">{_safe(_("Other sites"))}</a></p>')
        elif outcome.estimate:
            parts.append(f'<p class="basis">{_safe(outcome.estimate.brief)}</p>')
    elif outcome.estimate:
        parts.append(f'<p class="basis"><a href="{_safe(outcome.entry_url)}">{_safe(_("Estimate set aside"))}</a></p>')
    parts += (f'<p class="finding {_safe(each.severity)}">{_safe(each.cause)}</p>' for each in outcome.findings)
    return SafeString(f'<div id="{outcome.id}-result"{_SWAPPED * oob}>{"".join(parts)}</div>')


@register.simple_tag(takes_context=True)
def row_state(context: Context, row: GridRow, oob: bool = False) -> SafeString:
    """What the row showed, in hidden inputs, and why it was not saved, if it was not."""
    hidden = '<input form="grid" type="hidden"'
    parts = [f'{hidden} name="{row.id}-state" value="{row.version}:{_safe(row.seen)}">', row.shown_input]
    if row.saw_stand_in:
        parts.append(f'{hidden} name="{row.id}-stand-in">')
    if row.error or row.conflict:
        parts.append(render_to_string("inventory/_row_refused.html", {"row": row, "request": context["request"]}))
    return SafeString(f'<div id="{row.id}-state"{_SWAPPED * oob}>{"".join(parts)}</div>')


@register.simple_tag(takes_context=True)
def grid_rows(context: Context, rows: Iterable[GridRow]) -> SafeString:
    return SafeString("\n".join(map(_Rows(context).entry, rows)))


class _Rows:
    """Holds what all of a page's rows share. Each head is repeated in `data-label`, which a phone shows."""

    def __init__(self, context: Context) -> None:
        self.context, self.editable, previous = context, context["editable"], context["previous"]
        self.last_year = _safe(year_label(previous.year)) if previous else ""
        self.heads = {name: _safe(context[f"{name}_head"]) for name in ("value", "unit", "tier", "reference", "result")}
        self.readonly = "" if self.editable else " readonly"
        saving = 'hx-trigger="change" hx-include="this" hx-swap="none" hx-sync="this:queue last"'
        self.saving = f' hx-post="{_safe(context["request"].get_full_path())}" {saving}' if self.editable else ""

    def entry(self, row: GridRow) -> str:
        """One `tbody`, with a line for each term that is asked for."""
        label, url = str(row.key.label), _safe(entry_url(self.context["inventory"], row.key))
        lines = "".join(f"<tr>{''.join(self._cells(row, line, label, url))}</tr>" for line in row.lines)
        return (
            f'<tbody class="entry" id="{row.id}" data-entry="{_safe("/".join(row.key))}"{self.saving}>{lines}</tbody>'
        )

    def _cells(self, row: GridRow, line: GridLine, label: str, url: str) -> Iterator[str]:
        first, heads, span = line is row.lines[0], self.heads, f'rowspan="{len(row.lines)}"'
        term = f" <small>{_safe(line.term.label)}</small>" if line.term.label != row.key.item_label else ""
        yield f'<th scope="row">{self._name(row, url) if first else ""}{term}</th>'
        if line.cell:
            value = self._value(line.cell, label, replacing=first and row.stands_in)
            yield f'<td class="value" data-label="{heads["value"]}">{value}</td>'
            yield f'<td data-label="{heads["unit"]}">{unit_choice(line.cell, label, self.editable, "grid")}</td>'
        else:
            months = _("%(count)s of 12 months") % {"count": line.months}
            yield f'<td class="value monthly" data-column="value" data-label="{heads["value"]}">{_safe(line.monthly)}</td>'
            yield f'<td><a href="{url}">{_safe(months)}</a></td>'
        if first:
            yield f'<td {span} data-label="{heads["tier"]}">{tier_choice(row.id, row.tier, label, self.editable)}</td>'
            yield f'<td {span} class="reference" data-label="{heads["reference"]}">{self._reference(row, label)}</td>'
        if self.last_year:
            yield f'<td class="number last" data-label="{self.last_year}">{_safe(line.last_year)}</td>'
        if first:
            outcome = row_outcome(self.context["outcomes"][row.key])
            yield f'<td {span} class="number result" data-label="{heads["result"]}">{outcome}</td>'

    def _name(self, row: GridRow, url: str) -> str:
        key = row.key
        whole_source = _("Total or notation key") if key.declared.items else key.source_label
        name = " ".join(filter(None, (str(key.item_label), key.name))) or whole_source
        return f'<input form="grid" type="hidden" name="row" value="{_safe(row.key_json)}"><a href="{url}">{_safe(name)}</a>'

    def _value(self, cell: Cell, label: str, *, replacing: bool) -> str:
        name = _safe(cell.name)
        hint = f' placeholder="{_safe(_("Type to replace"))}"' if replacing else ""
        invalid = ' aria-invalid="true"' if cell.error else ""
        return (
            f'<input form="grid" name="{name}" value="{_safe(cell.text)}"{hint} data-column="value" autocomplete="off"'
            f' aria-label="{_safe(label)} {_safe(cell.term.label)}" aria-describedby="{name}-error"{invalid}{self.readonly}>'
            f'<p class="error" role="alert" id="{name}-error">{_safe(cell.error)}</p>'
        )

    def _reference(self, row: GridRow, label: str) -> str:
        return (
            f'<input form="grid" name="{row.id}-reference" value="{_safe(row.reference)}" data-column="reference"'
            f' aria-label="{_safe(label)} {self.heads["reference"]}"{self.readonly}>{row_state(self.context, row)}'
        )
