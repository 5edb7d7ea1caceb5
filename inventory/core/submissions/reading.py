"""Reading a submission's content, whichever release wrote it."""

import json
from functools import lru_cache
from typing import Any, NamedTuple

from basics.quantities.text import Refusal, Text
from inventory.core.engine.coverage import Scale
from inventory.core.submissions import format_1, format_2
from inventory.core.submissions.years import FrozenYear

FORMATS: dict[int, type[FrozenYear]] = {1: format_1.Year, 2: format_2.Year, 3: format_2.Year}
"""A format is never changed or dropped. New content takes the next number."""


class Record(NamedTuple):
    content: dict[str, Any]
    own: FrozenYear
    base: FrozenYear | None
    """None in the base year itself, and where there was none to compare with."""


@lru_cache(maxsize=8)
def read_record(text: str) -> Record:
    """Parses a submission's content.

    Remembered, since each page of a year reads the same text. Nobody may change what it returns.
    """
    content = json.loads(text)
    if content["format"] not in FORMATS:
        raise Refusal(
            Text(
                "此送審內容由較新的版本寫入，請先升級碳盤。",
                "A later release wrote this submission. Upgrade Tanpan to read it.",
            )
        )
    year = FORMATS[content["format"]]
    estimates = content.get("yardsticks")
    if estimates is None:
        estimates = format_1.recorded_estimates(content["county"], content["inputs"]["year"])
    own, base = Scale(content["inputs"]["year"], estimates, float(content["threshold"])), content["base"]
    return Record(content, year(content, own), year(base, own._replace(year=base["year"])) if base["result"] else None)
