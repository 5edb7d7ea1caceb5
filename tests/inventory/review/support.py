from inventory.compilation import compilation_of
from inventory.compilation.checks.rules.missing_source import REQUIRED
from inventory.review.services import workflow
from inventory.review.services.answers import answer_warnings
from inventory.review.services.submitting import seal_now, submit
from tests.support import MIAOLI, inventory_of, load, row, settle


def whole_year(rail=1, **where):
    """Rail electricity in GWh, and a notation key for every other source."""
    keys = [
        row(source.code, "NO", reference="None here", **where)
        for source in REQUIRED
        if source.code != "electricity.rail"
    ]
    return [row("electricity.rail", rail, "GWh", **where), *keys]


def submitted(officer, rail=None, year=2023, county=MIAOLI):
    if rail is not None:
        load(*whole_year(rail, year=year, county=county), actor=officer)
    inventory = answered(officer, year, county)
    return submit(officer, inventory, seal_now(inventory))


def answered(officer, year=2023, county=MIAOLI):
    """The year, with an answer to each warning that it has now."""
    settle()
    inventory = inventory_of(county, year)
    answers = {(each.topic, each.wording): "It is right." for each in compilation_of(inventory).findings}
    answer_warnings(officer, inventory, answers)
    return inventory


def approved(officer, reviewer, **more):
    submission = submitted(officer, **more)
    workflow.approve(reviewer, submission)
    submission.refresh_from_db()
    return submission
