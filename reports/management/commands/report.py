from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from factors.counties import CountyNames
from factors.gwp import SETS
from factors.text import Refusal
from factors.years import parse_year, year_label
from inventory.compilation import Compilation
from inventory.models import Inventory
from inventory.recomputation import recompute_now
from reports.formats import FORMATS, file_content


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

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--county", required=True)
        parser.add_argument("--year", required=True)
        parser.add_argument("--gwp", type=str.upper, choices=SETS, help="restate under this GWP set")
        parser.add_argument("--format", choices=FORMATS, help="default: that of FILE's suffix, or text")
        parser.add_argument("--submission", type=int, metavar="N", help="report that submission, as it was frozen")
        parser.add_argument("-o", "--output", type=Path, metavar="FILE")

    def handle(self, *args: Any, county: str, year: str, gwp: str | None, output: Path | None, **options: Any) -> None:
        inventory, number = find_inventory(county, str(year)), options["submission"]
        submission = None if number is None else inventory.submissions.filter(number=number).first()
        if number is not None and not submission:
            raise CommandError(
                _("%(inventory)s has no submission %(number)s.") % {"inventory": inventory, "number": number}
            )
        compilation = Compilation(inventory, gwp or "", submission=submission)
        suffix = Path(output).suffix[1:].lower() if output else ""
        name = options["format"] or (suffix if suffix in FORMATS else "text")
        if output:
            try:
                Path(output).write_bytes(file_content(name, compilation))
            except OSError as error:
                raise CommandError(f"{output}: {error.strerror}") from None
        elif isinstance(content := FORMATS[name](compilation), str):
            self.stdout.write(content.replace("\r\n", "\n"), ending="")
        else:
            raise CommandError(_("This format needs a file: add -o FILE."))
