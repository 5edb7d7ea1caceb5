from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from basics.quantities.text import Refusal
from tanpan.backups.writing import Incomplete, write_backup


class Command(BaseCommand):
    help = "Write the database, the uploaded files and the approved reports to one file. The server may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument(
            "--allow-missing", action="store_true", help="write it even if stored files are missing or damaged"
        )

    def handle(self, *args: Any, file: Path, allow_missing: bool, **options: Any) -> None:
        places = {"file": file, "folder": settings.HOME}
        try:
            saved = write_backup(Path(file), allow_missing=allow_missing)
        except Incomplete as incomplete:
            self._list(incomplete.lacking)
            message = _(
                "Stored files in %(folder)s are missing or damaged, so %(file)s was not written. Check TANPAN_HOME. If the files are lost for good, add --allow-missing and use a new name."
            )
            raise CommandError(message % places) from None
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}") from None
        self._list(saved.lacking.values())
        message = _("Backed up to %(file)s from %(folder)s. Years saved: %(years)s")
        self.stdout.write(message % (places | {"years": saved.years}))

    def _list(self, lacking: Iterable[str]) -> None:
        for name in lacking:
            self.stderr.write(_("A stored file is missing or damaged: %(name)s") % {"name": name})
