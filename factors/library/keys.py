"""The registry's keys for national figures, such as `national.population`, and the subjects that they stand for."""

from basics.quantities.counties import NATION
from factors.library.observations import Subject

NATIONAL = "national."
_FUEL = f"{NATIONAL}fuel."
_FUEL_USE = "fuel_use"
KEYED_SERIES = (_FUEL_USE, "population", "farm_output", "vessel_power")


def is_national(key: str) -> bool:
    return key.startswith(NATIONAL)


def subject_of(key: str, year: int) -> Subject:
    if key.startswith(_FUEL):
        return Subject(_FUEL_USE, key.removeprefix(_FUEL), NATION, str(year))
    return Subject(key.removeprefix(NATIONAL), "", NATION, str(year))


def key_of(subject: Subject) -> str:
    """The registry key of a national figure. Blank for a subject that no `share` entry reads."""
    if subject.county != NATION or subject.series not in KEYED_SERIES:
        return ""
    return _FUEL + subject.item if subject.series == _FUEL_USE else NATIONAL + subject.series
