import multiprocessing
import random
import resource
import statistics
import time

from django.db import connections, transaction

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


def against(label, measured, target, unit):
    print(f"  {label}: {measured:,.1f} {unit}, {measured / target:.2f} of the {target:,} {unit} allowed")


def apart(work, *arguments):
    """Seconds and peak megabytes. What the work stores is rolled back."""

    def child(pipe):
        with transaction.atomic():
            seconds = timed(lambda: work(*arguments))
            transaction.set_rollback(True)
        peak = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        pipe.send((seconds, peak / 1024))

    connections.close_all()
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,))
    process.start()
    sender.close()
    answer = receiver.recv()
    process.join()
    return answer
