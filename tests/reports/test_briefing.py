"""The briefing's slides, and what the Overview and the report's summary lead with."""

import io
import re

import pytest
from django.core.management import call_command
from pptx import Presentation

from tests.forms import OpenPage
from tests.inventory.estimates.support import CHANG_CHUN, fill
from tests.inventory.review.support import approved
from tests.reports.support import content, pages_of
from tests.support import MIAOLI, TAIPEI, inventory_of, load, report, row, workbook


def slides_of(file):
    return list(Presentation(io.BytesIO(file)).slides)


def said(slide):
    return " ".join(shape.text for shape in slide.shapes if shape.has_text_frame)


def charts(slide):
    return [shape.chart for shape in slide.shapes if shape.has_chart]


def test_each_slide_of_an_estimated_draft_says_so_and_its_charts_hold_the_years_figures(officer):
    fill(2024, 2025)
    slides = slides_of(officer.get(inventory_of(year=2025).url("brief-file", language="en")).content)
    assert len(slides) == 6
    for slide in slides:
        assert all(mark in said(slide) for mark in ("DRAFT", "100.0% of the total is estimated", "provisional"))
    (groups,) = charts(slides[0])
    sheet = workbook(groups.part.chart_workbook.xlsx_part.blob).active
    drawn = groups.plots[0].series[0].values
    assert [each[1] for each in list(sheet.values)[1:]] == pytest.approx(drawn)
    assert sum(drawn) * 1000 == pytest.approx(report(year=2025)["total"])
    assert charts(slides[3])[1].plots[0].categories[0] == CHANG_CHUN
    assert len(charts(slides[4])[0].plots[0].categories) == 16


def test_a_municipality_stands_among_the_six(db, tmp_path):
    fill(2023, county=TAIPEI)
    call_command("report", county=TAIPEI, year="2023", output=tmp_path / "brief.pptx")
    peers = slides_of((tmp_path / "brief.pptx").read_bytes())[4]
    assert [len(each.plots[0].categories) for each in charts(peers)] == [6, 6]


def test_a_partial_sum_is_not_ranked_and_an_empty_year_has_one_slide(db):
    load(row("statistic", 5, "person", item="population"))
    assert len(slides_of(content("pptx"))) == 1
    fill(2022)
    load(row("electricity.rail", 1, "GWh"))
    assert charts(slides_of(content("pptx"))[4]) == []


def test_the_summary_has_the_trend_and_the_last_change_and_only_the_last_page_has_the_hash(officer, reviewer):
    for year, rail in ((2021, 4), (2022, 2), (2023, 1)):
        submission = approved(officer.user, reviewer.user, rail=rail, year=year)
    pages = ["".join(each.split()) for each in pages_of(content("pdf"))]
    summary = next(each for each in pages if "Thechange,anditsreasons" in each)
    for part in ("Fromthelastinventory", "Figure1Emissionsbyyear", "Thetarget"):
        assert part in summary
    assert [submission.sha256[:16] in each for each in pages] == [False] * (len(pages) - 1) + [True]


def test_contact_details_are_entered_once_for_the_report_and_the_crf_workbook(officer):
    load(row("electricity.rail", 1, "GWh"))
    page = OpenPage(officer, inventory_of().url("cover"), "cover")
    assert "square kilometres" in page.post({"area": "182,031"}).text
    page.post({"compiler": "Lin Mei", "email": "lin@example.org", "area": "1,820.31"})
    cells = {cell for each in workbook(content("crf"))["eCRF_1"].values for cell in each}
    assert {"Lin Mei", "lin@example.org", 1820.31} <= cells
    text = "".join("".join(pages_of(content("pdf"))).split())
    assert ("Compiler:LinMei" in text, "1,820.31km" in text) == (True, True)


def test_no_page_but_an_explanation_shows_thousandths_of_a_tonne(officer):
    fill(2022, 2023)
    tabs = ("summary", "sectors", "scopes", "base-year", "trends", "gpc", "facilities")
    paths = ("", "data/energy/", "review/", "analysis/change/", "analysis/key/", *(f"results/{each}/" for each in tabs))
    for path in ("/", *(f"/{MIAOLI}/2023/{each}" for each in paths)):
        page = re.sub("<script.*?</script>|<[^>]*>", " ", officer.get(path).text, flags=re.DOTALL)
        assert not re.findall(r"\d,\d{3}\.\d{3,4}(?! ?\w)", page), path
    assert f"{report()['total']:,.3f}" in officer.get(inventory_of().url("explain")).text


def test_each_item_of_the_side_bar_opens_its_section_of_the_guide(officer):
    load(row("electricity.rail", 1, "GWh"))
    bar = officer.get(inventory_of().get_absolute_url()).text.split('class="side"')[1].split("</nav>")[0]
    pages = [officer.get(url.replace("&amp;", "&")).text for url in re.findall('href="([^"]*)"', bar)]
    sections = [re.search('href="/guide/#([^"]*)"', page)[1] for page in pages]
    assert sections == ["總覽", "填報", "上傳", "結果", "送審", "報告", "減量規劃", "紀錄與設定"]
    assert all(f'id="{each}"' in officer.get("/guide/").text for each in sections)


def test_one_countys_installation_shows_no_other_county(sign_in):
    load(row("electricity.rail", 1, "GWh"))
    administrator = sign_in("administrator")
    assert "Taipei" not in administrator.get("/").text
    load(row("electricity.rail", 1, "GWh", county="10007"))
    assert "Taipei" in administrator.get("/").text


def test_the_grid_folds_a_source_with_many_sites_and_leads_with_what_is_empty(officer):
    fill(2023)
    url = inventory_of().url("data", "energy")
    page = officer.get(url).text
    assert (CHANG_CHUN in page, "Show 6 named sites" in page) == (False, True)
    assert page.index("Still empty") < page.index("#fuel.shipping") < page.index("<table")
    assert CHANG_CHUN in officer.get(f"{url}?open=fuel.industry").text
