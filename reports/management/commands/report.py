from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils import translation
from django.utils.translation import gettext as _

from basics.quantities.gwp import SETS
from basics.quantities.text import Refusal
from basics.quantities.years import parse_year, year_label
from factors.county_names import CountyNames
from inventory.models import Inventory
from inventory.records.recomputation import recompute_now
from reports.building import content_now, for_files
from reports.formats import CRF, FILES, FORMATS, SLIDES, json_of


def find_inventory(county: str, year: str) -> Inventory:
    try:
        found, number = CountyNames().find(county), parse_year(year)
    except Refusal as refusal:
        raise CommandError(str(refusal)) from None
    recompute_now(found.inventories.all() | Inventory.objects.filter(year=number))
    if inventory := found.inventories.filter(year=number).first():
        return inventory
    raise CommandError(_("%(county)s has no inventory for %(year)s.") % {"county": found, "year": year_label(number)})


class Command(BaseCommand):
    help = "Print or write an inventory's report, calculated from its current entries."
    requires_system_checks = ()  # they would import every page and the API

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--county", required=True)
        parser.add_argument("--year", required=True)
        parser.add_argument("--gwp", type=str.upper, choices=SETS, help="restate under this GWP set")
        parser.add_argument("--format", choices=FORMATS, help="default: that of FILE's suffix, or text")
        parser.add_argument("--submission", type=int, metavar="N", help="report that submission, as it was frozen")
        parser.add_argument("--language", choices=dict(settings.LANGUAGES), help="default: the installation's")
        parser.add_argument("--analysis", action="store_true", help="add uncertainty and key categories to the JSON")
        parser.add_argument("-o", "--output", type=Path, metavar="FILE")

    def handle(self, *args: Any, county: str, year: str, gwp: str | None, output: Path | None, **options: Any) -> None:
        inventory, number = find_inventory(county, str(year)), options["submission"]
        submission = None if number is None else inventory.submissions.filter(number=number).first()
        if number is not None and not submission:
            raise CommandError(
                _("%(inventory)s has no submission %(number)s.") % {"inventory": inventory, "number": number}
            )
        suffix = Path(output).suffix[1:].lower() if output else ""
        name = options["format"] or (suffix if suffix in FORMATS else "text")
        if name in (*FILES, CRF, SLIDES) and not output:
            raise CommandError(_("This format needs a file: add -o FILE."))
        compilation = for_files(inventory, name, gwp or "", submission)
        with translation.override(options["language"] or translation.get_language()):
            analysis = name == "json" and options["analysis"]
            content = json_of(compilation, analysis=True).encode() if analysis else content_now(compilation, name)
        if not output:
            self.stdout.write(content.decode("utf-8-sig").replace("\r\n", "\n"), ending="")
            return
        try:
            Path(output).write_bytes(content)
        except OSError as error:
            raise CommandError(f"{output}: {error.strerror}") from None
