"""The report states what its estimated figures assume."""

import pytest

from inventory.compilation import compilation_of
from inventory.entering.services.notation import mark_sources
from reports.document.blocks import Paragraph
from reports.document.report import report_of
from tests.inventory.estimates.support import LEFT, fill, observed, revise
from tests.inventory.review.support import submitted
from tests.support import MIAOLI, inventory_of

pytestmark = pytest.mark.django_db


def prose():
    blocks = report_of(compilation_of(inventory_of())).blocks
    return "\n".join(block.text for block in blocks if isinstance(block, Paragraph))


def test_a_submitted_report_keeps_the_caveats_of_its_own_estimate(officer):
    fill()
    mark_sources(officer.user, inventory_of(), LEFT, "NE", "No data")
    submitted(officer.user)
    before = prose()
    assert "100.0% of the total is estimated from national statistics" in before
    assert "Livestock: The estimate has only these animals: Pigs." in before
    assert "Each county's share is assumed to be that of" in before
    assert before.count("This is light industry's use only") == 1
    revise(observed("livestock", "goat", MIAOLI, 2023, 10, "head"))
    assert prose() == before


def test_a_report_of_the_countys_own_figures_speaks_of_no_estimate(miaoli):
    assert "estimated from national statistics" not in prose()
