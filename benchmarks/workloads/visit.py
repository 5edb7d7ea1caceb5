"""An officer at work on this year's draft, in a county whose 19 earlier years are approved."""

import gc
import itertools
import time
from urllib.parse import urlencode

from django.test import Client

from benchmarks.approving import fill_county
from benchmarks.measuring import COMMON_PAGES, generated_rows
from factors.models import County
from tanpan.celery import app
from tests.support import MIAOLI, form_fields, load, make_user, settle

YEARS = range(2005, 2025)
BASE = f"/{MIAOLI}/{YEARS[-1]}/"
ENTRY = f"{BASE}entry/?source=fuel.industry&item=diesel&name=site+1"
AS_A_BROWSER = "application/x-www-form-urlencoded"

_client, _values = Client(), itertools.count(1)


def prepare():
    officer = make_user("officer", "officer", MIAOLI)
    fill_county(MIAOLI, YEARS, officer, make_user("reviewer", "reviewer", MIAOLI))
    others = County.objects.exclude(pk=MIAOLI).values_list("pk", flat=True)
    load(*itertools.chain.from_iterable(generated_rows(20, county, YEARS[-1]) for county in others))
    _client.force_login(officer)
    app.conf.update(CELERY_TASK_ALWAYS_EAGER=False)  # as on a server, a request only queues the worker's part
    gc.set_threshold(50_000)  # as tanpan.wsgi does
    measure()


def measure():
    """Processor seconds, listed by step. Each page is read for the first time since a save."""
    seconds = {}

    def step(name, work, *arguments, **more):
        start = time.process_time()
        answer = work(*arguments, **more)
        seconds.setdefault(name, []).append(time.process_time() - start)
        return answer

    for name, page in COMMON_PAGES.items():
        fields = form_fields(step("form", _client.get, ENTRY), "entry") | {"v-amount-": next(_values)}
        assert (
            "notice success"
            in step("saving", _client.post, ENTRY, urlencode(fields, doseq=True), AS_A_BROWSER, follow=True).text
        )
        step("recomputing", settle)
        assert step(name, _client.get, page.format(BASE)).status_code == 200
    return seconds
