"""The mark that says whose a form is, and the notice of what she typed but could not save."""

from typing import Any, cast

from django import template
from django.http import HttpRequest
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from inventory.entering.services.unsaved import has_unsaved, unsaved_of
from inventory.entering.views.unsaved import MARK, mark_of

register = template.Library()

SHOWN_AT_ONCE = 3


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    """Django's own tag followed by the user's mark, so that no form can be written without one."""
    request = getattr(context, "request", None)
    if not request or not request.user.is_authenticated:
        return CsrfTokenNode().render(context)
    if not hasattr(request, "form_inputs"):  # signed once, however many forms the page has
        token = CsrfTokenNode().render(context)
        request.form_inputs = format_html('{}<input type="hidden" name="{}" value="{}">', token, MARK, mark_of(request))
    return cast(str, request.form_inputs)


@register.inclusion_tag("_unsaved.html")
def unsaved_forms(request: HttpRequest) -> dict[str, Any]:
    assert request.user.pk
    kept = list(unsaved_of(request.user.pk)[: SHOWN_AT_ONCE + 1]) if has_unsaved(request.user.pk) else []
    return {"kept": kept[:SHOWN_AT_ONCE], "more": len(kept) > SHOWN_AT_ONCE, "here": request.get_full_path()}
