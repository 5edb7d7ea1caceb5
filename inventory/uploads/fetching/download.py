"""Reading one address, within limits of time and size.

An address may hold a key, so no message or log shows one, nor an error of the client, which may quote it.
"""

import ssl
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from http.client import HTTPException, IncompleteRead
from urllib import request
from urllib.error import HTTPError, URLError

from basics.quantities.numbers import whole_number
from basics.quantities.text import Refusal, Text
from basics.sheets.cells import MAX_BYTES

CUT_SHORT = Text("收到的資料不完整，請稍後再試。", "What came was cut short. Try again later.")
_UNREACHABLE = Text(
    "無法連線。若此主機不能連上網際網路，請在別處下載檔案後載入。",
    "It cannot be reached. If this server has no internet, download the file elsewhere and load it.",
)
_TIMED_OUT = Text("未在時限內回應完畢，請稍後再試。", "It did not answer in time. Try again later.")
_UNTRUSTED = Text("無法驗證對方的憑證。", "Its certificate could not be verified.")
_MOVED = Text(
    "對方轉址至別處，未予跟隨。請系統管理員確認設定的網址。",
    "It points to another address, which was not followed. Ask your administrator to check the configured one.",
)
_DENIED = Text(
    "對方拒絕存取（HTTP {status}）。請系統管理員確認設定的網址與金鑰。",
    "It refused the request (HTTP {status}). Ask your administrator to check the configured address and key.",
)
_FAILED = Text(
    "對方回報錯誤（HTTP {status}），請稍後再試。", "It answered with an error (HTTP {status}). Try again later."
)
_TOO_LARGE = Text("回應超過 {most} MB 的上限。", "Its answer is larger than the limit of {most} MB.")
_PIECE_BYTES = 64 * 1024


def tls_context() -> ssl.SSLContext:
    """Verifies as usual, but takes a certificate without a Subject Key Identifier, as some of the government's are."""
    context = ssl.create_default_context()
    context.verify_flags &= ~ssl.VERIFY_X509_STRICT
    return context


def _opener() -> request.OpenerDirector:
    """A client that speaks only HTTP and HTTPS, and follows no redirect."""
    opener = request.OpenerDirector()
    for handler in (
        request.ProxyHandler(),
        request.UnknownHandler(),
        request.HTTPHandler(),
        request.HTTPSHandler(context=tls_context()),
        request.HTTPErrorProcessor(),
        request.HTTPDefaultErrorHandler(),
    ):
        opener.add_handler(handler)
    return opener


class Download:
    """The requests for one file, which share its limits. `waiting` is called every second while one is under way."""

    def __init__(self, seconds: float, waiting: Callable[[], None]) -> None:
        self.deadline, self.waiting, self.size = time.monotonic() + seconds, waiting, 0

    @property
    def seconds_left(self) -> float:
        if (left := self.deadline - time.monotonic()) <= 0:
            raise Refusal(_TIMED_OUT)
        return left

    def get(self, address: str) -> bytes:
        """The whole answer, or a `Refusal`.

        A thread asks for it, since a socket's time-out stops neither a slow name server nor a trickle of headers.
        """
        answer: Future[bytes] = Future()

        def ask() -> None:
            try:
                answer.set_result(self._read(address))
            except Exception as error:
                answer.set_exception(error)

        threading.Thread(target=ask, name="download", daemon=True).start()
        while not wait([answer], min(1, self.seconds_left)).done:
            self.waiting()
        try:
            return answer.result()
        except (OSError, HTTPException, ValueError) as error:
            raise Refusal(_cause_of(error)) from None

    def _read(self, address: str) -> bytes:
        body = bytearray()
        with _opener().open(address, timeout=self.seconds_left) as response:
            while self.seconds_left and (piece := response.read1(_PIECE_BYTES)):
                body += piece
                self.size += len(piece)
                if self.size > MAX_BYTES:
                    raise Refusal(_TOO_LARGE, most=MAX_BYTES // 2**20)
            if len(body) < whole_number(response.headers["Content-Length"]):
                raise Refusal(CUT_SHORT)
        return bytes(body)


def _cause_of(error: object) -> Text:
    match error:
        case Refusal():
            return error.message
        case HTTPError():
            error.close()
            return {3: _MOVED, 4: _DENIED}.get(error.code // 100, _FAILED).format(status=error.code)
        case URLError():
            return _cause_of(error.reason)
        case TimeoutError():
            return _TIMED_OUT
        case ssl.SSLCertVerificationError():
            return _UNTRUSTED
        case IncompleteRead():
            return CUT_SHORT
    return _UNREACHABLE
