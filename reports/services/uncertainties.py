"""An inventory's uncertainty: worked out by a worker, and stored under the fingerprint of its inputs."""

from typing import Any

from inventory.compilation import Compilation, compilation_of
from inventory.core import analysis
from inventory.core.analysis.quantities import uncertain_lines
from inventory.core.engine.memoising import once
from inventory.models import Inventory, Uncertainty
from inventory.records.job_queue import send_after_commit
from inventory.records.lazy_tasks import task
from inventory.records.recomputation import code_hash, digest


def _variant(compilation: Compilation) -> str:
    return f"{compilation.submission.number if compilation.submission else 0}:{compilation.gwp}"


def _fingerprint(compilation: Compilation) -> str:
    if compilation.submission:
        return compilation.submission.sha256
    years = filter(None, (compilation, compilation.of_year(compilation.base_year)))
    # A submission's hash covers its ranges, so its content need not be fetched.
    parts = [(each.fingerprint, [] if each.submission else sorted(each.ranges.items())) for each in years]
    return digest([code_hash(analysis), parts])


def stored(compilation: Compilation) -> dict[str, Any] | None:
    found = Uncertainty.objects.filter(
        inventory=compilation.inventory, variant=_variant(compilation), fingerprint=_fingerprint(compilation)
    ).first()
    return found.result if found else None


def worked_out(compilation: Compilation) -> dict[str, Any]:
    from inventory.core.analysis.uncertainty import analyse  # NumPy is slow to import, and pages do not need it

    figures, base = compilation.figures, compilation.base
    lines = list(uncertain_lines(compilation.inputs, figures, compilation.ranges))
    earlier = []
    if base and compilation.base_year != compilation.year:
        earlier = list(uncertain_lines(compilation.base_inputs, base, compilation.base_ranges))
    return analyse(lines, earlier, figures.grade())


@once
def uncertainty_of(compilation: Compilation) -> dict[str, Any]:
    """The uncertainty, worked out now if need be. For whoever can wait: a worker, a command or a download."""
    if (result := stored(compilation)) is None:
        result = worked_out(compilation)
        Uncertainty.objects.update_or_create(
            {"fingerprint": _fingerprint(compilation), "result": result},
            inventory=compilation.inventory,
            variant=_variant(compilation),
        )
    return result


def stored_or_ordered(compilation: Compilation) -> dict[str, Any] | None:
    """The stored uncertainty, or None once a job is queued for it.

    A page asks again until it is there, which also replaces a lost job.
    """
    if (result := stored(compilation)) is None and not compilation.stale:
        number = compilation.submission and compilation.submission.number
        send_after_commit(uncertainty_task, [(compilation.inventory.pk, compilation.gwp, number)])
    return result


@task("inventory.uncertainty")
def uncertainty_task(inventory_id: int, gwp: str, number: int | None) -> None:
    if inventory := Inventory.objects.filter(pk=inventory_id).first():
        submission = inventory.submissions.filter(number=number).first() if number else None
        uncertainty_of(compilation_of(inventory, gwp, submission, with_inputs=True))
