"""The few pages and hooks that belong to the installation as a whole."""

from django.conf import settings
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe


class FormRenderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def installation(request: HttpRequest) -> dict[str, bool]:
    return {"demo": settings.DEMO}


@require_safe
def about(request: HttpRequest) -> HttpResponse:
    return render(request, "about.html")


def form_expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    return render(request, "403_csrf.html", status=403)
