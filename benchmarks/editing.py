"""Recomputing, saving and reading one inventory."""

import statistics
import tempfile
import time
from functools import partial
from pathlib import Path

from django.db.models import F
from django.test import Client

from benchmarks.measuring import at_most, generated_rows, paired_ratio, timed
from inventory.models import Inventory
from inventory.records.recomputation import recompute
from inventory.records.summaries import figures_in
from reports.views.results import TABS
from tanpan.celery import app
from tests import processes
from tests.support import HSINCHU, MIAOLI, TAIPEI, inventory_of, load, make_user, sheet

PAIRS = 5
SIZES = {TAIPEI: 2000, MIAOLI: 200}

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
    pks = [inventory_of(county).pk for county in SIZES]
    pairs = [[timed(partial(recompute, pk), before=partial(outdate, pk)) for pk in pks] for _ in range(PAIRS)]
    many, few = map(statistics.median, zip(*pairs, strict=True))
    at_most(
        f"recomputing 2,000 entries, {many * 1000:.0f} ms, against 200, {few * 1000:.0f} ms", paired_ratio(pairs), 12
    )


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
            waits = [page.evaluate(SAVE_AND_WAIT, str(number * 10_000)) for number in range(1, 22)]
    at_most("save to new total on screen, embedded, median of 21", statistics.median(waits), 500, "ms")
    at_most("the slowest of those saves", max(waits), 500, "ms")


def pages_of(county):
    """A signed-in client, and the addresses of the county's inventory."""
    client, inventory = Client(), inventory_of(county)
    client.force_login(make_user(county, "officer", county))
    entry = {"source": "waste.landfill", "item": "", "name": ""}
    return client, {
        "home": "/",
        "overview": inventory.url("overview"),
        "data entry": inventory.url("data", "energy"),
        "data entry, one source opened": inventory.url("data", "energy", open="fuel.industry"),
        "entry": inventory.url("entry", **entry),
        "explanation of the total": inventory.url("explain"),
        "explanation of a line": inventory.url("explain", **entry),
        **{f"results, {tab}": inventory.url("results", tab) for tab in TABS},
        "checks and review": inventory.url("review"),
    }


def first_reading(client, url):
    """Seconds for the page in a process that has read neither this year's lines nor last year's."""
    figures_in.cache_clear()
    start = time.perf_counter()
    assert client.get(url).status_code == 200, url
    return time.perf_counter() - start


def reading():
    sizes = [pages_of(county) for county in SIZES]
    app.conf.update(CELERY_TASK_ALWAYS_EAGER=False)  # as on a server, a page only queues the uncertainty
    found = []
    for name in sizes[0][1]:
        _first, *pairs = [[first_reading(client, urls[name]) for client, urls in sizes] for _ in range(1 + PAIRS)]
        found.append((paired_ratio(pairs), name, statistics.median(many for many, _few in pairs)))
    ratio, name, seconds = max(found)
    at_most(f"2,000 entries against 200, the worst of {len(found)} pages ({name}, {seconds * 1000:.0f} ms)", ratio, 12)


def run():
    for county, entries in SIZES.items():
        load(*generated_rows(entries, county), *generated_rows(entries, county, 2022))
    recomputing()
    reading()
    saving()
