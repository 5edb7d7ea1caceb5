"""The counties, factors and statistics that come with a release."""

import csv
from functools import cache
from pathlib import Path

from django.db import transaction

from basics.editing.permissions import OPERATOR
from basics.quantities.counties import COUNTIES_FILE
from basics.quantities.text import Text
from factors.county_names import CountyNames
from factors.drafts import Draft, read_draft
from factors.grid_factors import KINMENS_PLANTS, OWN_PLANTS
from factors.library.services import ship
from factors.library.statistics_csv import shipped_observations
from factors.models import County
from factors.services import current_revisions, save_factors

DATA = Path(__file__).parent / "data"


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@cache
def _wording() -> dict[str, Text]:
    return {row["id"]: Text(row["zh"], row["en"]) for row in _rows(DATA / "wording.csv")}


@cache
def _by_chinese() -> dict[str, Text]:
    return {text.zh: text for text in (*_wording().values(), OWN_PLANTS, KINMENS_PLANTS)}


def worded(stored: str) -> Text:
    """A shipped publication or note in both languages; a user's own text as it is."""
    return _by_chinese().get(stored) or Text.of(stored)


def shipped_drafts(counties: CountyNames) -> list[Draft]:
    wording = {name: text.zh for name, text in _wording().items()} | {"": ""}
    return [
        read_draft(
            row
            | {"publication": wording[row["publication"]], "note": wording[row["note"]], "reason": wording["release"]},
            counties,
        )
        for path in sorted((DATA / "factors").glob("*.csv"))
        for row in _rows(path)
    ]


@transaction.atomic
def load_shipped() -> None:
    """Adds what is new and corrects what a release corrects, unless someone has revised it here."""
    known = set(County.objects.values_list("code", flat=True))
    County.objects.bulk_create(
        County(
            code=row["code"],
            name_zh=row["name_zh"],
            name_en=row["name_en"],
            former_names=row["former_names"].split(";") if row["former_names"] else [],
            position=position,
        )
        for position, row in enumerate(_rows(COUNTIES_FILE))
        if row["code"] not in known
    )
    current = current_revisions()
    changes = []
    for draft in shipped_drafts(CountyNames()):
        revision = current.get(draft.span)
        if revision is None:
            changes.append((draft, 0))
        elif revision.shipped and not draft.statement.agrees_with(revision):
            changes.append((draft, revision.number))
    save_factors(OPERATOR, changes, shipped=True)
    ship(shipped_observations(), _wording()["release"].zh)
