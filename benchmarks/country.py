"""Estimating every county for every shipped year, the pages that show them, and a first start."""

import multiprocessing
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from django.db import connections
from django.test import Client

from basics.editing.permissions import OPERATOR
from benchmarks.measuring import at_most
from factors.models import County
from inventory.estimates.services import fill_years
from inventory.records.estimates import estimates_of
from tests.processes import environment, serving
from tests.support import MIAOLI, MIAOLI_FILE, inventory_of, load_file, make_user, settle

YEARS = range(2005, 2026)
COLD_RUNS, PAGE_RUNS = 3, 21


def clocked(work):
    """Seconds on the clock, and of this process's processor time."""
    wall, processor = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - wall, time.process_time() - processor


def medians(runs):
    return [median(each) for each in zip(*runs, strict=True)]


def in_a_new_process(work):
    """What `work` returns. It is forked from a process that has neither read the library nor calculated anything."""
    connections.close_all()
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=lambda: sender.send(work()))
    process.start()
    sender.close()
    answer = receiver.recv()
    process.join()
    return answer


def prepare():
    """Every county gets an inventory of 2025, which is the most that the page can show a national role."""
    load_file(MIAOLI_FILE)
    for county in County.objects.all():
        fill_years(OPERATOR, county, [2025])
    settle()


def estimate_all():
    totals = [each.total for year in YEARS for each in estimates_of(year).values()]
    assert len(totals) == 22 * len(YEARS)
    assert None not in totals


def first_start():
    """Seconds from starting the server on an empty folder until it answers."""
    with TemporaryDirectory() as folder:
        start = time.perf_counter()
        with serving(environment(Path(folder))) as server:
            assert server.url
            return time.perf_counter() - start


def reader(user, path):
    client = Client()
    client.force_login(user)

    def read():
        assert client.get(path).status_code == 200

    return read


def compare(label, page, overview):
    """They take turns, so that both meet the same load."""
    page(), overview()
    runs = [(*clocked(page), *clocked(overview)) for _ in range(PAGE_RUNS)]
    wall, processor, overview_wall, overview_processor = medians(runs)
    at_most(
        f"{label}, {wall * 1000:.0f} ms against an Overview's {overview_wall * 1000:.0f} ms", wall / overview_wall, 2
    )
    print(f"    by processor time {processor / overview_processor:.2f} ×")


def run():
    in_a_new_process(prepare)
    wall, _processor = medians(in_a_new_process(lambda: clocked(estimate_all)) for _ in range(COLD_RUNS))
    at_most("All 462 estimates, from cold", wall, 15, "s")
    print(f"  A first start: {median(first_start() for _ in range(COLD_RUNS)):.1f} s")

    officer, steward = make_user("officer", "officer", MIAOLI), make_user("steward", "steward")
    miaoli = inventory_of().get_absolute_url()
    reader(officer, miaoli)()
    wall, processor = clocked(reader(officer, "/country/"))
    print(f"  The country page, the first time in a process: {wall:.2f} s, {processor:.2f} s of processor time")
    wall, _processor = clocked(reader(officer, "/country/years/"))
    print(f"  The page of all years, the first time in a process: {wall:.2f} s")
    for label, user, path in (
        ("The country page, for an officer", officer, "/country/"),
        ("For a national role, with 22 inventories", steward, "/country/"),
        ("The page of all years", officer, "/country/years/"),
    ):
        compare(label, reader(user, path), reader(user, miaoli))
