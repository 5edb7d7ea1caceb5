"""Whether the database, the broker and a worker answer."""

import time
from typing import Any

import redis
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

_MISSED_SWEEPS = 3


def note_sweep(**signal: Any) -> None:
    """A sweep that arrives shows that beat, the broker and a worker all work."""
    (settings.HOME / "last-sweep").touch()


def _database() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return False
    return True


def _broker() -> bool:
    if not settings.REDIS_URL:
        return True
    try:
        with redis.Redis.from_url(settings.REDIS_URL, socket_timeout=1, socket_connect_timeout=1) as client:
            return bool(client.ping())
    except (redis.RedisError, ValueError):
        return False


def _worker() -> bool:
    mark = settings.HOME / "last-sweep"
    return mark.exists() and time.time() - mark.stat().st_mtime < _MISSED_SWEEPS * settings.SWEEP_SECONDS


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """503 only without the database: saving goes on while the others are down."""
    parts = {"database": _database(), "broker": _broker(), "worker": _worker()}
    status = "ok" if all(parts.values()) else "degraded" if parts["database"] else "down"
    return JsonResponse({"status": status, **parts}, status=200 if parts["database"] else 503)
