from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from tanpan.accounts.setup import needs_setup, setup_path


class Command(BaseCommand):
    help = "Print the path at which the first administrator is made."

    def handle(self, *args: Any, **options: Any) -> None:
        if not needs_setup():
            raise CommandError(_("This installation has an administrator already."))
        self.stdout.write(setup_path())
