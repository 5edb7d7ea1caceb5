from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from basics.editing.permissions import Operator
from basics.quantities.numbers import TOTAL_PLACES, fixed
from basics.quantities.text import Refusal, Text
from basics.quantities.units import parse_unit
from basics.quantities.years import parse_year
from basics.sheets.cells import FileRefusal
from basics.sheets.reading import check_size, files_in
from factors.county_names import CountyNames
from inventory.models import Inventory
from inventory.records.recomputation import recompute_now
from inventory.uploads.layouts.farming import crop_in
from inventory.uploads.planning.plan import Plan
from inventory.uploads.planning.preview import counts_of, factor_label
from inventory.uploads.reading.archive_units import unit_warnings
from inventory.uploads.reading.rows import Wanted
from inventory.uploads.services import loading


class Command(BaseCommand):
    help = "Load files of activity data, and calculate their inventories."
    into_library = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--allocate", action="store_true", help="add entries that share out the oil balance")
        self.add_file_arguments(parser)

    def add_file_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--county", help="select this county from the file, or supply it")
        parser.add_argument("--year", help="select this year from the file, or supply it")
        parser.add_argument(
            "--month", type=int, choices=range(1, 13), metavar="M", help="for a file that does not say it"
        )
        parser.add_argument("--crop", "--item", type=_crop, help="first_crop or second_crop, for a table of rice areas")
        parser.add_argument("--fuel", help="for one sheet of the oil balance, saved as text")
        parser.add_argument(
            "--unit", help="for a file that does not say it clearly, such as toe for the energy balance"
        )
        parser.add_argument("--mapping", help="the number or the name of the saved mapping to read the file by")
        parser.add_argument("--dry-run", action="store_true", help="show what would change, and store nothing")

    def wanted(self, options: dict[str, Any]) -> Wanted:
        try:
            return Wanted(
                CountyNames().find(options["county"]) if options["county"] else None,
                parse_year(str(options["year"])) if options["year"] else None,
                allocate=options.get("allocate", False),
                library=self.into_library,
            )
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None

    def handle(self, *args: Any, files: list[Path], dry_run: bool, **options: Any) -> None:
        wanted = self.wanted(options)
        answers = {name: str(options[name]) for name in ("month", "crop", "fuel", "unit", "mapping") if options[name]}
        refused = [each for path in files for each in self._load_all(Path(path), wanted, answers, dry_run)]
        if refused:
            raise CommandError(_("Nothing was stored from: %(files)s") % {"files": ", ".join(map(str, refused))})

    def _load_all(self, path: Path, wanted: Wanted, answers: dict[str, str], dry_run: bool) -> list[Path]:
        """Loads the file, or each file in a .zip. Returns those that were refused."""
        try:
            unpacked = files_in(path.name, _read(path))
        except Refusal as refusal:
            self._refuse(path, refusal)
            return [path]
        if unpacked.passed_over:
            self.stdout.write(str(unpacked.notice))
        for warning in unit_warnings(unpacked):
            self.stderr.write(f"{path}: {_('Warning')}: {warning}")
        named = ((path.with_name(name), content) for name, content in unpacked.files)
        return [each for each, content in named if not self.load_file(each, content, wanted, answers, dry_run)]

    def _refuse(self, path: Path, refusal: Refusal) -> None:
        for line in str(refusal).splitlines():
            self.stderr.write(f"{path}: {line}")
        if isinstance(refusal, FileRefusal) and refusal.more:
            self.stderr.write(_("More errors not shown: %(count)s") % {"count": refusal.more})

    def load_file(self, path: Path, content: bytes, wanted: Wanted, answers: dict[str, str], dry_run: bool) -> bool:
        try:
            operator = Operator.running("statistics" if self.into_library else "load")
            plan = (loading.plan_file if dry_run else loading.load)(operator, path.name, content, wanted, answers)
        except Refusal as refusal:
            self._refuse(path, refusal)
            return False
        if not dry_run:
            recompute_now(Inventory.objects.all())
        self._summarise(path, plan, dry_run)
        return True

    def _summarise(self, path: Path, plan: Plan, dry_run: bool) -> None:
        heading = _("Dry run, nothing stored: %(file)s") if dry_run else _("Loaded: %(file)s")
        self.stdout.write(f"{heading % {'file': path}} ({plan.readings[0].layout})")
        for planned in plan.years:
            after = planned.figures_after()
            total = "—" if after.total is None else fixed(after.total, TOTAL_PLACES)
            counts = {kind: planned.counts[kind] for kind in ("new", "changed", "unchanged")}
            line = _("%(new)s new, %(changed)s changed, %(unchanged)s unchanged; total %(total)s t CO2e")
            state = "" if after.complete else f" ({_('Incomplete')})"
            if after.total is not None and planned.is_partial(after):
                state += f" ({_('Partial sum')})"
            self.stdout.write(f"  {planned.label}: {line % (counts | {'total': total})}{state}")
        for each in plan.factors:
            self.stdout.write(
                f"  {factor_label(each)}: {each.draft.statement.value} {parse_unit(each.draft.statement.unit).label}"
            )
        line = _("%(new)s new, %(changed)s changed, %(unchanged)s unchanged")
        for count in counts_of(plan.library):
            self.stdout.write(f"  {count.label} {count.years}: {line % count._asdict()}")
        for sheet in plan.sheets:
            self.stdout.write(f"  {sheet.label}: {line % sheet.counts}")
            for record, column, old, new in ([Text(*pair) for pair in each] for each in sheet.details):
                self.stdout.write(f"    {record}, {column}: {old or '—'} → {new or '—'}")
        for warning in plan.warnings:
            self.stderr.write(f"{path}: {_('Warning')}: {warning}")
        for notice in plan.notices:
            self.stdout.write(f"  {notice}")


def _crop(text: str) -> str:
    if crop := crop_in(f"{text}期" if len(text) == 1 else text):
        return crop
    raise ArgumentTypeError("give first_crop or second_crop")


def _read(path: Path) -> bytes:
    try:
        if path.is_file():
            check_size(path.stat().st_size)
        return path.read_bytes()
    except OSError as error:
        raise Refusal(
            Text("無法讀取檔案（{cause}）。", "The file cannot be read ({cause})."), cause=error.strerror
        ) from None
