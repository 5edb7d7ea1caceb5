"""The plotly.js that comes with the plotly package, so that no page needs another host."""

import gzip
from functools import cache
from importlib.resources import files

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers

A_YEAR = 365 * 24 * 3600


def _script() -> bytes:
    return files("plotly").joinpath("package_data/plotly.min.js").read_bytes()


@cache
def _compressed() -> bytes:
    return gzip.compress(_script(), 6)


@login_not_required
@require_safe
@vary_on_headers("Accept-Encoding")
@cache_control(private=True, max_age=A_YEAR, immutable=True)
def plotly_script(request: HttpRequest, version: str) -> HttpResponse:
    """Serves plotly's own script. `version` only makes the address change when the package does."""
    if "gzip" in request.headers.get("Accept-Encoding", ""):
        return HttpResponse(_compressed(), "text/javascript; charset=utf-8", headers={"Content-Encoding": "gzip"})
    return HttpResponse(_script(), "text/javascript; charset=utf-8")
