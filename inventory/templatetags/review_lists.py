"""The items of two lists that can run to thousands: a change's details, and the warnings with their answers.

They are written in Python, because a template takes several times as long.
"""

from collections.abc import Iterable
from html import escape

from django import template
from django.template.loader import render_to_string
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from factors.text import Text
from inventory.models import Inventory
from inventory.review.addresses import finding_url
from inventory.storage.trail import Detail
from inventory.views.answers import AnswerBox

register = template.Library()


@register.simple_tag
def change_details(details: Iterable[Detail]) -> SafeString:
    """One item for each thing that changed, with what it was and what it is."""
    items = []
    for what, before, after in details:
        was = f"<del>{escape(str(before))}</del> {'→ ' if after else ''}" if before else ""
        items.append(f"<li>{escape(str(what))} {was}<b>{escape(str(after))}</b></li>")
    return SafeString(" ".join(items))


@register.simple_tag
def warning_items(inventory: Inventory, boxes: Iterable[AnswerBox], editable: bool) -> SafeString:
    """One item for each warning, with a box for its answer or else the answer that was given."""
    changed = f' <span class="tag warning">{escape(_("Changed since you answered"))}</span>'
    placeholder, english = escape(_("Your answer")), Text.english()
    items = []
    for finding, name, text, theirs in boxes:
        link_id, message = f"w{finding.topic}", finding.message
        item = f'<a id="{link_id}" href="{escape(finding_url(inventory, finding))}">'
        item += f"{escape(message.en if english else message.zh)}</a>"
        if finding.earlier_answer:
            item += changed
        if theirs is not None:
            item += render_to_string("forms/_held.html", {"theirs": theirs})
        if editable:
            attributes = f'name="{name}" rows="1" maxlength="5000" aria-labelledby="{link_id}"'
            item += f' <textarea {attributes} placeholder="{placeholder}">{escape(text)}</textarea>'
        elif finding.answer:
            item += f' <p class="said">{escape(finding.answer)}</p>'
        items.append(f'<li class="finding warning">{item}</li>')
    return SafeString(" ".join(items))
