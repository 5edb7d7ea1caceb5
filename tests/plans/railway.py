"""A county whose only emissions are its railway's electricity, so that a test can work its pathway out."""

import io
import json

from django.core.management import call_command

from inventory.models import Measure, Target
from tests.inventory.review.support import whole_year
from tests.support import MIAOLI, inventory_of, load

RAIL = [["electricity.rail", "", ""]]
IN_2023, IN_2030 = 4940, 3190
"""Tonnes of 10 GWh: at the registry's 0.494 kg a kWh, and at the nation's target of 0.319."""


def railway():
    """It has a target of 50% by 2030, and a measure that cuts a fifth by then."""
    load(*whole_year(10))
    Target.objects.create(county_id=MIAOLI, year=2030, reduction=50)
    add_measure("Lighter trains", kind="cut", sources=RAIL, size=20, county_budget=1000)
    return inventory_of()


def add_measure(name, **fields):
    usual = {"county_id": MIAOLI, "area": "Transport", "sector": "transport", "first_year": 2026, "last_year": 2030}
    return Measure.objects.create(name=name, **usual | fields)


def printed(*arguments, county=MIAOLI):
    output = io.StringIO()
    call_command("pathway", "--county", county, *arguments, stdout=output, stderr=io.StringIO())
    return output.getvalue()


def in_2030(*arguments, **county):
    return json.loads(printed("--format", "json", *arguments, **county))["years"]["2030"]
