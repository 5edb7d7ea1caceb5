"""The reviewer sees the words that she approves, and how they differ from the last submission's."""

import pytest

from inventory.compilation.narrative.pictures import Letterhead
from inventory.models import Measure, Target
from inventory.review.services import workflow
from reports.services.pictures import set_letterhead
from reports.services.publishing import save_passage
from tests.inventory.review.support import approved, submitted
from tests.support import MIAOLI, inventory_of

pytestmark = pytest.mark.django_db


def test_a_correction_of_words_alone_shows_what_changed(officer, reviewer):
    Target.objects.create(county_id=MIAOLI, year=2030, reduction=25)
    Measure.objects.create(county_id=MIAOLI, area="Transport", name="Buses")
    approved(officer.user, reviewer.user, rail=1)
    workflow.start_correction(officer.user, inventory_of(), "Wording")
    save_passage(officer.user, inventory_of(), "zh-hant", "strategy", "<i>共 {總排放量}", "", marked=True)
    set_letterhead(officer.user, inventory_of(), Letterhead("環境保護局"))
    Target.objects.update(reduction=40)
    second = submitted(officer.user)
    set_letterhead(officer.user, inventory_of(), Letterhead("建設處"))

    page = reviewer.get(second.get_absolute_url()).text
    changes, report = (
        page.split(f'id="{name}"')[1].split("</section>")[0] for name in ("report-changes", "submitted-report")
    )
    for shown in ("Strategy", "&lt;i&gt;共 {總排放量}", "環境保護局", "<del>25</del>", "<b>40</b>"):
        assert shown in changes
    assert ("Buses" in changes, "Purpose" in changes, "建設處" in page) == (False, False, False)
    address = inventory_of().url("report", submission=second.number)
    assert ("&lt;i&gt;共 494.000" in report, "環境保護局" in report, address in report) == (True, True, True)
    assert reviewer.get(address).status_code == 200
