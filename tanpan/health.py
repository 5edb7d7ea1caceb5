"""Whether the database, the broker and a worker answer, and whether the disk has room."""

import shutil
import time
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

_MISSED_SWEEPS = 3
_LEAST_FREE_BYTES, _LEAST_FREE_SHARE, _AMPLE_BYTES = 500 * 2**20, 0.05, 10 * 2**30


def note_sweep(**signal: Any) -> None:
    """Records the time of a sweep. A sweep that arrives shows that beat, the broker and a worker all work."""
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
    import redis  # slow to import, and every command imports this module

    try:
        with redis.Redis.from_url(settings.REDIS_URL, socket_timeout=1, socket_connect_timeout=1) as client:
            return bool(client.ping())
    except (redis.RedisError, ValueError):
        return False


def _worker() -> bool:
    mark = settings.HOME / "last-sweep"
    return mark.exists() and time.time() - mark.stat().st_mtime < _MISSED_SWEEPS * settings.SWEEP_SECONDS


def _disk() -> bool:
    """Whether there is room for the data folder, and for the stored files, which may be on a disk of their own."""
    folders = [settings.HOME, *filter(Path.exists, [Path(settings.MEDIA_ROOT)])]
    try:
        disks = [shutil.disk_usage(folder) for folder in folders]
    except OSError:
        return False
    return all(disk.free >= max(_LEAST_FREE_BYTES, min(disk.total * _LEAST_FREE_SHARE, _AMPLE_BYTES)) for disk in disks)


@login_not_required
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """Reports which services answer. 503 only without the database: saving goes on while the others are down."""
    parts = {"database": _database(), "broker": _broker(), "worker": _worker(), "disk": _disk()}
    status = "ok" if all(parts.values()) else "degraded" if parts["database"] else "down"
    return JsonResponse({"status": status, **parts}, status=200 if parts["database"] else 503)
