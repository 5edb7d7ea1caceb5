"""The pathway's chart follows its form."""

from playwright.sync_api import expect


def test_switching_or_resizing_a_measure_redraws_the_chart(open_as):
    page = open_as("officer")
    page.goto("/10005/2023/pathway/")
    title, legend = page.locator(".chart h2"), page.locator(".legendtext")
    solar = page.locator(".lineup li", has_text="產業使用再生能源")
    expect(title).to_contain_text("119年 (2030) 可達成目標")
    expect(legend.filter(has_text="產業使用再生能源")).to_have_count(1)

    solar.get_by_role("checkbox").uncheck()
    expect(title).to_contain_text("119年 (2030) 未達目標")
    expect(legend.filter(has_text="產業使用再生能源")).to_have_count(0)
    expect(legend.filter(has_text="住商節電")).to_have_count(1)

    solar.get_by_role("checkbox").check()
    solar.get_by_role("textbox").fill("120")
    expect(solar.get_by_role("alert")).to_contain_text("120% 超過現有數量")
    solar.get_by_role("slider").fill("80")
    expect(title).to_contain_text("139年 (2050) 未達目標")
    expect(solar.get_by_role("textbox")).to_have_value("80")

    solar.locator(".tonnes a").click()
    expect(page.locator("main")).to_contain_text("80% 由再生能源供應")
    page.get_by_role("link", name="回到減量路徑").click()
    page.get_by_text("另存為新情境").first.click()
    page.get_by_label("新情境的名稱").fill("八成綠電")
    page.keyboard.press("Enter")
    expect(page.locator(".pills [aria-current=true]")).to_have_text("八成綠電")
    expect(solar.get_by_role("textbox")).to_have_value("80")
