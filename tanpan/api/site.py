"""Tokens, and refusals as JSON."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError
from ninja.security import HttpBearer

from basics.quantities.text import Refusal
from basics.sheets.cells import FileRefusal
from tanpan.accounts.models import User
from tanpan.accounts.services import holder_of
from tanpan.api.routes import router


class Token(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        if user := holder_of(token):
            request.user = user
        return user


# No documentation page: it would load scripts from another host.
api = NinjaAPI(title="Tanpan", version="1", urls_namespace="api", auth=Token(), docs_url=None)
api.add_router("", router)


def _refuse(request: HttpRequest, error: Exception | type[Exception]) -> HttpResponse:
    status, message, faults = 422, _("Nothing was stored."), []
    if isinstance(error, FileRefusal):
        faults = [(str(each.place), str(each.cause)) for each in error.faults]
    elif isinstance(error, ValidationError):
        faults = [(".".join(map(str, each["loc"])), each["msg"]) for each in error.errors]
    elif isinstance(error, AuthenticationError):
        status, message = 401, _("Send a valid token as “Authorization: Bearer …”.")
    elif isinstance(error, PermissionDenied):
        status, message = 403, _("Your roles do not allow this.")
    elif isinstance(error, Http404):
        status, message = 404, _("There is no such county or inventory.")
    else:
        status, message = error.status_code if isinstance(error, HttpError) else 422, str(error)
    listed = [{"where": where, "cause": cause} for where, cause in faults]
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else {}
    return JsonResponse({"message": message, "faults": listed}, status=status, headers=headers)


for _kind in (Refusal, ValidationError, AuthenticationError, HttpError, PermissionDenied, Http404):
    api.add_exception_handler(_kind, _refuse)
