"""Two officers and a reviewer work on one year in any order, from pages that they opened at any earlier time.

Approved figures never move. A value that was called saved is current, or the trail shows the change that replaced it.
"""

import json
import re
from contextlib import suppress
from decimal import Decimal
from itertools import count

import pytest
from django.core.cache import cache
from django.db import transaction
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from basics.quantities.text import Refusal
from inventory.compilation import compilation_of
from inventory.compilation.addresses import entry_url
from inventory.compilation.narrative.passages import written_for
from inventory.core.engine.entries import EntryKey
from inventory.entering.forms.grid import row_id
from inventory.entering.services.entries import restore, split_entry
from inventory.models import Change, Submission, Upload
from inventory.records.entries import read_entries
from inventory.review.services import submitting, workflow
from inventory.review.services.answers import answer_warnings
from inventory.review.services.submitting import seal_now
from inventory.uploads.services.undo import undo_upload
from reports.writers.json_report import report_of
from tests.forms import OpenPage
from tests.inventory.review.support import approved, whole_year
from tests.support import MIAOLI, inventory_of, load, row, set_factor, settle
from tests.sweeps import examples

RAIL, PLANT = EntryKey("electricity.rail"), EntryKey("fuel.industry", "", "Plant")
SPLIT_SOURCES = (PLANT.source, "process.production", "process.fugitive")

# For each thing that can be typed: its page, its form, and the start of its field's name.
FIELDS = {
    "figure in the grid": (lambda year: year.url("data", "energy"), "grid", f"{row_id(RAIL)}-v-amount"),
    "figure": (lambda year: entry_url(year, RAIL), "entry", "v-amount-"),
    "note": (lambda year: entry_url(year, RAIL), "entry", "note"),
    "range": (lambda year: year.url("ranges"), "ranges", "plus:electricity.rail"),
    "text": (lambda year: year.url("passage", "profile"), "passage", "text"),
    "answer": (lambda year: year.url("review"), "answers", "answer-"),
}
officers = st.sampled_from([0, 1])


def stored():
    """What is current of each thing that can be typed."""
    year = inventory_of()
    rail = read_entries(year)[RAIL]
    text = written_for(year).get("zh-hant", {}).get("profile")
    return {
        "figure": rail.values["amount", ""].content,
        "note": rail.note,
        "range": " ".join(f"{each.plus:g}" for each in year.ranges.all()),
        "text": text.text if text else "",
        "answer": " ".join(year.answers.values_list("text", flat=True)),
    }


def plant_tonnes():
    entries = read_entries(inventory_of(), SPLIT_SOURCES, name=PLANT.name).values()
    return sum(value.number for entry in entries for value in entry.values.values())


def figures_of(submission):
    report = report_of(compilation_of(inventory_of(), submission=submission))
    return submission.sha256, report


def is_editable(_machine):
    return inventory_of().editable


def has_status(status):
    return lambda _machine: inventory_of().status == status


class County(RuleBasedStateMachine):
    def __init__(self, officers, reviewer, pages):
        super().__init__()
        self.officers, self.reviewer, self.happened = officers, reviewer, []
        self.savepoint = transaction.savepoint()
        cache.clear()
        self.pages = {which: dict(fields) for which, fields in pages.items()}
        self.numbers = (f"{number}.25" for number in count(101))
        self.acknowledged = []
        self.approved = {each.pk: figures_of(each) for each in Submission.objects.filter(inventory__year=2023)}

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    @rule(officer=officers, field=st.sampled_from(list(FIELDS)), insist=st.booleans())
    def edit(self, officer, field, insist):
        """Types into the page as the officer last saw it. With `insist`, she then saves over a colleague."""
        address, form, start = FIELDS[field]
        client, url, fields = self.officers[officer], address(inventory_of()), self.pages[officer, form]
        name, thing = next(name for name in fields if name.startswith(start)), field.split()[0]
        before, typed = stored(), next(self.numbers)
        page = OpenPage(client, url, form, fields).post({name: typed})
        if not page.says_saved:
            assert typed in page.text, "what was not saved is still shown"
            self.happened.append("refused" if not inventory_of().editable else "held")
            if insist and inventory_of().editable:
                force = re.search(r'name="force" value="([^"]+)"', page.text)
                page.post({"force": force[1]} if force else {})
        elif thing != "answer" and before[thing]:
            assert before[thing] == fields[name][0], "only a value that she had before her is replaced unasked"
        after = stored()
        assert after | {thing: ""} == before | {thing: ""}, "nothing else changes"
        if page.says_saved:
            assert typed in after[thing].split()
            self.acknowledged.append(typed)
            self.happened.append("saved")
        if inventory_of().editable:
            settle()
            self.pages[officer, form] = OpenPage(client, url, form).fields

    @rule(officer=officers)
    def upload(self, officer):
        figure = next(self.numbers)
        with suppress(Refusal):
            load(row(RAIL.source, figure, "GWh"), actor=self.officers[officer].user)
            self.acknowledged.append(figure)
            self.happened.append("uploaded")

    @precondition(lambda machine: machine.uploads().exists())
    @rule(officer=officers, which=st.integers(0, 2))
    def undo(self, officer, which):
        uploads, before = list(self.uploads()), stored()
        typed_since = not read_entries(inventory_of())[RAIL].values["amount", ""].origin.file_id
        with suppress(Refusal):
            undo_upload(self.officers[officer].user, uploads[which % len(uploads)])
            self.happened.append("undone")
        assert stored() == before | ({} if typed_since else {"figure": stored()["figure"]})

    def uploads(self):
        return Upload.objects.filter(state=Upload.State.LOADED).exclude(author=None).order_by("-pk")

    @precondition(is_editable)
    @rule(officer=officers, into=st.sampled_from(SPLIT_SOURCES[1:]))
    def split(self, officer, into):
        version = read_entries(inventory_of()).versions[PLANT]
        with suppress(Refusal):
            split_entry(self.officers[officer].user, inventory_of(), PLANT, version, into, Decimal(40))
            self.happened.append("split")

    @precondition(lambda machine: machine.changes().exists())
    @rule(officer=officers, which=st.integers(0, 4))
    def restore(self, officer, which):
        changes, seen = list(self.changes()), Change.objects.latest("pk").pk
        with suppress(Refusal):
            restore(self.officers[officer].user, inventory_of(), changes[which % len(changes)], seen)
            self.happened.append("restored")

    def changes(self):
        """The officers' own, without the loading of the year."""
        return Change.objects.filter(kind="entry").exclude(operation__actor=None).order_by("-pk")

    @precondition(is_editable)
    @rule(officer=officers, approve=st.booleans())
    def submit(self, officer, approve):
        settle()
        user, year = self.officers[officer].user, inventory_of()
        unanswered = {(each.topic, each.wording): "Right." for each in compilation_of(year).findings if each.blocks}
        answer_warnings(user, year, unanswered)
        submitting.submit(user, year, seal_now(year))
        if approve:
            self.decide(approve=True)

    @precondition(has_status("submitted"))
    @rule(approve=st.booleans())
    def decide(self, approve):
        submission = inventory_of().submission
        if not approve:
            workflow.send_back(self.reviewer, submission, "Check it again.")
            return
        workflow.approve(self.reviewer, submission)
        submission.refresh_from_db()
        self.approved[submission.pk] = figures_of(submission)
        assert compilation_of(inventory_of()).figures.total == pytest.approx(
            float(stored()["figure"]) * self.grid_factor() * 1000 + 1000
        )
        self.happened.append("approved")

    def grid_factor(self):
        return 0.6 if Change.objects.filter(kind="factor", county=MIAOLI).exists() else 0.494

    @precondition(has_status("approved"))
    @rule(officer=officers, new_factor=st.booleans())
    def correct(self, officer, new_factor):
        user = self.officers[officer].user
        workflow.start_correction(user, inventory_of(), "A better figure")
        if new_factor:
            set_factor("grid", 0.6, "kg/kWh", actor=user, county=MIAOLI, first_year=2023, last_year=2023)
        self.happened.append("corrected")

    @invariant()
    def approved_figures_never_move(self):
        settle()
        for submission in Submission.objects.filter(pk__in=self.approved):
            assert figures_of(submission) == self.approved[submission.pk]

    @invariant()
    def each_acknowledged_value_is_current_or_in_the_trail(self):
        known = json.dumps([stored(), list(Change.objects.filter(year=2023).values_list("before", flat=True))])
        assert [value for value in self.acknowledged if value not in known] == []

    @invariant()
    def the_facility_keeps_its_tonnes(self):
        assert plant_tonnes() == 1000


@pytest.fixture
def new_county(officer, sign_in, reviewer):
    """Makes machines that start from an approved year under correction, with every page open before both officers."""
    load(*whole_year(1, year=2022))
    approved(officer.user, reviewer.user, year=2022)
    rows = [each for each in whole_year(5) if each["source"] != PLANT.source]
    # A key for all of a source would contradict the part of the plant that is moved there.
    rows = [each | {"name": "Another"} if each["source"] in SPLIT_SOURCES else each for each in rows]
    load(*rows, row(PLANT.source, 1000, "tCO2e", field="co2e", name=PLANT.name))
    approved(officer.user, reviewer.user)
    workflow.start_correction(officer.user, inventory_of(), "Better figures")
    both = [officer, sign_in("officer", MIAOLI)]
    pages = {
        (number, form): OpenPage(client, address(inventory_of()), form).fields
        for number, client in enumerate(both)
        for address, form, _ in FIELDS.values()
    }
    return lambda: County(both, reviewer.user, pages)


def test_nothing_approved_moves_and_nothing_acknowledged_is_lost(new_county):
    # Shrinking a failure would take minutes, and the steps are few enough to read.
    quick = settings(max_examples=examples(8), stateful_step_count=15, phases=[Phase.generate])
    run_state_machine_as_test(new_county, settings=quick)


def test_every_step_of_the_machine_can_take_effect(new_county):
    """Else the refusals that the steps allow for could leave the property with nothing to hold."""
    county = new_county()
    county.edit(0, "text", insist=False)
    county.edit(1, "text", insist=True)
    county.upload(0)
    county.undo(1, which=0)
    county.split(0, "process.production")
    county.restore(1, which=0)
    county.submit(0, approve=True)
    county.edit(0, "note", insist=False)
    county.correct(1, new_factor=True)
    county.approved_figures_never_move()
    county.each_acknowledged_value_is_current_or_in_the_trail()
    county.the_facility_keeps_its_tonnes()
    assert " ".join(county.happened) == "saved held saved uploaded undone split restored approved refused corrected"
