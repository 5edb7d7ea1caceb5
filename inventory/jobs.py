"""Queueing work. The database says what is left to do, so a message that is lost is sent again by the sweep."""

import logging
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)


def send_after_commit(task: Any, calls: Sequence[tuple[object, ...]]) -> None:
    """A broker that is down delays the work but fails nothing."""

    def send() -> None:
        try:
            for arguments in calls:
                task.apply_async(arguments, retry=False)
        except OperationalError:
            logger.warning("The broker cannot be reached; the next sweep will queue the work.")

    transaction.on_commit(send)
