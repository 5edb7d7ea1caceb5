"""A page never takes away what is being typed or clicked in it."""

import pytest
from playwright.sync_api import expect

from tests.browser.tours import settle

pytestmark = pytest.mark.browser
YEAR = "/10005/2023/"
POLL = f'<p class="notice working" hx-get="{YEAR}freshness/" hx-trigger="load" hx-swap="outerHTML">…</p>'


def open_waiting(page, path):
    """Opens a page as if its figures were being recalculated. Returns a function that lets them arrive."""
    polls = []

    def with_poll(route):
        answer = route.fetch()
        route.fulfill(response=answer, body=answer.text().replace("</main>", f"{POLL}</main>"))

    page.goto(path)
    settle(page)
    page.route(f"**{path}", with_poll, times=1)
    page.route("**/freshness/", lambda route: polls.append(route))
    with page.expect_request("**/freshness/"):
        page.goto(path)

    def arrive():
        with page.expect_response("**/freshness/"):
            polls[0].continue_()
        page.wait_for_timeout(700)

    return arrive


def test_new_figures_do_not_discard_an_answer_being_typed(open_as):
    page = open_as("officer")
    arrive = open_waiting(page, f"{YEAR}review/")
    answer = page.locator("#answers textarea").first
    answer.fill("打到一半")
    arrive()
    expect(answer).to_have_value("打到一半")
    expect(answer).to_be_focused()
    expect(page.locator("#outdated")).to_be_visible()
    expect(page.locator(".working")).to_have_count(0)


def test_new_figures_do_not_cancel_a_click_that_has_begun(open_as):
    page = open_as("officer")
    arrive = open_waiting(page, f"{YEAR}review/")
    page.locator("#answers .finding a").first.hover()
    page.mouse.down()
    arrive()
    page.mouse.up()
    page.wait_for_url(lambda url: "/review/" not in url)


def test_new_figures_do_not_cancel_a_link_whose_page_is_slow(open_as):
    page = open_as("officer")
    page.route("**/factors/", lambda route: (page.wait_for_timeout(1000), route.continue_()))
    # The poll's answer comes while the browser waits for the next page.
    page.goto(f"{YEAR}review/")
    settle(page)
    page.evaluate(
        """(poll) => {
            document.querySelector("main").insertAdjacentHTML("beforeend", poll);
            document.querySelector(".site a[href='/factors/']").click();
            htmx.process(document.querySelector("main"));
        }""",
        POLL,
    )
    page.wait_for_url("**/factors/")


def test_an_untouched_page_takes_its_new_figures_and_draws_its_charts(open_as):
    page = open_as("officer")
    arrive = open_waiting(page, YEAR)
    total = page.locator("#total").inner_text()
    page.locator("#total").evaluate("(figure) => { figure.textContent = 'old'; figure.focus(); }")
    arrive()
    expect(page.locator("#total")).to_have_text(total)
    expect(page.locator("#total")).to_be_focused()
    expect(page.locator(".plot .bars .point").first).to_be_visible()


def test_saving_an_entry_keeps_a_comment_that_is_not_sent_yet(open_as):
    page = open_as("officer")
    page.goto(f"{YEAR}entry/?source=electricity.rail")
    page.get_by_text("新增意見").click()
    page.locator("#comments textarea").fill("還沒寫完")
    page.get_by_label("備註").fill("已核對")
    page.get_by_role("button", name="儲存").click()
    expect(page.locator(".notice.success")).to_be_visible()
    expect(page.locator("#comments textarea")).to_be_visible()
    expect(page.locator("#comments textarea")).to_have_value("還沒寫完")


def test_leaving_typed_text_asks_first_and_saving_it_does_not(open_as):
    page, asked = open_as("officer"), []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    page.goto(f"{YEAR}report/text/purpose/")
    page.locator("textarea").click()
    page.locator("textarea").fill("前言的草稿")
    page.get_by_role("button", name="English").click(no_wait_after=True)
    page.wait_for_timeout(300)
    expect(page.locator("textarea")).to_have_value("前言的草稿")
    page.get_by_role("button", name="儲存").click()
    expect(page.locator(".notice.success")).to_be_visible()
    assert asked == ["beforeunload"]


def test_report_text_survives_the_end_of_the_session(open_as, server):
    page = open_as("officer")
    page.goto(f"{YEAR}report/text/profile/")
    page.locator("textarea").fill("第一段\n第二段")
    page.context.clear_cookies(name="tanpan_demo_session")
    page.get_by_role("button", name="儲存").click()
    page.fill("[name=username]", "officer")
    page.fill("[name=password]", server.password)
    page.get_by_role("button", name="登入").click()
    expect(page.locator(".unsaved")).to_contain_text("第二段")
    page.get_by_role("button", name="重新送出").click()
    expect(page.locator(".notice.success")).to_be_visible()
    expect(page.locator("main")).to_contain_text("第二段")
    expect(page.locator(".unsaved")).to_have_count(0)


def test_a_grid_row_sent_while_signed_out_is_kept_and_named(open_as):
    page = open_as("officer")
    page.goto(f"{YEAR}data/energy/")
    page.context.clear_cookies(name="tanpan_demo_session")
    page.get_by_label("住宅用電 資料來源或理由").fill("台電帳單")
    page.keyboard.press("Enter")
    expect(page.locator("#offline")).to_be_visible()
    later = open_as("officer")
    later.goto(f"{YEAR}data/energy/")
    expect(later.locator(".unsaved .said")).to_have_text("住宅用電 資料來源或理由 台電帳單")
    later.get_by_role("button", name="重新送出").click()
    expect(later.get_by_label("住宅用電 資料來源或理由")).to_have_value("台電帳單")


def test_a_reviewer_sends_one_comment_and_keeps_her_other_texts(open_as):
    page = open_as("reviewer")
    page.goto("/63000/2024/submissions/1/")
    first, second = (page.locator("tr[id]").nth(index) for index in (0, 1))
    page.locator("#lines > summary").click()
    page.get_by_label("審查意見").fill("整體意見")
    for line, text in ((first, "第一則"), (second, "第二則")):
        line.get_by_text("新增意見").click()
        line.get_by_role("textbox").fill(text)
    first.get_by_role("button").click()
    expect(first.locator(".said")).to_contain_text("第一則")
    expect(second.get_by_role("textbox")).to_have_value("第二則")
    expect(page.get_by_label("審查意見")).to_have_value("整體意見")


def test_a_reload_asks_before_it_discards_the_cell_being_typed(open_as):
    page, asked = open_as("officer"), []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    page.goto(f"{YEAR}data/energy/")
    cell = page.locator('[data-entry="fuel.road/diesel/"] input[data-column=value]')
    cell.click()
    page.reload()
    assert asked == []
    cell.click()
    cell.press("Control+a")
    cell.press_sequentially("123")
    with page.expect_event("dialog"):
        page.evaluate("setTimeout(() => location.reload())")
    assert asked == ["beforeunload"]
    expect(cell).to_have_value("123")


def test_the_grid_is_not_up_to_date_while_a_row_is_refused_or_did_not_arrive(open_as):
    page = open_as("officer")
    page.goto(f"{YEAR}data/energy/")
    cell = page.locator('[data-entry="fuel.road/diesel/"] input[data-column=value]')
    stored, up_to_date, not_saved = cell.input_value(), page.get_by_text("已是最新"), page.locator("#not-saved")

    def enter(text, *, saved):
        cell.fill(text)
        cell.press("Enter")
        expect(not_saved).to_be_visible(visible=not saved)
        expect(up_to_date).to_be_visible(visible=saved)

    enter("一千", saved=False)
    enter(stored, saved=True)
    page.route("**/data/energy/", lambda route: route.abort(), times=1)
    enter("5", saved=False)
    enter(stored, saved=True)
