"""Two people with the same page open. Neither loses anything, and "Saved." is said only when it is true."""

import re

import pytest

from factors.models import Factor
from inventory.compilation.addresses import entry_url
from inventory.core.engine.entries import EntryKey
from inventory.entering.forms.grid import row_id
from inventory.entering.services.entries import remove_entry
from inventory.models import ActivityRange, Answer, Comment, Entry, Measure, Passage, Submission, Target
from inventory.records.entries import read_entries
from inventory.review.services import workflow
from inventory.review.services.submitting import seal_now
from plans.services.measures import save_items
from tests.forms import OpenPage
from tests.inventory.review.support import submitted, whole_year
from tests.support import MIAOLI, inventory_of, load, report, row, settle

pytestmark = pytest.mark.django_db
RAIL, HOMES = EntryKey("electricity.rail"), EntryKey("electricity.residential")


@pytest.fixture
def colleague(sign_in):
    return sign_in("officer", MIAOLI, username="colleague")


@pytest.fixture
def two_jumps(db):
    """Rail and homes both use five times as much as the year before, which gives a warning for each."""
    load(*whole_year(1, year=2022), *whole_year(5))
    load(row(HOMES.source, 1, "GWh", year=2022), row(HOMES.source, 5, "GWh"))


def answers_page(client):
    return OpenPage(client, inventory_of().url("review"), "answers")


def box(page, label):
    """The name of the answer's box under the warning on that entry."""
    warnings = page.text.split('<li class="finding warning">')[1:]
    (item,) = (
        each for each in warnings if re.search(f">{label} electricity: (From|Emissions)", each.split("</span>")[0])
    )
    return item.split('<textarea name="')[1].split('"')[0]


def answers():
    return sorted(Answer.objects.exclude(text="").values_list("text", flat=True))


def test_an_older_review_page_does_not_blank_a_colleagues_answer(officer, colleague, two_jumps):
    mine, theirs = answers_page(officer), answers_page(colleague)
    theirs.post({box(theirs, "Rail"): "A new line opened."})
    assert mine.post({box(mine, "Residential"): "New housing."}).says_saved
    assert answers() == ["A new line opened.", "New housing."]


def test_two_answers_to_one_warning_are_both_shown_and_the_second_decides(officer, colleague, two_jumps):
    mine, theirs = answers_page(officer), answers_page(colleague)
    rail, homes = box(mine, "Rail"), box(mine, "Residential")
    theirs.post({rail: "Theirs"})
    mine.post({rail: "Mine", homes: "Other", "submit": seal_now(inventory_of())})
    assert (mine.says_saved, "Theirs" in mine.text, mine.fields[rail]) == (False, True, ["Mine"])
    assert (answers(), Submission.objects.count()) == (["Other", "Theirs"], 0)
    assert mine.post().says_saved
    assert answers() == ["Mine", "Other"]


def test_an_answer_can_be_cleared_only_by_someone_who_saw_it(officer, two_jumps):
    page = answers_page(officer)
    page.post({(rail := box(page, "Rail")): "First\r\nthoughts"})
    officer.post(page.url, {rail: ""})
    assert answers() == ["First\nthoughts"]
    page.post({rail: ""})
    assert answers() == []


def test_an_answer_whose_warning_moved_is_kept_and_asks_to_be_confirmed(officer, two_jumps):
    page = answers_page(officer)
    before = box(page, "Rail")
    load(row(RAIL.source, 7, "GWh"))
    page.post({before: "A new line opened."})
    assert not page.says_saved
    assert page.fields[box(page, "Rail")] == ["A new line opened."]
    assert "Changed since you answered" in answers_page(officer).text
    assert page.post().says_saved
    assert "Changed since you answered" not in page.text


def test_an_answer_whose_warning_has_gone_is_shown_and_in_the_trail(officer, two_jumps):
    page = answers_page(officer)
    rail = box(page, "Rail")
    load(row(RAIL.source, 1, "GWh"))
    assert "keeps your answer: A new line opened." in page.post({rail: "A new line opened."}).text
    assert "A new line opened." in officer.get("/trail/").text


def test_a_refused_page_of_answers_still_notices_the_colleague(officer, colleague, two_jumps):
    mine, theirs = answers_page(officer), answers_page(colleague)
    theirs.post({(rail := box(mine, "Rail")): "Theirs"})
    assert mine.post({rail: "x" * 5001}).fields[rail] == ["x" * 5001]
    assert not mine.post({rail: "Shorter"}).says_saved
    assert answers() == ["Theirs"]


def ranges_page(client):
    return OpenPage(client, inventory_of().url("ranges"), "ranges")


def ranges():
    return {each.source: (each.minus, each.plus) for each in ActivityRange.objects.all()}


def test_ranges_do_not_overwrite_each_other(officer, colleague, two_jumps):
    mine, theirs = ranges_page(officer), ranges_page(colleague)
    theirs.post({"plus:electricity.rail//": "10"})
    mine.post({"plus:electricity.rail//": "20", "plus:electricity.residential//": "3"})
    assert (mine.says_saved, mine.fields["plus:electricity.rail//"]) == (False, ["20"])
    assert "Someone else has saved −10% +10%." in mine.text
    assert ranges() == {RAIL.source: (10, 10), HOMES.source: (3, 3)}
    assert mine.post().says_saved
    assert ranges() == {RAIL.source: (20, 20), HOMES.source: (3, 3)}


def test_the_range_of_an_entry_removed_meanwhile_is_not_called_saved(officer, colleague, two_jumps):
    page = ranges_page(officer)
    remove_entry(
        colleague.user, inventory_of(), RAIL, Entry.objects.get(inventory__year=2023, source=RAIL.source).version
    )
    settle()
    page.post({"plus:electricity.rail//": "20"})
    assert (page.says_saved, page.fields["plus:electricity.rail//"], ranges()) == (False, ["20"], {})


def test_report_text_is_held_back_beside_the_colleagues_and_then_replaces_it(officer, colleague, two_jumps):
    mine, theirs = (
        OpenPage(each, inventory_of().url("passage", "profile"), "passage") for each in (officer, colleague)
    )
    theirs.post({"text": "Their\r\nwords"})
    mine.post({"text": "My words"})
    assert (mine.says_saved, "Their\nwords" in mine.text, mine.fields["text"]) == (False, True, ["My words"])
    mine.post()
    assert Passage.objects.get().text == "My words"


def test_sending_one_line_comment_keeps_the_reviewers_other_texts(officer, reviewer):
    page = OpenPage(reviewer, submitted(officer.user, rail=1).get_absolute_url(), "texts")
    rail, homes = (f"text-{row_id(key)}" for key in (RAIL, HOMES))
    typed = {rail: "Is this MWh?", homes: "Really none?", "comment": "See the lines."}
    page.post(typed, to=entry_url(inventory_of(), RAIL, "entry-comment"))
    assert Comment.objects.get().text == "Is this MWh?"
    assert [page.fields[name] for name in typed] == [[""], ["Really none?"], ["See the lines."]]
    assert "not sent yet" in page.text
    page.post({"decision": "return"})
    assert (Submission.objects.get().comment, page.fields[homes]) == ("See the lines.", [""])
    assert dict(Comment.objects.values_list("source", "text")) == {RAIL.source: typed[rail], HOMES.source: typed[homes]}
    assert "not sent yet" not in page.text


def test_a_reviewer_keeps_her_comment_when_the_year_was_taken_back_meanwhile(officer, reviewer):
    submission = submitted(officer.user, rail=1)
    page = OpenPage(reviewer, submission.get_absolute_url(), "texts")
    workflow.withdraw(officer.user, submission)
    assert "A long review" in page.post({"decision": "return", "comment": "A long review"}).text


def entry_page(client, key=RAIL):
    return OpenPage(client, entry_url(inventory_of(), key), "entry")


def save_over(page):
    return page.post({"force": re.search(r'name="force" value="([^"]+)"', page.text)[1]})


def rail():
    return read_entries(inventory_of())[RAIL]


def test_saving_over_an_entry_replaces_only_what_the_editor_changed(officer, colleague):
    load(row(RAIL.source, 1, "GWh", period="1月"))
    mine, theirs = entry_page(officer), entry_page(colleague)
    theirs.post({"v-amount-2023-02": "2"})
    theirs.post({"note": "Their note"})
    mine.post({"v-amount-2023-03": "3"})
    notice = mine.text.split("Someone changed this entry")[1].split("</div>")[0]
    assert (mine.says_saved, "2 GWh" in notice, "Their note" in notice) == (False, True, True)
    assert save_over(mine).says_saved
    assert ([value.content for _, value in sorted(rail().values.items())], rail().note) == (
        ["1", "2", "3"],
        "Their note",
    )


def test_a_figure_keeps_the_unit_beside_which_it_was_typed(officer, colleague):
    load(row(RAIL.source, 1, "GWh"))
    mine = entry_page(officer)
    entry_page(colleague).post({"v-amount-": "1500", "u-amount": "MWh"})
    save_over(mine.post({"v-amount-": "2"}))
    assert report()["total"] == 2 * 494


def test_saving_over_a_grid_row_replaces_only_what_the_editor_changed(officer, colleague):
    load(row(RAIL.source, 1, "GWh"))
    mine, theirs = (OpenPage(each, inventory_of().url("data", "energy"), "grid") for each in (officer, colleague))
    theirs.post({f"{row_id(RAIL)}-v-amount": "2"})
    assert not mine.post({f"{row_id(RAIL)}-reference": "The bill"}).says_saved
    assert save_over(mine).says_saved
    assert (report()["total"], rail().reference) == (2 * 494, "The bill")


def test_a_form_sent_twice_is_no_conflict(officer):
    load(row(RAIL.source, 1, "GWh"))
    grid = OpenPage(officer, inventory_of().url("data", "energy"), "grid")
    for page, typed in ((entry_page(officer), {"v-amount-": "2"}), (grid, {f"{row_id(RAIL)}-v-amount": "2"})):
        officer.post(page.url, page.fields | typed)
        assert page.post(typed).says_saved


def both_open(first, second, url):
    return OpenPage(first, url, "form"), OpenPage(second, url, "form")


def test_an_older_settings_page_does_not_put_back_what_a_colleague_changed(officer, colleague, two_jumps):
    mine, theirs = both_open(officer, colleague, inventory_of().url("settings"))
    theirs.post({"gwp": "AR4", "threshold": "5", "reason": "Theirs"})
    mine.post({"base_year": "2022", "threshold": "7", "reason": "Mine"})
    assert (mine.says_saved, mine.fields["threshold"], '"said">5.0<' in mine.text) == (False, ["7"], True)
    assert mine.post().says_saved
    year = inventory_of()
    assert (year.gwp, year.county.base_year, year.county.threshold) == ("AR4", 2022, 7)


def test_a_gwp_set_chosen_before_the_year_was_submitted_is_not_called_saved(officer, colleague, two_jumps):
    page = OpenPage(officer, inventory_of().url("settings"), "form")
    submitted(colleague.user)
    page.post({"gwp": "AR4"})
    assert (page.says_saved, "AR4 is not saved" in page.text, inventory_of().gwp) == (False, True, "AR5")


def test_two_people_change_different_fields_of_a_measure(officer, colleague, two_jumps):
    save_items(officer.user, inventory_of(), [measure := Measure(area="Energy", name="Boilers")])
    mine, theirs = both_open(officer, colleague, inventory_of().url("plan-item", "measure", id=measure.pk))
    theirs.post({"agency": "The bureau"})
    assert mine.post({"expected": "120"}).says_saved
    assert list(Measure.objects.values_list("agency", "expected")) == [("The bureau", 120)]


def test_a_reduction_is_not_saved_under_a_year_that_its_editor_never_saw(officer, colleague, two_jumps):
    save_items(officer.user, inventory_of(), [target := Target(year=2030, reduction=40)])
    mine, theirs = both_open(officer, colleague, inventory_of().url("plan-item", "target", id=target.pk))
    theirs.post({"year": "2040"})
    assert (mine.post({"reduction": "45"}).says_saved, '"said">2040<' in mine.text) == (False, True)
    mine.post()
    assert list(Target.objects.values_list("year", "reduction")) == [(2030, 45)]


def test_a_factors_second_reviser_sees_the_first_revision_and_can_still_save(sign_in):
    def save(page, typed):
        confirm = re.search(r'name="confirm" value="(\w+)"', page.post(typed).text)
        return page.post({"confirm": confirm[1]}) if confirm else page

    factor = Factor.objects.get(key="grid", first_year=2023)
    mine, theirs = both_open(sign_in("steward"), sign_in("steward", username="other"), f"/factors/{factor.pk}/revise/")
    save(theirs, {"value": "0.5", "note": "Their note", "reason": "Theirs"})
    save(mine, {"value": "0.6", "reason": "Mine"})
    assert ('"said">0.5<' in mine.text, mine.fields["value"], factor.revisions.count()) == (True, ["0.6"], 2)
    save(mine, {})
    assert factor.revisions.values_list("value", "note", "reason").get(number=3) == ("0.6", "Their note", "Mine")


def test_an_older_account_page_does_not_give_back_a_role_or_the_right_to_sign_in(sign_in, officer):
    first, second = sign_in("administrator"), sign_in("administrator", username="other")
    mine, theirs = both_open(first, second, f"/accounts/{officer.user.pk}/")
    del theirs.fields["is_active"], theirs.fields[f"role-officer-{MIAOLI}"]
    theirs.post()
    assert mine.post({"email": "lin@example.org", f"role-viewer-{MIAOLI}": "on"}).says_saved
    officer.user.refresh_from_db()
    roles = [role.kind for role in officer.user.roles.all()]
    assert (officer.user.is_active, officer.user.email, roles) == (False, "lin@example.org", ["viewer"])
