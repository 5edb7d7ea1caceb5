"""Estimating every county for nine years, and the page that shows them.

TANPAN_TEST_STATISTICS may name a statistics sheet in .csv with 2015 to 2023, to be used in place of made-up years.
"""

import multiprocessing
import os
import time
from decimal import Decimal
from pathlib import Path
from statistics import median

from django.db import connections
from django.test import Client

from basics.editing.permissions import OPERATOR
from benchmarks.measuring import at_most
from factors.library import services
from factors.models import County
from inventory.estimates.services import fill_years
from inventory.records.estimates import estimates_of
from tests.factors.support import library_from_csv, shipped_library
from tests.support import MIAOLI, MIAOLI_FILE, inventory_of, load_file, make_user, settle

YEARS, SHIPPED_YEARS = range(2015, 2024), (2019, 2023)
COLD_RUNS, PAGE_RUNS = 3, 21


def made_up_years():
    """The seven years that do not ship: each figure is the nearest shipped year's, moved by 1% a year."""
    shipped = shipped_library()
    for year in set(YEARS) - set(SHIPPED_YEARS):
        model = min(SHIPPED_YEARS, key=lambda each: abs(each - year))
        growth = 1 + Decimal(year - model) / 100
        for each in shipped:
            if each.year == model:
                period = f"{year}{each.period[4:]}"
                made = each._replace(period=period, value=f"{Decimal(each.value) * growth:f}", publisher="generated")
                if not shipped.get(made.subject):
                    yield made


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


def prepare(sheet):
    """Every county gets an inventory of 2023, which is the most that the page can show a national role."""
    services.save(OPERATOR, library_from_csv(Path(sheet)) if sheet else made_up_years())
    load_file(MIAOLI_FILE)
    for county in County.objects.exclude(pk=MIAOLI):
        fill_years(OPERATOR, county, [2023])
    settle()


def estimate_all():
    totals = [each.total for year in YEARS for each in estimates_of(year).values()]
    assert len(totals) == 22 * 9
    assert None not in totals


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
    sheet = os.environ.get("TANPAN_TEST_STATISTICS")
    print(f"  The library: {Path(sheet).name if sheet else 'the two shipped years, and seven made up from them'}")
    in_a_new_process(lambda: prepare(sheet))
    wall, processor = medians(in_a_new_process(lambda: clocked(estimate_all)) for _ in range(COLD_RUNS))
    at_most("22 counties for nine years, from cold", wall, 5, "s")
    at_most("The same, in processor time", processor, 5, "s")

    officer, steward = make_user("officer", "officer", MIAOLI), make_user("steward", "steward")
    miaoli = inventory_of().get_absolute_url()
    reader(officer, miaoli)()
    wall, processor = clocked(reader(officer, "/country/"))
    print(f"  The country page, the first time in a process: {wall:.2f} s, {processor:.2f} s of processor time")
    for label, user, path in (
        ("The country page, for an officer", officer, "/country/"),
        ("For a national role, with 22 inventories", steward, "/country/"),
        ("The page of all years", officer, "/country/years/"),
    ):
        compare(label, reader(user, path), reader(user, miaoli))
