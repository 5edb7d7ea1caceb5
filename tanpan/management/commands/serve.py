import socket
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.utils import translation
from django.utils.translation import gettext as _

from tanpan.accounts.setup import needs_setup, setup_path
from tanpan.demo import ACCOUNTS, prepare_demo
from tanpan.serving import embedded_server

EVERY_ADDRESS = ("0.0.0.0", "::")  # noqa: S104 - only compared with what the operator asked for


class Command(BaseCommand):
    help = "Serve Tanpan. Without REDIS_URL its Celery worker runs in the same process."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.allow_abbrev = False
        parser.add_argument("--demo", action="store_true", help="serve example data, from a folder of its own")
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000, help="0 takes any free port")

    def handle(self, *args: Any, demo: bool, host: str, port: int, **options: Any) -> None:
        if demo and not settings.DEMO:
            raise CommandError("Start the demo as “tanpan serve --demo”, which gives it its own database.")
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            listener = socket.create_server((host, port), family=family)
        except (OSError, OverflowError) as error:
            message = _("Cannot listen on %(host)s, port %(port)s (%(cause)s). Choose another with --port.")
            raise CommandError(message % {"host": host, "port": port, "cause": error}) from None
        name = "127.0.0.1" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        settings.ALLOWED_HOSTS += [name, *(_own_names() if host in EVERY_ADDRESS else ())]
        address = f"http://{name}:{listener.getsockname()[1]}"
        password = prepare_demo() if demo else ""
        setup = needs_setup()
        connection.close()

        from tanpan.wsgi import application

        server = embedded_server(application, listener)
        # The reader's language is not known yet, so both are printed.
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                self._announce(address, password, setup)
        server.run()

    def _announce(self, address: str, password: str, setup: bool) -> None:
        lines = ["", _("Tanpan is running at %(address)s") % {"address": f"{address}/"}]
        if password:
            lines.append(_("Sign in as: %(accounts)s") % {"accounts": ", ".join(ACCOUNTS)})
            lines.append(_("Password: %(password)s") % {"password": password})
        if setup:
            lines.append(_("Make the first administrator at %(address)s") % {"address": address + setup_path()})
        lines.append(_("Data folder: %(folder)s (Ctrl+C stops the server)") % {"folder": settings.HOME})
        self.stdout.write("\n".join(lines))


def _own_names() -> list[str]:
    name = socket.gethostname()
    try:
        return [name, *socket.gethostbyname_ex(name)[2]]
    except OSError:
        return [name]
