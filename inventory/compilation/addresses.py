"""Where things in an inventory are seen and fixed."""

from inventory.compilation.checks.findings import Finding
from inventory.core.engine.catalogue import TODAY
from inventory.core.engine.entries import EntryKey
from inventory.models import Inventory


def entry_url(inventory: Inventory, key: EntryKey, page: str = "entry") -> str:
    query = {name: value for name, value in zip(key._fields, key, strict=True) if value}
    return inventory.url(page, **query)


def finding_url(inventory: Inventory, finding: Finding) -> str:
    if finding.key:
        return entry_url(inventory, finding.key, "entry-history" if finding.rule == "history-differs" else "entry")
    if finding.source:
        return f"{inventory.url('data', TODAY.source(finding.source).sector)}#{finding.source}"
    if finding.rule == "base-year":
        return inventory.url("recalculation")
    if finding.rule == "threshold":
        return inventory.url("settings")
    if finding.rule == "text":
        return inventory.url("passage", finding.aspect.split()[0]) if finding.aspect else inventory.url("report")
    of_total = finding.rule in ("outlier", "implausible")
    return inventory.url("explain") if of_total else inventory.url("results", "base-year")
