from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from factors.text import Refusal
from tanpan.backups.writing import write_backup


class Command(BaseCommand):
    help = "Write the database, the uploaded files and the approved reports to one file. The server may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            missing = write_backup(Path(file))
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None
        except OSError as error:
            raise CommandError(f"{file}: {error.strerror}") from None
        for name in missing:
            self.stderr.write(_("A stored file is missing, so the backup lacks it: %(name)s") % {"name": name})
        self.stdout.write(_("Backed up to %(file)s") % {"file": file})
