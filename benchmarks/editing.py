"""Recomputing, saving and reading one inventory."""

import gc
import statistics
import tempfile
from pathlib import Path

from django.db import connection
from django.db.models import F
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.measuring import at_most, generated_rows, timed
from inventory.calculations.recomputation import recompute
from inventory.calculations.summaries import figures_in
from inventory.models import Inventory
from reports.views.results import TABS
from tanpan.celery import app
from tests import processes
from tests.support import HSINCHU, MIAOLI, TAIPEI, inventory_of, load, make_user, sheet

PAIRS = 5
READINGS = ("at the first reading", "read again")

# From the change of the input until the frame after the total's text has changed.
SAVE_AND_WAIT = """(value) => new Promise((resolve) => {
    const total = () => document.getElementById("total").textContent;
    const before = total();
    const input = document.querySelector('[data-entry="electricity.rail//"] input[data-column=value]');
    const start = performance.now();
    input.value = value;
    input.dispatchEvent(new Event("change", {bubbles: true}));
    const look = () => requestAnimationFrame(total() === before ? look : () => resolve(performance.now() - start));
    look();
})"""


def outdate(pk):
    """Makes the inventory's calculation stale."""
    Inventory.objects.filter(pk=pk).update(revision=F("revision") + 1)


def recomputing():
    load(*generated_rows(200, HSINCHU))
    pk = inventory_of(HSINCHU).pk
    seconds = timed(lambda: recompute(pk), 21, before=lambda: outdate(pk))
    at_most("recomputing 200 entries, from reading to stored, median of 21", seconds * 1000, 100, "ms")


def saving():
    if not processes.chromium():
        print("  save to new total: not measured, because there is no Chromium")
        return
    with tempfile.TemporaryDirectory() as folder:
        path, env = Path(folder, "generated.csv"), processes.environment(folder)
        path.write_bytes(sheet(*generated_rows(200, HSINCHU)))
        with processes.serving(env, "--demo") as server, processes.launched_browser() as browser:
            page = browser.new_page()
            processes.sign_in(page, server, "officer")
            processes.run(env | {"TANPAN_DEMO": "1"}, "load", path).check_returncode()
            page.goto(f"{server.url}/{HSINCHU}/2023/data/energy/")
            waits = [page.evaluate(SAVE_AND_WAIT, str(number * 1000)) for number in range(1, 22)]
    at_most("save to new total on screen, embedded, median of 21", statistics.median(waits), 500, "ms")
    at_most("the slowest of those saves", max(waits), 500, "ms")


def pages_of(county, entries):
    """A signed-in client, and the addresses of an inventory with so many entries, like the year before it."""
    load(*generated_rows(entries, county), *generated_rows(entries, county, 2022))
    client, inventory = Client(), inventory_of(county)
    client.force_login(make_user(county, "officer", county))
    entry = {"source": "waste.landfill", "item": "", "name": ""}
    return client, {
        "home": "/",
        "overview": inventory.url("overview"),
        "data entry": inventory.url("data", "energy"),
        "entry": inventory.url("entry", **entry),
        "explanation of the total": inventory.url("explain"),
        "explanation of a line": inventory.url("explain", **entry),
        **{f"results, {tab}": inventory.url("results", tab) for tab in TABS},
        "checks and review": inventory.url("review"),
    }


def queries_of(client, url):
    client.get(url)
    with CaptureQueriesContext(connection) as queries:
        assert client.get(url).status_code == 200
    return len(queries)


def two_readings(client, url):
    """Seconds for the page in a process that has read neither this year's lines nor last year's, and for it again."""
    figures_in.cache_clear()
    return [timed(lambda: client.get(url)) for _ in READINGS]


def reading():
    sizes = [pages_of(MIAOLI, 20), pages_of(TAIPEI, 2000)]
    app.conf.update(CELERY_TASK_ALWAYS_EAGER=False)  # as on a server, a page only queues the uncertainty
    gc.freeze()  # both as tanpan.wsgi does
    gc.set_threshold(50_000)
    print(f"  pages at 2,000 entries against 20, median of {PAIRS} pairs, {' and '.join(READINGS)}:")
    ratios, more_queries = {when: [] for when in READINGS}, []
    for name in sizes[0][1]:
        asked = [(client, urls[name]) for client, urls in sizes]
        few, many = (queries_of(*each) for each in asked)
        more_queries.append(many - few)
        pairs = [[two_readings(*each) for each in asked] for _ in range(PAIRS)]
        shown = []
        for index, when in enumerate(READINGS):
            quick, slow = (statistics.median(pair[size][index] for pair in pairs) for size in (0, 1))
            ratios[when].append((slow / quick, f"{name}, {slow * 1000:.0f} ms"))
            shown.append(f"{slow / quick:4.1f} × ({slow * 1000:3.0f} ms)")
        print(f"    {'  '.join(shown)}  {name}, {many} queries")
    for when, found in ratios.items():
        ratio, page = max(found)
        at_most(f"{when}, the page that grows most ({page})", ratio, 10)
    at_most("the most queries that a page adds", max(more_queries), 0, "queries")


def run():
    recomputing()
    reading()
    saving()
