"""How large a request may be, and its refusal in the product's words: as JSON for the API, and otherwise as a page."""

from contextlib import suppress
from typing import IO

from django.conf import settings
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views import defaults

from basics.quantities.numbers import whole_number
from basics.quantities.text import Text
from basics.sheets.cells import MAX_BYTES, MAX_FILES, MAX_TOTAL_BYTES
from tanpan.middleware import Handler

MB = 2**20
MAX_REQUEST_BYTES = MAX_TOTAL_BYTES + MB
"""The files, and the form around them."""
_MOST_DISCARDED_BYTES = 10 * MAX_TOTAL_BYTES

_UNKNOWN_HOST = Text(
    "此伺服器未設定這個網址的主機名稱。請管理員將它加入 TANPAN_HOSTS。",
    "This server is not set up for the host name in this address. Ask its administrator to add it to TANPAN_HOSTS.",
)
_FILES_TOO_LARGE = Text(
    "一次上傳的檔案合計超過 {total} MB 的上限（每個檔案至多 {each} MB）。請分次上傳。",
    "Together, the files are over the limit of {total} MB, and each may have {each} MB. Upload them a few at a time.",
).format(total=MAX_TOTAL_BYTES // MB, each=MAX_BYTES // MB)
_TOO_MANY_FILES = Text(
    "檔案數超過一次 {most} 個的上限。請分次上傳。",
    "There are more files than the limit of {most}. Upload them a few at a time.",
).format(most=MAX_FILES)
_DATA_TOO_LARGE = Text(
    "送出的資料超過 {most} MB 的上限。請分次送出，或改以檔案上傳。",
    "The data sent are over the limit of {most} MB. Send them in parts, or upload them as a file.",
).format(most=f"{settings.DATA_UPLOAD_MAX_MEMORY_SIZE / MB:g}")
_TOO_MANY_FIELDS = Text(
    "送出的欄位數超過 {most} 個的上限。請分次送出，或改以檔案上傳。",
    "More fields were sent than the limit of {most}. Send them in parts, or upload them as a file.",
).format(most=f"{settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,}")
_NOT_UNDERSTOOD = Text("無法處理此請求，未儲存任何資料。", "The request was not understood. Nothing was stored.")

_LIMITS: dict[type[Exception], Text] = {
    RequestDataTooBig: _DATA_TOO_LARGE,
    TooManyFieldsSent: _TOO_MANY_FIELDS,
    TooManyFilesSent: _TOO_MANY_FILES,
}


class _EarlyAnswer(HttpResponse):
    """An answer given before the request's body has been read.

    A browser reads no answer until it has sent everything, and shows only a broken connection if the server
    hangs up first. So the rest of the body is read and thrown away, after the answer has gone out.
    """

    def __init__(self, answer: HttpResponse, unread: IO[bytes]) -> None:
        super().__init__(answer.content, status=answer.status_code, headers=answer.headers)
        self.unread = unread

    def close(self) -> None:
        with suppress(OSError):
            for _ in range(_MOST_DISCARDED_BYTES // MB):
                if not self.unread.read(MB):
                    break
        super().close()


def _is_for_api(request: HttpRequest) -> bool:
    return request.path_info.startswith("/api/")


def _too_large(request: HttpRequest, limit: Text) -> HttpResponse:
    if _is_for_api(request):
        return JsonResponse({"message": str(limit), "faults": []}, status=413)
    return HttpResponse(render_to_string("413.html", {"limit": limit}, request), status=413)


def _limit_passed(request: HttpRequest) -> Text | None:
    length = whole_number(request.META.get("CONTENT_LENGTH"), 0)
    if request.content_type == "multipart/form-data":
        return _FILES_TOO_LARGE if length > MAX_REQUEST_BYTES else None
    return _DATA_TOO_LARGE if length > settings.DATA_UPLOAD_MAX_MEMORY_SIZE else None


def size_limits(get_response: Handler) -> Handler:
    """Refuses a request by the length that it declares, before any of it is kept."""

    def respond(request: HttpRequest) -> HttpResponse:
        if not (limit := _limit_passed(request)):
            return get_response(request)
        answer = _too_large(request, limit)
        # Under waitress, tanpan.serving throws the body away.
        return _EarlyAnswer(answer, request.META["wsgi.input"]) if "gunicorn.socket" in request.META else answer

    return respond


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Answers a request that Django gave up reading, with the limit that it passed if that is why."""
    if request.method == "POST" and (limit := _LIMITS.get(type(exception))):
        return _too_large(request, limit)
    unknown_host = isinstance(exception, DisallowedHost)
    if _is_for_api(request):
        message = _UNKNOWN_HOST if unknown_host else _NOT_UNDERSTOOD
        return JsonResponse({"message": str(message), "faults": []}, status=400)
    if unknown_host:  # As plain text, since every link on a page would be refused too.
        return HttpResponse(str(_UNKNOWN_HOST), content_type="text/plain; charset=utf-8", status=400)
    return defaults.bad_request(request, exception)
