from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils import translation

from basics.quantities.text import Refusal
from factors.county_names import CountyNames
from inventory.compilation.plan.stored_scenarios import find_scenario
from plans.formats import FORMATS, notes_of
from plans.pathway import pathway_of
from plans.tables import caption


class Command(BaseCommand):
    help = "Print a county's emissions as projected to 2050 under a scenario."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--county", required=True)
        parser.add_argument("--scenario", default="", metavar="NAME", help="default: the county's plan")
        parser.add_argument("--format", choices=FORMATS, default="text")
        parser.add_argument("--language", choices=dict(settings.LANGUAGES), help="default: the installation's")

    def handle(self, *args: Any, **options: Any) -> None:
        with translation.override(options["language"] or translation.get_language()):
            try:
                county = CountyNames().find(options["county"])
                pathway = pathway_of(county, find_scenario(county, options["scenario"]))
                content = FORMATS[options["format"]](pathway)
            except Refusal as refusal:
                raise CommandError(str(refusal)) from None
            if options["format"] != "text":  # the others have no place for them
                for note in (caption(pathway), *notes_of(pathway)):
                    self.stderr.write(note, style_func=str)
        self.stdout.write(content.replace("\r\n", "\n"), ending="")
