"""Django's templates, which here let go of a page's data as soon as the page is written.

Django's context refers to itself, so its tables and findings would otherwise wait for the garbage collector, and some
later request would wait while that looks through them all.
"""

from typing import Any

from django.http import HttpRequest
from django.template.backends import django
from django.template.context import make_context
from django.utils.safestring import SafeString


class Template(django.Template):
    def render(self, context: Any = None, request: HttpRequest | None = None) -> SafeString:
        made = make_context(context, request, autoescape=self.template.engine.autoescape)
        try:
            return self.template.render(made)
        finally:
            del made.dicts[1:]


class DjangoTemplates(django.DjangoTemplates):
    def get_template(self, template_name: str) -> Template:
        return Template(super().get_template(template_name).template, self)
