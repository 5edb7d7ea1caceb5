"""Recomputing, saving and reading one inventory."""

import statistics
import tempfile
from pathlib import Path

from django.core.cache import cache
from django.db import connection
from django.db.models import F
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.measuring import against, generated_rows, timed
from inventory.calculations.recomputation import recompute
from inventory.models import Inventory
from reports.views.results import TABS
from tests import processes
from tests.support import HSINCHU, MIAOLI, TAIPEI, inventory_of, load, make_user, sheet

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


def recomputing():
    load(*generated_rows(200, HSINCHU))
    pk = inventory_of(HSINCHU).pk
    seconds = timed(
        lambda: recompute(pk), 21, before=lambda: Inventory.objects.filter(pk=pk).update(revision=F("revision") + 1)
    )
    against("recomputing 200 entries, read to stored, median of 21", seconds * 1000, 100, "ms")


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
    against("save to new total on screen, embedded, median of 21", statistics.median(waits), 500, "ms")
    against("the slowest of those saves", max(waits), 500, "ms")


def reading():
    measured = {}
    for county, entries in ((MIAOLI, 20), (TAIPEI, 2000)):
        load(*generated_rows(entries, county), *generated_rows(entries, county, 2022))
        client, inventory = Client(), inventory_of(county)
        client.force_login(make_user(county, "officer", county))
        client.get("/")
        entry = {"source": "waste.landfill", "item": "", "name": ""}
        pages = {
            "home": "/",
            "overview": inventory.url("overview"),
            "data entry": inventory.url("data", "energy"),
            "entry": inventory.url("entry", **entry),
            "explanation of the total": inventory.url("explain"),
            "explanation of a line": inventory.url("explain", **entry),
            **{f"results, {tab}": inventory.url("results", tab) for tab in TABS},
        }
        for name, url in pages.items():
            cache.clear()
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            measured.setdefault(name, []).append((len(queries), timed(lambda: client.get(url), 3) * 1000))  # noqa: B023
    print("  queries, and time, at 20 and 2,000 entries:")
    for name, ((few, quick), (many, slow)) in measured.items():
        print(f"    {name}: {few} and {many} (ratio {many / few:.2f}); {quick:.0f} and {slow:.0f} ms")


def run():
    recomputing()
    reading()
    saving()
