from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from tanpan import limits, views
from tanpan.api.site import api
from tanpan.guide import guide
from tanpan.health import health

urlpatterns = [
    path("", include("tanpan.accounts.urls")),
    path("", include("factors.urls")),
    path("", include("inventory.urls")),
    path("", include("reports.urls")),
    path("", include("plans.urls")),
    path("public/", include("reports.public.urls")),
    path("api/v1/", api.urls),
    path("health/", health, name="health"),
    path("about/", views.about, name="about"),
    path("guide/", guide, name="guide"),
    path("language/", login_not_required(require_POST(set_language)), name="language"),
]

handler400 = limits.bad_request
handler500 = views.server_error
