"""Making the database ready before a command uses it."""

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _
from filelock import FileLock

from factors.shipped import load_shipped
from inventory.review import guards
from inventory.services.renames import follow_renames


def pending_migrations() -> bool:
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
    try:
        with FileLock(settings.HOME / "lock"):
            if not pending_migrations():
                load_shipped()
                follow_renames()
            elif upgrade_shared or not settings.DATABASE_URL or not connection.introspection.table_names():
                call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
            else:
                raise CommandError(_("The database is from an earlier release. Run “tanpan migrate” first."))
    except OperationalError as error:
        raise CommandError(_("The database cannot be reached: %(cause)s") % {"cause": error}) from None
