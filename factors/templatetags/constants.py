"""Django's `translate`, `url` and `static` tags, which here remember their output when their argument is a constant.

The bars around every page have some sixty of them.
"""

import re
from collections.abc import Callable

from django import template
from django.template import defaulttags
from django.template.base import Node, Parser, Token
from django.templatetags import i18n, static
from django.urls import get_script_prefix
from django.utils.translation import get_language

register = template.Library()

_CONSTANT = re.compile(r"""\w+ ("[^"\\]*"|'[^'\\]*')""")
Compile = Callable[[Parser, Token], Node]


class _Remembered(Node):
    """A tag whose output depends on one thing only: the language, or the site's path."""

    child_nodelists = ()

    def __init__(self, node: Node, circumstance: Callable[[], str | None]) -> None:
        self.node, self.circumstance = node, circumstance
        self.outputs: dict[str | None, str] = {}

    def render(self, context: template.Context) -> str:
        circumstance = self.circumstance()
        if circumstance not in self.outputs:
            self.outputs[circumstance] = self.node.render(context)
        return self.outputs[circumstance]


def _remembering(compile_tag: Compile, circumstance: Callable[[], str | None]) -> Compile:
    def compiled(parser: Parser, token: Token) -> Node:
        node = compile_tag(parser, token)
        return _Remembered(node, circumstance) if _CONSTANT.fullmatch(token.contents) else node

    return compiled


register.tag("translate", _remembering(i18n.do_translate, get_language))
register.tag("url", _remembering(defaulttags.url, get_script_prefix))
register.tag("static", _remembering(static.do_static, get_script_prefix))
