"""Entries whose figures state their uncertainty."""

from tests.support import row


def stated(source, tonnes, tier, **more):
    return row(source, tonnes, "tCO2e", method="reported", field="co2e", tier=tier, **more)
