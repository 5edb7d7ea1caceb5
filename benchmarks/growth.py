"""Whether four times the landfills, or four times the merged cells, take four times the work."""

import time

from django.db import transaction

from benchmarks.measuring import apart
from factors.access import OPERATOR
from factors.sheets.bulk import collector_paused
from factors.sheets.reading import read_sheets
from inventory.intake.preview import preview_of
from inventory.intake.rows import Wanted
from inventory.models import Upload
from inventory.services import uploads
from inventory.services.undo import undo_upload
from tests.sheets.test_growth import landfills, merged_all_over
from tests.support import load, report, settle, sheet

COUNTS = (100, 200, 400, 1600)


def cpu_seconds(work, times=1):
    """The least of the runs, in processor time, which other work on the machine hardly moves."""
    seconds = []
    for _ in range(times):
        start = time.process_time()
        work()
        seconds.append(time.process_time() - start)
    return min(seconds)


@collector_paused()  # one full collection takes as long as a small step
def steps(count):
    """Seconds for each step with a year's deposits, whose histories come from the year before."""
    content = sheet(*landfills(count, 2023))
    both_years = sheet(*landfills(count, 2022), *landfills(count, 2023))
    with transaction.atomic():
        seconds = {
            "planning two years": cpu_seconds(lambda: uploads.plan_file(OPERATOR, "a.csv", both_years, Wanted()), 3)
        }
        load(*landfills(count, 2022))
        seconds["previewing"] = cpu_seconds(
            lambda: preview_of(uploads.plan_file(OPERATOR, "a.csv", content, Wanted()), lambda done: None), 3
        )
        seconds["loading"] = cpu_seconds(lambda: uploads.load(OPERATOR, "a.csv", content, Wanted()))
        seconds["recomputing"] = cpu_seconds(settle)
        seconds["reporting"] = cpu_seconds(report)
        seconds["undoing"] = cpu_seconds(lambda: undo_upload(OPERATOR, Upload.objects.latest("pk")))
        transaction.set_rollback(True)
    return seconds


def read_labels(content):
    for each in read_sheets(content):
        each.label(each.rows[-1], 50)


def run():
    for sheets in (1, 4, 16):
        peak = apart(read_labels, merged_all_over(sheets, 5000)).megabytes
        print(f"  {sheets * 500_000:,} merged cells: peak memory {peak:.0f} MB, reader included")
    measured = [steps(count) for count in COUNTS]
    print(f"  Seconds for {', '.join(map(str, COUNTS))} landfills. Linear growth is 4 from each to four times as many.")
    for step in measured[0]:
        times = [each[step] for each in measured]
        listed = ", ".join(f"{each:.2f}" for each in times)
        print(f"  {step}: {listed}; ratios {times[2] / times[0]:.1f} and {times[3] / times[2]:.1f}")
