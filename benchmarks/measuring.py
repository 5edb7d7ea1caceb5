"""Generated data, clocks, and the line that sets a figure beside its target."""

import multiprocessing
import random
import resource
import shutil
import statistics
import tempfile
import time
from typing import NamedTuple

from django.db import connection, connections

from tests.support import MIAOLI, row

# Source, item, unit, and whether it is given by month.
KINDS = [
    ("electricity.industry", "", "kWh", True),
    ("fuel.industry", "diesel", "kL", False),
    ("fuel.industry", "natural_gas", "m3", False),
    ("fuel.residential", "lpg", "kL", False),
    ("fuel.road", "gasoline", "kL", False),
    ("process.production", "clinker", "t", False),
    ("livestock", "pig", "head", False),
    ("forest.growth", "conifer", "ha", False),
    ("waste.compost", "", "t", False),
    ("wastewater.industrial", "", "t", False),
]
COMMON_PAGES = {
    "Home": "/",
    "Overview": "{}",
    "the grid": "{}data/energy/",
    "results by sector": "{}results/sectors/",
    "the base year": "{}results/base-year/",
    "trends": "{}results/trends/",
    "the total's explanation": "{}explain/",
    "checks and review": "{}review/",
}
"""What a simulated officer reads, given her inventory's address."""
SAVES = 0.3
"""The share of her actions that are saves."""


def generated_rows(entries, county=MIAOLI, year=2023):
    """Made-up figures: a landfill with 30 years of history, and every tenth entry by month."""
    draw = random.Random(f"{county}{year}").randrange
    where = {"county": county, "year": year, "reference": "generated"}
    rows = [row("waste.landfill", draw(1, 10**5), "t", period=each, **where) for each in range(year - 29, year + 1)]
    for number in range(entries - 1):
        source, item, unit, monthly = KINDS[number % len(KINDS)]
        periods = [f"{year}-{month:02}" for month in range(1, 13)] if monthly else [""]
        rows += [
            row(source, draw(1, 10**5), unit, item=item, name=f"site {number}", period=p, **where) for p in periods
        ]
    return rows


def timed(work, times=1, before=lambda: None):
    """The median of the runs, in seconds."""
    seconds = []
    for _ in range(times):
        before()
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds)


def paired_ratio(pairs):
    """The median of each pair's own ratio. The two sides of a pair ran together, so they met the same machine."""
    return statistics.median(one / other for one, other in pairs)


def _verdict(label, measured, unit, target, met):
    figure = f"{measured:,.0f}" if measured >= 100 or isinstance(measured, int) else f"{measured:.2f}"
    print(f"  {label}: {figure} {unit} (target: {target}) {'met' if met else 'MISSED'}")


def at_most(label, measured, target, unit="×"):
    """Prints a figure beside its upper limit, and whether that is met."""
    _verdict(label, measured, unit, f"at most {target:,}", measured <= target)


def at_least(label, measured, target, unit="×"):
    _verdict(label, measured, unit, f"at least {target:,}", measured >= target)


class Cost(NamedTuple):
    """Of a process and its children."""

    seconds: float
    megabytes: float


def _usage():
    return [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]


def processor_time():
    """The seconds that this process and its finished children have had."""
    return sum(each.ru_utime + each.ru_stime for each in _usage())


def apart(work, *arguments):
    """The `Cost` of the work in a forked process. It commits as usual, but to a copy of the SQLite database."""

    def child(pipe, copy):
        connection.settings_dict["NAME"] = copy
        seconds = timed(lambda: work(*arguments))
        pipe.send(Cost(seconds, sum(each.ru_maxrss for each in _usage()) / 1024))

    connections.close_all()
    receiver, sender = multiprocessing.Pipe(duplex=False)
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copy(connection.settings_dict["NAME"], folder)
        process = multiprocessing.get_context("fork").Process(target=child, args=(sender, copy))
        process.start()
        sender.close()
        answer = receiver.recv()
        process.join()
    return answer
