"""The `tanpan` command: Django's commands and ours, on a database that is ready for them."""

import atexit
import gc
import io
import os
import signal
import sys

from tanpan.home import NOTHING_TO_SAVE, holds_installation, named_home

USAGE = """\
usage: tanpan COMMAND [OPTIONS]

  serve [--demo] [--no-browser] [--host H] [--port N]
  load FILE... [--county C] [--year Y] [--crop CROP] [--dry-run]
  report --county C --year Y [--gwp SET] [--format FORMAT] [-o FILE]
  estimate --county C --year Y [--format text|json|csv] [--fill]
  pathway --county C [--scenario NAME] [--format text|json|csv]
  statistics FILE... [--year Y] [--unit U] [--dry-run]
  statistics --fetch [--dry-run]
  statistics --export FILE
  verify [--county C] [--year Y]
  backup FILE [--allow-missing]
  restore FILE [--overwrite]

"tanpan COMMAND --help" describes a command, and "tanpan help" lists Django's too.
"""

_NEED_NO_DATABASE = {
    "version",
    "check",
    "diffsettings",
    "makemigrations",
    "migrate",
    "restore",
    "showmigrations",
    "sqlmigrate",
}


def main() -> None:
    arguments = sys.argv[1:]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=_encoding_for(stream), errors="backslashreplace", line_buffering=True)
    if arguments in ([], ["-h"], ["--help"]):
        sys.stdout.write(USAGE)
        return
    if arguments in (["--version"], ["version"]):
        from importlib.metadata import version

        sys.stdout.write(f"{version('tanpan')}\n")
        return
    if arguments[0] == "serve" and "--demo" in arguments:
        os.environ["TANPAN_DEMO"] = "1"
    if arguments[0] == "backup" and not _asks_for_help(arguments) and not holds_installation(named_home()):
        sys.exit("\n".join(NOTHING_TO_SAVE.format(folder=named_home()).pair))  # before the settings make the folder
    if arguments[0] == "backup":  # an exit, unlike the signal's own action, removes the unfinished copy
        signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    os.environ["DJANGO_SETTINGS_MODULE"] = "tanpan.settings"
    # Without these two lines, the JSON report misses its target in docs/performance.md.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    _run(arguments)


def _asks_for_help(arguments: list[str]) -> bool:
    return arguments[0] == "help" or bool({"-h", "--help"} & set(arguments))


def _encoding_for(stream: io.TextIOWrapper) -> str:
    """A terminal keeps its own encoding if that has Chinese, as Big5 does. Files and pipes always get UTF-8."""
    shows_chinese = "碳盤".encode(stream.encoding, errors="ignore")
    return stream.encoding if stream.isatty() and shows_chinese else "utf-8"


def _run(arguments: list[str]) -> None:
    import django
    from django.core.management import CommandError, execute_from_command_line, get_commands

    try:
        django.setup()
        from tanpan.database import check_sqlite, prepare

        if arguments[0] in get_commands() and not _asks_for_help(arguments):
            check_sqlite()
            if arguments[0] not in _NEED_NO_DATABASE:
                prepare(arguments[0])
        execute_from_command_line(["tanpan", *arguments])
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (CommandError, OSError) as error:
        sys.exit(str(error))
