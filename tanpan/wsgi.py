import os
import threading
from contextlib import suppress

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import DatabaseError, connection
from django.template.loader import get_template
from django.urls import reverse

from tanpan.celery import start_embedded_worker

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tanpan.settings")

application = get_wsgi_application()

if not settings.REDIS_URL:
    start_embedded_worker(settings.SWEEP_SECONDS)


def _warm_up() -> None:
    """Loads the views, the templates and plotly, so that no user's request pays for it."""
    from reports.charts.results import ACCENT, LINE, RANKING, Chart, Series
    from reports.writers.plotly_figure import figure_of

    reverse("home")
    for path in (settings.ASSETS / "templates").rglob("*.html"):
        get_template(path.relative_to(settings.ASSETS / "templates").as_posix())
    for kind in (LINE, RANKING):
        figure_of(Chart("", kind, [2005], [Series("", [1.0], [ACCENT])], ""))


def _estimate_ahead() -> None:
    """Works out the estimates behind each county's trend, which take a fifth of a second a county."""
    from inventory.models import Inventory
    from inventory.records.estimates import estimated_years

    with suppress(DatabaseError):  # the first request will report it
        for county, gwp in set(Inventory.objects.filter(submission=None).values_list("county", "gwp")):
            estimated_years(county, gwp)
    connection.close()


_warm_up()
threading.Thread(target=_estimate_ahead, daemon=True).start()
