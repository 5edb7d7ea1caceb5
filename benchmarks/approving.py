"""Generated years that have passed review."""

import itertools

from benchmarks.measuring import generated_rows
from inventory.core.methods.catalog import SOURCES
from inventory.review.services.workflow import version_approved
from reports.building import order_all
from tests.inventory.review.support import approved
from tests.support import load, row

ENTRIES = 150
_SMALLER = 100
"""At their full size the made-up figures would exceed the nation's, which is an error that no answer excuses."""


def whole_year(county, year):
    """150 entries with figures, and a notation key for each other source that a submission needs."""
    rows = [each | {"value": each["value"] / _SMALLER} for each in generated_rows(ENTRIES, county, year)]
    absent = {code for code, source in SOURCES.items() if source.required} - {each["source"] for each in rows}
    return rows + [row(code, "NO", county=county, year=year, reference="generated") for code in sorted(absent)]


def fill_county(county, years, officer, reviewer):
    """Loads those years, and approves all but the last. Their report files, which no page reads, are not built."""
    version_approved.disconnect(order_all)
    load(*itertools.chain.from_iterable(whole_year(county, year) for year in years))
    for year in years[:-1]:
        approved(officer, reviewer, county=county, year=year)
