"""Writing the report: the whole command against a bare `django.setup()`, and each format in a worker."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.measuring import apart, at_most, generated_rows, paired_ratio, processor_time, timed
from reports.building import for_files
from reports.formats import FILES, file_content
from tests import processes
from tests.support import HSINCHU, MIAOLI, MIAOLI_FILE, TAIPEI, inventory_of, load, load_file

PAIRS, RUNS = 15, 3
BARE = (sys.executable, "-c", "import django; from django.conf import settings; settings.configure(); django.setup()")
"""Python and Django with no application and no database."""
TARGETS = {"json": 2.5, "pdf": 4}


def clocked(command, env):
    """Seconds on the clock and of processor time, from starting the process until it has ended."""
    start = processor_time()
    seconds = timed(lambda: subprocess.run(command, env=env, check=True))
    return seconds, processor_time() - start


def commands(folder):
    """The first pair is left out. It compiles the modules, and works out the uncertainty, which is stored."""
    env = processes.environment(folder)
    processes.run(env, "load", MIAOLI_FILE).check_returncode()
    for kind, target in TARGETS.items():
        report = (*processes.TANPAN, "report", "--county", MIAOLI, "--year", "2023", "-o", folder / f"report.{kind}")
        first, *pairs = [(*clocked(report, env), *clocked(BARE, env)) for _ in range(1 + PAIRS)]
        seconds, processor, bare, bare_processor = map(median, zip(*pairs, strict=True))
        at_most(
            f"`tanpan report` as {kind}, {seconds:.2f} s against a bare setup's {bare:.2f} s",
            paired_ratio(each[::2] for each in pairs),
            target,
        )
        print(f"    by processor time {processor / bare_processor:.2f} ×; the first run took {first[0]:.2f} s")


def in_a_worker(kind, county):
    """Each run is a new process, so that it finds no writer imported, and no fonts or uncertainty cached."""
    return apart(lambda: file_content(kind, for_files(inventory_of(county), kind))).seconds


def run():
    with tempfile.TemporaryDirectory() as folder:
        commands(Path(folder))
    load_file(MIAOLI_FILE)
    load(*generated_rows(150, HSINCHU), *generated_rows(1500, TAIPEI))
    for kind in FILES:
        at_most(f".{kind} of Miaoli in a worker", median(in_a_worker(kind, MIAOLI) for _ in range(RUNS)), 3, "s")
        at_most(f".{kind} of 1,500 entries against 150", in_a_worker(kind, TAIPEI) / in_a_worker(kind, HSINCHU), 12)
