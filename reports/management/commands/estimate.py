from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils import translation

from basics.editing.permissions import Operator
from basics.quantities.gwp import DEFAULT_SET, SETS
from basics.quantities.text import Refusal
from basics.quantities.years import parse_year
from factors.county_names import CountyNames
from inventory.estimates.services import fill_years
from inventory.records.estimates import estimate_of
from inventory.records.recomputation import recompute_now
from reports.estimate.report import FORMATS


class Command(BaseCommand):
    help = "Print a county's year as estimated from the statistics library."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--county", required=True)
        parser.add_argument("--year", required=True)
        parser.add_argument("--format", choices=FORMATS, default="text")
        parser.add_argument("--gwp", type=str.upper, choices=SETS, default=DEFAULT_SET)
        parser.add_argument("--language", choices=dict(settings.LANGUAGES), help="default: the installation's")
        parser.add_argument(
            "--fill", action="store_true", help="start the year if need be, and fill in what the county has not entered"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"] or translation.get_language()):
            try:
                county, year = CountyNames().find(options["county"]), parse_year(str(options["year"]))
                filled = fill_years(Operator.running("estimate"), county, [year]) if options["fill"] else []
            except Refusal as refusal:
                raise CommandError(str(refusal)) from None
            for each in filled:
                recompute_now(county.inventories.all())
                # Not on standard output, which holds the estimate alone.
                self.stderr.write(str(each.message), style_func=str)
            estimate = estimate_of(county.code, year, options["gwp"])
            content = FORMATS[options["format"]](estimate)
            if options["format"] == "csv":  # which has no place for them
                for need in estimate.needs:
                    self.stderr.write(str(need.message))
        self.stdout.write(content.removeprefix("\ufeff").replace("\r\n", "\n"), ending="")
