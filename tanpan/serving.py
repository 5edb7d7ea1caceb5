"""The embedded web server.

By itself, waitress answers an overlong request in bare English and hangs up on a client that is still sending.
Here such a request goes to the application without its body, for `tanpan.limits` to refuse.
"""

import math
import socket
from typing import Any

from django.conf import settings
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server
from waitress.utilities import RequestEntityTooLarge

from tanpan.limits import MAX_REQUEST_BYTES


class _Parser(HTTPRequestParser):
    def __init__(self, adjustments: Any, channel: "_Channel") -> None:
        super().__init__(adjustments)
        self.channel = channel

    def received(self, data: bytes) -> int:
        consumed = super().received(data)
        if not isinstance(self.error, RequestEntityTooLarge):
            return consumed
        self.channel.unwanted = math.inf if self.chunked else self.content_length - (len(data) - consumed)
        self.close()
        self.error, self.body_rcv, self.expect_continue = None, None, False
        length = max(self.content_length, MAX_REQUEST_BYTES + 1)
        self.headers = {**self.headers, "CONTENT_LENGTH": str(length), "CONNECTION": "keep-alive"}
        return len(data)


class _Channel(HTTPChannel):
    unwanted: float = 0
    """How many bytes of a refused body are still to come."""

    def parser_class(self, adjustments: Any) -> _Parser:  # type: ignore[override]
        return _Parser(adjustments, self)

    def received(self, data: bytes) -> bool:
        skipped = int(min(self.unwanted, len(data)))
        self.unwanted -= skipped
        return super().received(data[skipped:])


def embedded_server(application: Any, listener: socket.socket) -> Any:
    server: Any = create_server(
        application,
        sockets=[listener],
        threads=8,
        max_request_body_size=MAX_REQUEST_BYTES + 1,
        clear_untrusted_proxy_headers=not settings.SECURE_PROXY_SSL_HEADER,
    )
    server.channel_class = _Channel
    return server
