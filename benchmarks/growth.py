"""Ten times the landfills through each step of an upload, and the memory that merged cells take."""

import time
from statistics import median

from django.db import transaction

from basics.editing.permissions import OPERATOR
from basics.sheets.reading import read_sheets
from benchmarks.measuring import apart, at_most
from inventory.models import Upload
from inventory.uploads.planning.preview import preview_of
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading
from inventory.uploads.services.undo import undo_upload
from tests.inventory.uploads.large_files import landfills, merged_all_over
from tests.support import load, report, settle, sheet

FEW, MANY = 160, 1600


def cpu_seconds(work, times=1):
    """The least of the runs, in processor time, which other work on the machine hardly moves."""
    seconds = []
    for _ in range(times):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return min(seconds)


def steps(count):
    """Seconds for each step with a year's deposits, whose histories come from the year before."""
    content = sheet(*landfills(count, 2023))
    both_years = sheet(*landfills(count, 2022), *landfills(count, 2023))
    with transaction.atomic():
        seconds = {
            "planning two years": cpu_seconds(lambda: loading.plan_file(OPERATOR, "a.csv", both_years, Wanted()), 3)
        }
        load(*landfills(count, 2022))
        seconds["previewing"] = cpu_seconds(
            lambda: preview_of(loading.plan_file(OPERATOR, "a.csv", content, Wanted()), lambda done: None), 3
        )
        seconds["loading"] = cpu_seconds(lambda: loading.load(OPERATOR, "a.csv", content, Wanted()))
        seconds["recomputing"] = cpu_seconds(settle)
        seconds["reporting"] = cpu_seconds(report)
        seconds["undoing"] = cpu_seconds(lambda: undo_upload(OPERATOR, Upload.objects.latest("pk")))
        transaction.set_rollback(True)
    return seconds


def read_labels(content):
    for each in read_sheets(content):
        each.label(each.rows[-1], 50)


def run():
    peak = apart(read_labels, merged_all_over(16, 5000)).megabytes
    at_most("merged ranges over 8,000,000 cells, peak memory, reader included", peak, 500, "MB")
    small = [steps(FEW) for _ in range(3)]
    for step, seconds in steps(MANY).items():
        few = median(each[step] for each in small)
        at_most(f"{step}: {MANY:,} landfills, {seconds:.2f} s, against {FEW}, {few:.2f} s", seconds / few, 12)
