"""Making the database ready before a command uses it."""

import hashlib
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.utils.translation import gettext as _

from factors.library.store import library_stamp
from factors.models import Revision
from factors.shipped import DATA, load_shipped
from factors.stamps import state_of
from inventory.review import guards
from inventory.services.renames import follow_renames


def pending_migrations() -> bool:
    from django.db.migrations.executor import MigrationExecutor  # slow to import, like filelock below

    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def finish_setup() -> None:
    guards.install()
    load_shipped()
    follow_renames()


def prepare(*, upgrade_shared: bool = False) -> None:
    """Makes the database ready for use.

    A shared database may be in use by an older release, so it is upgraded only on request.
    """
    note = settings.HOME / "prepared"
    try:
        if note.exists() and note.read_text(encoding="ascii", errors="replace") == _state():
            follow_renames()
            return
        from filelock import FileLock

        with FileLock(settings.HOME / "lock"):
            _bring_up_to_date(upgrade_shared)
            note.write_text(_state(), encoding="ascii")
    except OperationalError as error:
        raise CommandError(_("The database cannot be reached: %(cause)s") % {"cause": error}) from None


def _bring_up_to_date(upgrade_shared: bool) -> None:
    if not pending_migrations():
        load_shipped()
        follow_renames()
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
    state = hashlib.sha256(repr([migrations, applied, state_of(Revision), library_stamp()]).encode())
    for path in sorted(DATA.rglob("*.csv")):
        state.update(path.read_bytes())
    return state.hexdigest()
