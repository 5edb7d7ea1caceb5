"""Making the database ready before a command uses it."""

import hashlib
import logging
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.utils.translation import gettext as _

from basics.quantities.counties import COUNTIES_FILE
from factors.registry import registry_state
from factors.shipped import DATA, load_shipped
from inventory.records import triggers
from tanpan.home import NOTHING_TO_SAVE

logger = logging.getLogger(__name__)

_OWN_DATA = {"accounts_user", "inventory_inventory", "inventory_operation"}


def check_sqlite() -> None:
    """Refuses a SQLite that is older than Django needs."""
    found, needed = connection.get_database_version, connection.features.minimum_database_version
    if connection.vendor == "sqlite" and needed and found() < needed:
        message = _(
            "Tanpan needs SQLite %(needed)s or later, and this Python has %(found)s. Use a Python with a later SQLite, or set DATABASE_URL to use PostgreSQL."
        )
        raise CommandError(message % {"needed": ".".join(map(str, needed)), "found": ".".join(map(str, found()))})


def has_own_data() -> bool:
    """Whether anyone has used this database. It need not be migrated."""
    with connection.cursor() as cursor:
        for table in _OWN_DATA & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")  # noqa: S608
            if cursor.fetchone():
                return True
    return False


def pending_migrations() -> bool:
    from django.db.migrations.executor import MigrationExecutor  # slow to import, like filelock below

    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def finish_setup() -> None:
    triggers.install()
    load_shipped()


def restore_guards() -> None:
    """Puts back the triggers that a migrated database lacks, as after a process was killed while it upgraded."""
    if not triggers.missing() or pending_migrations():
        return
    from filelock import FileLock

    with FileLock(settings.HOME / "lock"):
        logger.warning("The database lacked %d of its triggers. They are put back.", len(triggers.missing()))
        finish_setup()


def prepare(command: str) -> None:
    """Makes the database ready for a command.

    A shared database may be in use by an older release, so only `serve` upgrades it unasked.
    """
    note = settings.HOME / "prepared"
    try:
        if command == "backup" and not has_own_data():
            raise CommandError(str(NOTHING_TO_SAVE.format(folder=settings.HOME)))
        if note.exists() and note.read_text(encoding="ascii", errors="replace") == _state():
            if command != "verify":  # which reports the triggers that someone has dropped
                restore_guards()
            return
        from filelock import FileLock

        with FileLock(settings.HOME / "lock"):
            _bring_up_to_date(upgrade_shared=command == "serve")
            note.write_text(_state(), encoding="ascii")
    except OperationalError as error:
        raise CommandError(_("The database cannot be reached: %(cause)s") % {"cause": error}) from None


def _bring_up_to_date(upgrade_shared: bool) -> None:
    if not pending_migrations():
        finish_setup()
    elif upgrade_shared or not settings.DATABASE_URL or not connection.introspection.table_names():
        call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
    else:
        raise CommandError(_("The database is from an earlier release. Run “tanpan migrate” first."))


def _state() -> str:
    """A hash of this release's migrations and shipped data, and of what the database has of both.

    While it stays the same, a command need not load the migrations or compare the shipped figures again.
    """
    if not {"django_migrations", "factors_statisticrevision"} <= set(connection.introspection.table_names()):
        return "not migrated"
    with connection.cursor() as cursor:
        cursor.execute("SELECT app, name, applied FROM django_migrations ORDER BY id")
        applied = cursor.fetchall()
    migrations = sorted(path for app in apps.get_app_configs() for path in Path(app.path).glob("migrations/*.py"))
    state = hashlib.sha256(repr([migrations, applied, registry_state()]).encode())
    for path in (COUNTIES_FILE, *sorted(DATA.rglob("*.csv"))):
        state.update(path.read_bytes())
    return state.hexdigest()
