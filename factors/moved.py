"""Keeps the paths of released modules importable after their code has moved.

To move a released module, add a row to `MOVED`. The project itself imports only the new paths.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED: dict[str, tuple[str, ...]] = {
    "inventory.addresses": ("inventory.review.addresses",),
    "inventory.forms.plain": (
        "inventory.forms.fields",
        "inventory.forms.years",
        "inventory.forms.entry_actions",
        "inventory.forms.upload",
    ),
    "inventory.forms.planning": ("inventory.pathways.forms", "inventory.forms.ranges", "factors.numbers"),
    "inventory.intake.measures": ("inventory.pathways.sheet",),
    "inventory.intake.plan": ("inventory.intake.changes",),
    "inventory.intake.planning": ("inventory.intake.finding_changes",),
    "inventory.intake.spots": ("inventory.intake.table_cells", "inventory.intake.headings", "inventory.intake.periods"),
    "inventory.jobs": ("inventory.storage.job_queue",),
    "inventory.listing": ("inventory.compilation.listing",),
    "inventory.models.planning": ("inventory.models.uncertainty", "inventory.pathways.models"),
    "inventory.passages": ("inventory.narrative.passages",),
    "inventory.plans": ("inventory.pathways.county_plan",),
    "inventory.recomputation": ("inventory.calculations.recomputation",),
    "inventory.review.checks": ("inventory.checks.rules",),
    "inventory.review.checks.missing_source": ("inventory.checks.rules.missing_source", "inventory.engine.coverage"),
    "inventory.review.coverage": ("inventory.checks.coverage_notices",),
    "inventory.review.findings": ("inventory.checks.findings",),
    "inventory.review.trail": ("inventory.storage.trail",),
    "inventory.services.planning": ("inventory.pathways.services", "inventory.services.ranges"),
    "inventory.store": ("inventory.storage.entries",),
    "inventory.summaries": ("inventory.calculations.summaries",),
    "inventory.uncertainties": ("inventory.services.uncertainties",),
    "inventory.views.inbox": ("inventory.views.queue", "inventory.views.notices", "inventory.views.factor_users"),
}
"""A released module, and the modules that hold its names today. A package's row covers the modules in it."""


def homes_of(name: str) -> tuple[str, ...]:
    """Where a released module's names are today. Empty for a module that has not moved."""
    if name in MOVED:
        return MOVED[name]
    package, _, module = name.rpartition(".")
    return tuple(f"{home}.{module}" for home in MOVED.get(package, ()))


class _OldPaths(MetaPathFinder, Loader):
    """Answers an import of an old path."""

    def find_spec(self, fullname: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(fullname, self, is_package=fullname in MOVED) if homes_of(fullname) else None

    def exec_module(self, module: ModuleType) -> None:
        """Makes the old path the very module of today. One that was split gets the names of all its parts."""
        homes = [import_module(home) for home in homes_of(module.__name__)]
        if len(homes) == 1 and not hasattr(homes[0], "__path__"):
            sys.modules[module.__name__] = homes[0]
            return
        for home in reversed(homes):
            vars(module).update({name: value for name, value in vars(home).items() if not name.startswith("__")})


def keep_old_paths() -> None:
    """Lets the paths in `MOVED` be imported. It comes first, so that a folder left behind by an upgrade hides none."""
    if not any(isinstance(finder, _OldPaths) for finder in sys.meta_path):
        sys.meta_path.insert(0, _OldPaths())
