"""The officers' guide, as a page of the product."""

from functools import cache
from itertools import pairwise

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe


@cache
def _as_html() -> str:
    """Each heading's text is its anchor. The pictures are left out, since they show the pages around it."""
    from markdown_it import MarkdownIt  # every command imports the addresses

    markdown = MarkdownIt("js-default")
    lines = (settings.ASSETS / "docs/guide.zh-TW.md").read_text("utf-8").splitlines()
    tokens = markdown.parse("\n".join(line for line in lines if not line.startswith("![")))
    for token, content in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet("id", content.content)
    return str(markdown.renderer.render(tokens, markdown.options, {}))


@require_safe
def guide(request: HttpRequest) -> HttpResponse:
    return render(request, "guide.html", {"guide": _as_html()})
