"""Logs in which each line carries its request's id, also in a worker, and no secret."""

import logging
import re
import time
from collections.abc import Callable
from contextvars import ContextVar
from uuid import uuid4

from django.http import HttpRequest, HttpResponse

request_id: ContextVar[str] = ContextVar("request_id", default="-")
logger = logging.getLogger("tanpan.requests")

_SECRETS = re.compile(r"(?<=://)[^/\s]*(?=@)|(?<=/reset/)[^\s]+|(?<=[?&]code=)\w+|\btanpan_[\w-]{43}")


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        record.request_id = request_id.get()
        return _SECRETS.sub("***", super().format(record))


def identified(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Keeps a proxy's X-Request-ID. The query is not logged, since it can hold what users typed."""

    def respond(request: HttpRequest) -> HttpResponse:
        given, start = request.headers.get("X-Request-ID", ""), time.perf_counter()
        request_id.set(given if re.fullmatch(r"[\w-]{8,64}", given, re.ASCII) else uuid4().hex[:16])
        response = get_response(request)
        response["X-Request-ID"] = request_id.get()
        took = (time.perf_counter() - start) * 1000
        logger.info("%s %s %s %.0f ms", request.method, ascii(request.path)[1:-1], response.status_code, took)
        return response

    return respond
