"""What the report says: its summary, the county's profile, and sentences that hold for any county."""

import re

import pytest
from django.utils import translation

from factors.library.observations import Library
from inventory.compilation.profile import profile_of
from inventory.models import Target
from reports.building import edition_of, for_files
from reports.formats import DOCUMENTS
from tests.inventory.estimates.support import LIENCHIANG, YUNLIN, fill, observed, revise
from tests.inventory.review.support import approved, whole_year
from tests.reports.printed import Printed
from tests.reports.support import build_waiting, content, pages_of
from tests.support import MIAOLI, TAIPEI, TAIPEI_FILE, inventory_of, load, load_file, row, settle

pytestmark = pytest.mark.django_db


def in_chinese(**which):
    with translation.override("zh-hant"):
        return Printed(**which)


def test_the_summary_gives_the_total_the_change_the_sources_and_the_target(miaoli):
    Target.objects.create(county_id=MIAOLI, year=2030, reduction=30)
    printed = in_chinese()
    for said in (
        "總排放量為 764.6 萬公噸 CO₂e",
        "平均每人 14.3 公噸",
        "工業用電 279.0 萬公噸（36.5%）",
        "減少 85.0 萬公噸，降幅 10.0%",
        "工業減少 48.2 萬公噸",
        "以 AR4 計算",
        "本縣的減量目標為 119 年（2030）較基準年減少 30%",
        "目標排放量為 594.7 萬公噸。目前的排放量比目標值高 169.9 萬公噸",  # 8,496,025 × 0.7, and 7,645,876 less that
    ):
        assert said in printed.chapters["摘要"]
    assert any("排放量較 108年 (2019) 減少" in chart.title for chart in printed.charts)
    assert ["Factors used" in text for text in Printed().chapters.values()].count(True) == 1


@pytest.mark.usefixtures("made_up_county")
def test_the_summary_names_the_main_causes():
    load(*whole_year(200, year=2019), *whole_year(100))
    # LMDI: (49,400 − 101,800) / ln(49,400 / 101,800) = 72,470, times ln(0.494 / 0.509) and ln(1 / 2).
    causes = "fuel used, lowered emissions by 50,200 tonnes; the change in the grid factor lowered emissions by 2,168"
    assert causes in Printed().chapters["Summary"]


def test_the_longest_summary_keeps_to_one_page():
    fill(2019, 2023)
    Target.objects.create(county_id=MIAOLI, year=2030, reduction=30)
    load(row("electricity.rail", 5, "GWh"), row("steam.industry", 5, "t"))
    pages = pages_of(content("pdf"))
    first = next(n for n, page in enumerate(pages) if "Thelargestsources:" in page)
    assert all(said in pages[first] for said in ("Themaincauses", "Attoday's0.467", "cannotbecalculated"))
    assert "1.1Purpose" in pages[first + 1]


def test_a_partial_sum_is_called_one_and_is_compared_with_nothing(miaoli):
    load(
        row("electricity.residential", 5, "GWh", year=2024),
        row("statistic", 1000, "person", item="population", year=2024),
    )
    Target.objects.create(county_id=MIAOLI, year=2030, reduction=30)
    summary = Printed(year=2024).chapters["Summary"]
    assert "a partial sum of 2,370 tonnes CO₂e" in summary  # 5 GWh × 0.474
    assert "do not cover the same sources" in summary
    assert not re.search(r"emitted|a person|Per person|is down|still to fall|has reached|% of the total", summary)


@pytest.mark.parametrize("county", [YUNLIN, LIENCHIANG])
def test_a_county_with_one_estimated_year_has_figures_and_none_of_our_doubts(county):
    fill(county=county)
    printed = in_chinese(county=county)
    assert len(printed.charts) >= 6
    assert not re.search("我們|碳盤|統計資料庫|自己的|本縣市|的抽樣|發電的排放已計入|報告一致", printed.text)
    assert re.search("未估算或資料不全：[^。]*水運燃料[^。]*。上述排放源尚未盤查", printed.text)
    assert ("假設與金門縣相同" in printed.text) == (county == LIENCHIANG)
    assert "未與臺灣本島電網相連" not in printed.text


def test_a_city_says_so_and_a_year_of_published_totals_promises_no_activity_data():
    load_file(TAIPEI_FILE)
    printed = in_chinese(county=TAIPEI)
    assert ("本市以" in printed.text, "本縣" in printed.text, "苗栗" in printed.text) == (True, False, False)
    assert "逐一列出各排放源的活動數據" not in printed.text
    assert len(printed.charts) >= 6


def test_the_profile_ranks_the_county_and_is_frozen_with_the_submission(officer, reviewer):
    load(*whole_year())
    profile = Printed().chapters["About Miaoli County"]
    # The shipped library: 567,132 people and 7,089 GWh in 2014. Ten counties have more people, and nine buy more.
    assert "534,575 inhabitants at the end of 2023, 5.7% below 2014, ranking 11 of the 22" in profile
    assert "7.73 billion kWh in 2023, 9.0% above 2014, ranking 10 of the 22" in profile
    approved(officer.user, reviewer.user)
    revise(*(observed("population", "", MIAOLI, year, 9_000_000, "person") for year in (2023, 2024)))
    assert Printed().chapters["About Miaoli County"] == profile
    load(*whole_year(year=2024))
    assert "9,000,000 inhabitants at the end of 2024" in Printed(year=2024).text


def test_no_rank_is_given_among_fewer_than_the_22_and_no_later_year_is_used():
    library = Library(
        observed("population", "", county, year, 5, "person") for county in (MIAOLI, TAIPEI) for year in (2022, 2024)
    )
    population = profile_of(library, MIAOLI, 2023)["population"]
    assert (population.years, population.rank) == ({2022: 5}, None)


def test_an_approved_report_keeps_its_files_when_a_release_rewrites_the_report(officer, reviewer, monkeypatch):
    submission = approved(officer.user, reviewer.user, rail=1)
    with monkeypatch.context() as earlier_release:
        for kind in DOCUMENTS:
            earlier_release.setitem(DOCUMENTS, kind, lambda document: b"As the earlier release wrote it")
        build_waiting(kind__in=DOCUMENTS, language="en")
    for kind in DOCUMENTS:
        officer.post(inventory_of().url("report-files", language="en"), {"kind": kind})
    build_waiting(kind__in=DOCUMENTS, language="en")
    assert {content(kind) for kind in DOCUMENTS} == {b"As the earlier release wrote it"}
    assert submission.report_files.filter(kind__in=DOCUMENTS, language="en").count() == len(DOCUMENTS)


def test_only_a_draft_has_years_in_its_trend_that_are_not_approved(officer, reviewer):
    def trend():
        printed = Printed()
        return [each["Year"] for each in printed.rows("Emissions by year")], "only in this draft: 2021." in printed.text

    approved(officer.user, reviewer.user, rail=5, year=2019)
    load(*whole_year(7, year=2021), *whole_year(2), *whole_year(9, year=2024))
    assert trend() == (["2019", "2021", "2023"], True)
    approved(officer.user, reviewer.user)
    assert trend() == (["2019", "2023"], False)


def test_a_drafts_file_is_out_of_date_once_an_earlier_year_or_the_statistics_move():
    def edition():
        return edition_of(for_files(inventory_of(), "pdf"))

    load(*whole_year(year=2019), *whole_year(year=2021), *whole_year(year=2022), *whole_year())
    editions = [edition()]
    load(*whole_year(2, year=2021))
    editions.append(edition())
    revise(observed("population", "", MIAOLI, 2022, 535_132, "person"))
    settle()
    assert len({*editions, edition()} - {""}) == 3
