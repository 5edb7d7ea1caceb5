"""Whether four times the landfills, or four times the merged cells, take four times the work."""

from django.db import transaction

from benchmarks.measuring import apart, timed
from factors.access import OPERATOR
from factors.sheets.reading import read_sheets
from inventory.intake.preview import preview_of
from inventory.intake.rows import Wanted
from inventory.models import Upload
from inventory.services import uploads
from inventory.services.undo import undo_upload
from tests.sheets.test_growth import landfills, merged_all_over
from tests.support import load, report, settle, sheet

COUNTS = (100, 200, 400, 1600)


def steps(count):
    """Seconds for each step with a year's deposits, whose histories come from the year before."""
    content = sheet(*landfills(count, 2023))
    both_years = sheet(*landfills(count, 2022), *landfills(count, 2023))
    with transaction.atomic():
        seconds = {"planning two years": timed(lambda: uploads.plan_file(OPERATOR, "a.csv", both_years, Wanted()), 3)}
        load(*landfills(count, 2022))
        seconds["previewing"] = timed(
            lambda: preview_of(uploads.plan_file(OPERATOR, "a.csv", content, Wanted()), lambda done: None), 3
        )
        seconds["loading"] = timed(lambda: uploads.load(OPERATOR, "a.csv", content, Wanted()))
        seconds["recomputing"] = timed(settle)
        seconds["reporting"] = timed(report)
        seconds["undoing"] = timed(lambda: undo_upload(OPERATOR, Upload.objects.latest("pk")))
        transaction.set_rollback(True)
    return seconds


def read_labels(content):
    for each in read_sheets(content):
        each.label(each.rows[-1], 50)


def run():
    for sheets in (1, 4, 16):
        peak = apart(read_labels, merged_all_over(sheets, 5000))[1]
        print(f"  {sheets * 500_000:,} merged cells: peak memory {peak:.0f} MB, reader included")
    measured = [steps(count) for count in COUNTS]
    print(f"  Seconds for {', '.join(map(str, COUNTS))} landfills. Linear growth is 4 from each to four times as many.")
    for step in measured[0]:
        times = [each[step] for each in measured]
        listed = ", ".join(f"{each:.2f}" for each in times)
        print(f"  {step}: {listed}; ratios {times[2] / times[0]:.1f} and {times[3] / times[2]:.1f}")
