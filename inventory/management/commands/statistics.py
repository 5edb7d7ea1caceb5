from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from django.utils.translation import gettext as _

from basics.editing.permissions import OPERATOR
from factors.library.store import current_library
from factors.statistics_sheet import export_file
from inventory.management.commands import load
from inventory.uploads.fetching.publishers import fetch
from inventory.uploads.reading.rows import Wanted

_KINDS = (".csv", ".xlsx")


class Command(load.Command):
    help = "Load statistics sheets or the government's files into the statistics library, or export it."
    into_library = True

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
        parser.add_argument("--export", type=Path, metavar="FILE", help="write the library as a .csv or .xlsx sheet")
        parser.add_argument(
            "--fetch", action="store_true", help="load Taipower's sales and the facilities' list from their publishers"
        )
        self.add_file_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        export = options["export"] and Path(options["export"])
        if not (options["files"] or export or options["fetch"]):
            raise CommandError(_("Name the files to load, or give --fetch or --export FILE."))
        if export and export.suffix.lower() not in _KINDS:
            raise CommandError(_("The export's name must end in .csv or .xlsx."))
        super().handle(*args, **options)
        if options["fetch"]:
            self._fetch(self.wanted(options), options["dry_run"])
        if export:
            library = current_library()
            export.write_bytes(export_file(library, export.suffix.lower().removeprefix(".")))
            self.stdout.write(_("Figures written to %(file)s: %(count)s") % {"file": export, "count": len(library)})

    def _fetch(self, wanted: Wanted, dry_run: bool) -> None:
        files, failures = fetch(OPERATOR)
        loaded = [self.load_file(Path(name), content, wanted, {}, dry_run) for name, content in files]
        if failures or not all(loaded):
            raise CommandError("\n".join(map(str, failures)))
