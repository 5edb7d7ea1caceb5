from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from basics.quantities.text import Refusal
from tanpan.backups.restoring import restore_backup


class Command(BaseCommand):
    help = "Restore a backup, whole or not at all."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--overwrite", action="store_true", help="replace the data that this installation has")

    def handle(self, *args: Any, file: Path, overwrite: bool, **options: Any) -> None:
        try:
            restore_backup(Path(file), overwrite=overwrite)
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None
        except OSError as error:
            raise CommandError(f"{error.filename or file}: {error.strerror}") from None
        self.stdout.write(_("Restored from %(file)s") % {"file": file})
