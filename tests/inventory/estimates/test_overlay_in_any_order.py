"""Estimates, typed figures, uploads, renames, splits and undos, in any order.

The total is always that of a new year which is given only what still stands.
"""

from collections import defaultdict
from decimal import Decimal
from itertools import count

import pytest
from django.db import transaction
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule, run_state_machine_as_test

from basics.editing.permissions import OPERATOR
from factors.models import County
from inventory.core.engine.edits import Edit, apply_edit
from inventory.core.engine.entries import OVERLAY_SLOT, EntryKey, ValueData
from inventory.entering.services.entries import remove_entry, save_entries, split_entry
from inventory.entering.services.years import start_year
from inventory.estimates import services as estimates
from inventory.models import Upload
from inventory.records.estimates import entries_of
from inventory.records.recomputation import figures_of
from inventory.uploads.services.undo import undo_upload
from tests.inventory.estimates.support import CHANG_CHUN, LARGE, SITES, TUNG_HO, entries, fill, load_register, version
from tests.support import MIAOLI, inventory_of, load, report, row
from tests.sweeps import examples

FACILITIES = EntryKey("fuel.industry")
# Each thing that can be given a figure, with its field, its method and its unit.
THINGS = {
    EntryKey("electricity.industry"): ("amount", "factor", "MWh"),
    EntryKey("electricity.industry", "", "Fab"): ("amount", "factor", "MWh"),
    EntryKey("fuel.industry", "", "Kiln"): ("co2e", "reported", "tCO2e"),
    EntryKey("fuel.industry", "", CHANG_CHUN): ("co2e", "reported", "tCO2e"),
    EntryKey("fuel.industry", "bituminous_coal", TUNG_HO): ("amount", "factor", "t"),
    EntryKey("fuel.industry", "diesel"): ("amount", "factor", "kL"),
    EntryKey("fuel.industry", "bituminous_coal"): ("amount", "factor", "t"),
    EntryKey("fuel.road", "diesel", "Depot"): ("amount", "factor", "kL"),
    EntryKey("rice", "first_crop"): ("amount", "factor", "m2"),
    EntryKey("published", "transport"): ("co2e", "reported", "tCO2e"),
}
REPORTED = THINGS[EntryKey("fuel.industry", "", "Kiln")]
STAYING = {FACILITIES._replace(name=name) for name in ("Stays", *SITES) if name != CHANG_CHUN}
things, figures, choices = st.sampled_from(list(THINGS)), st.sampled_from([100_000, 700_000]), st.integers(0, 20)


class Year(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.savepoint = transaction.savepoint()
        start_year(OPERATOR, County.objects.get(pk=MIAOLI), 2023)
        self.said = defaultdict(list)
        """For each entry, who gave it which figure, in order: an upload, or None for the officer."""
        self.kinds, self.numbers = dict(THINGS), count(1)
        self.renamed, self.were_split = {}, set()
        self.uploads, self.registers = [], set()
        self.sites = {key: SITES[key.name][0] for key in THINGS if key.name in SITES}
        """The control number of each entry that is of a large site, whatever it is called by now."""
        self.filled = self.register_edited = self.site_renamed = False

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    def standing(self):
        last = {
            key: next((figure for by, figure in reversed(said) if by is None or by in self.uploads), None)
            for key, said in self.said.items()
        }
        return {key: figure for key, figure in last.items() if figure is not None}

    def now(self, key):
        """The key that the thing has today."""
        return self.now(self.renamed[key]) if key in self.renamed else key

    def edit(self, key, figure):
        field, method, unit = self.kinds[key]
        return Edit(key, {(field, ""): ValueData(str(figure), unit, reference=self.reference(key))}, method)

    def reference(self, key):
        """A renamed site's reference has its control number, and a form that is saved again keeps it."""
        return f"管制編號 {self.sites[key]}" if key in self.sites and key.name not in SITES else ""

    def loaded(self, given):
        self.uploads.append(upload := Upload.objects.latest("pk"))
        for key, figure in given.items():
            self.said[key].append((upload, figure))
        return upload

    def named(self, choice, source=""):
        # The register's other plants are left as they were loaded.
        keys = sorted(key for key in self.standing() if key.name and key not in STAYING and source in ("", key.source))
        key = keys[choice % len(keys)] if keys else None
        self.register_edited |= bool(key and key.name.startswith(("Listed", CHANG_CHUN)))
        return key

    @rule()
    def fill_or_undo_the_fill(self):
        if self.filled and self.site_renamed:
            return  # undoing a fill leaves the estimate under an entry that has been renamed since
        if self.filled:
            estimates.undo_fill(OPERATOR, inventory_of(), estimates.undoable(inventory_of()).get().pk)
        else:
            fill()
        self.filled = not self.filled

    @rule(key=things, figure=figures)
    def type_in(self, key, figure):
        key = self.now(key)
        figure += next(self.numbers)  # typing the figure that is there already would be no step
        save_entries(OPERATOR, inventory_of(), [self.edit(key, figure)])
        self.said[key].append((None, figure))

    @rule(key=things)
    def remove(self, key):
        if (key := self.now(key)) in self.standing():
            remove_entry(OPERATOR, inventory_of(), key, version(key))
            self.said[key].append((None, None))

    @rule(given=st.dictionaries(things, figures, min_size=1, max_size=4))
    def upload(self, given):
        given = {self.now(key): figure for key, figure in given.items()}
        if self.were_split.intersection(given):
            return  # a sheet with one part of a split plant is refused
        rows = [
            row(key.source, figure, self.kinds[key][2], item=key.item, name=key.name, field=self.kinds[key][0])
            | {"reference": self.reference(key)}
            for key, figure in given.items()
        ]
        load(*rows)
        self.loaded(given)

    @precondition(lambda self: not self.register_edited)
    @rule(plants=st.dictionaries(st.sampled_from(["ListedA", "ListedB"]), figures), stays=figures, whole=st.booleans())
    def upload_register(self, plants, stays, whole):
        load_register(plants := plants | (LARGE if whole else {CHANG_CHUN: stays}) | {"Stays": stays})
        given = {FACILITIES._replace(name=name): figure for name, figure in plants.items()}
        self.kinds |= dict.fromkeys(given, REPORTED)
        upload = self.loaded(given)
        self.registers |= {upload} if whole else set()

    @precondition(lambda self: self.uploads)
    @rule(choice=choices)
    def undo(self, choice):
        undo_upload(OPERATOR, self.uploads.pop(choice % len(self.uploads)))

    @rule(choice=choices)
    def rename(self, choice):
        if key := self.named(choice):
            new, figure = key._replace(name=f"Renamed {next(self.numbers)}"), self.standing()[key]
            remove_entry(OPERATOR, inventory_of(), key, version(key), new.name)
            self.kinds[new], self.renamed[key] = self.kinds[key], new
            self.sites |= {new: self.sites[key]} if key in self.sites else {}
            self.site_renamed |= key in self.sites and key[:2] == FACILITIES[:2]
            self.were_split |= {new} if key in self.were_split else set()
            self.said[key].append((None, None))
            self.said[new].append((None, figure))

    @rule(choice=choices)
    def split(self, choice):
        key = self.named(choice, FACILITIES.source)
        if key and not key.item and key not in self.were_split:
            process = key._replace(source="process.production")
            self.were_split.add(key)
            figure = Decimal(self.standing()[key])
            split_entry(OPERATOR, inventory_of(), key, version(key), process.source, Decimal(25))
            self.kinds[process] = REPORTED
            self.sites |= {process: self.sites[key]} if key in self.sites else {}
            self.said[key].append((None, figure * 3 / 4))
            self.said[process].append((None, figure / 4))

    @invariant()
    def the_total_is_that_of_a_new_year_with_what_stands(self):
        new = dict(entries_of(MIAOLI, 2023).entries) if self.filled else {}
        edits = [self.edit(key, figure) for key, figure in self.standing().items()]
        if self.filled and self.registers.intersection(self.uploads):
            edits.append(Edit(FACILITIES, {OVERLAY_SLOT: ValueData("all")}))
        new |= {edit.key: apply_edit(new.get(edit.key), edit) for edit in edits}
        assert report()["total"] == pytest.approx(figures_of(MIAOLI, 2023, "AR5", new).total)
        # A renamed site takes its estimate along, where the new year has that under the register's name.
        moved = {key for key in self.sites if key[:2] == FACILITIES[:2]} if self.site_renamed else set()
        assert entries().keys() - moved == new.keys() - moved


@pytest.mark.django_db
def test_the_total_follows_what_stands_and_not_the_order_of_steps():
    steps = settings(max_examples=examples(24), stateful_step_count=20, phases=[Phase.generate])
    run_state_machine_as_test(Year, settings=steps)
