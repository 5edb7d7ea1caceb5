"""The few pages and hooks that belong to the installation as a whole."""

import errno
import sys

from django.conf import settings
from django.db import Error, OperationalError
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe

from basics.sheets.kinds import EXTENSIONS
from inventory.entering.views.unsaved import Cause, keep_typed, marked_typist
from tanpan.logs import request_id
from tanpan.unsaved import may_keep

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class FormRenderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"


def installation(request: HttpRequest) -> dict[str, object]:
    return {"demo": settings.DEMO, "mail": bool(settings.EMAIL_URL), "table_files": ",".join(EXTENSIONS)}


@require_safe
def about(request: HttpRequest) -> HttpResponse:
    return render(request, "about.html")


def form_expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Keeps what was typed only if the form's mark says whose it is: without one, another site may have sent it."""
    context = {}
    if may_keep(request) and (typist := marked_typist(request)):
        context = {
            "kept": keep_typed(request, Cause.EXPIRED),
            "page": typist.page,
            "someone_elses": request.user.pk not in (None, typist.user_id),
        }
    return render(request, "403_csrf.html", context, status=403)


def server_error(request: HttpRequest) -> HttpResponse:
    """The page for a server error. Rendered without the request, whose user would need the database."""
    error = sys.exception()
    full = getattr(error, "errno", None) in _NO_ROOM or (isinstance(error, Error) and "disk" in str(error))
    status = 507 if full else 503 if isinstance(error, OperationalError) else 500
    return HttpResponse(render_to_string("500.html", {"status": status, "request_id": request_id.get()}), status=status)
