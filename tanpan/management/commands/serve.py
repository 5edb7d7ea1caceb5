import errno
import os
import socket
import sys
import threading
import webbrowser
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import connection
from django.utils import translation
from django.utils.translation import gettext as _

from inventory.records.job_queue import mark_interrupted
from tanpan.accounts.setup import needs_setup, setup_path
from tanpan.demo import ACCOUNTS, prepare_demo
from tanpan.serving import embedded_server

EVERY_ADDRESS = ("0.0.0.0", "::")  # noqa: S104 - only compared with what the operator asked for
LAST_PORT = 65535


class Command(BaseCommand):
    help = "Serve Tanpan. Without REDIS_URL its Celery worker runs in the same process."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.allow_abbrev = False
        parser.add_argument("--demo", action="store_true", help="serve example data, from a folder of its own")
        parser.add_argument("--no-browser", action="store_true", help="do not open the demo in the browser")
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000, help="0 takes any free port")

    def run_from_argv(self, argv: list[str]) -> None:
        """Prints a refusal without Django's "CommandError:" before it."""
        try:
            super().run_from_argv([*argv, "--traceback"])
        except CommandError as error:
            sys.exit(str(error))

    def handle(self, *args: Any, demo: bool, host: str, port: int, **options: Any) -> None:
        if demo and not settings.DEMO:
            raise CommandError("Start the demo as “tanpan serve --demo”, which gives it its own database.")
        listener = _listen(host, port)
        name = _name_in_addresses(host)
        settings.ALLOWED_HOSTS += [name, *(_own_names() if host in EVERY_ADDRESS else ())]
        address = f"http://{name}:{listener.getsockname()[1]}"
        password = prepare_demo() if demo else ""
        setup = needs_setup()
        if not settings.REDIS_URL:
            mark_interrupted()
        connection.close()

        from tanpan.wsgi import application

        server = embedded_server(application, listener)
        # The reader's language is not known yet, so both are printed.
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                self._announce(address, password, setup)
        if demo and not options.get("no_browser") and _has_browser():
            # From a thread, because some browsers' commands return only when their window is closed.
            threading.Thread(target=webbrowser.open, args=(f"{address}/",), name="browser", daemon=True).start()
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


def _listen(host: str, port: int) -> socket.socket:
    """Takes the port, or says in both languages why it cannot."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        reasons = []
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                reasons.append(_why_not_listening(host, port, error))
        raise CommandError("\n".join(reasons)) from None


def _why_not_listening(host: str, port: int, error: Exception) -> str:
    if isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
        message = _(
            "Port %(port)s is already in use. If Tanpan is running in another window, open %(address)s or stop it there. Otherwise add --port %(other)s to the command."
        )
        other = port + 1 if port < LAST_PORT else port - 1
        return message % {"port": port, "address": f"http://{_name_in_addresses(host)}:{port}/", "other": other}
    message = _("Cannot listen on %(host)s, port %(port)s (%(cause)s). Choose another with --port.")
    return message % {"host": host, "port": port, "cause": error}


def _name_in_addresses(host: str) -> str:
    if host in EVERY_ADDRESS:
        return "127.0.0.1"
    return f"[{host}]" if ":" in host else host


def _has_browser() -> bool:
    """Whether there is a desktop, or a browser was named. Otherwise a text browser would cover the password."""
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, ("BROWSER", "DISPLAY", "WAYLAND_DISPLAY")))


def _own_names() -> list[str]:
    name = socket.gethostname()
    try:
        return [name, *socket.gethostbyname_ex(name)[2]]
    except OSError:
        return [name]
