from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from basics.quantities.text import Refusal
from basics.quantities.years import parse_year
from factors.county_names import CountyNames
from inventory.models import PlanFile, Submission
from inventory.records import triggers
from inventory.review.integrity import damage_of, damaged_documents, departures_of

ANOTHER_FIGURE = 3
"""The exit status when all is intact, but today's formulas give another figure. Damage gives 1."""


class Command(BaseCommand):
    help = "Check that each submission is intact, and whether today's formulas give the same figures."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--county")
        parser.add_argument("--year")

    def handle(self, *args: Any, county: str | None, year: str | None, **options: Any) -> None:
        submissions = Submission.objects.select_related("inventory__county").order_by(
            "inventory__county", "inventory__year", "number"
        )
        documents = PlanFile.objects.all()
        try:
            if county:
                found = CountyNames().find(county)
                submissions = submissions.filter(inventory__county=found)
                documents = documents.filter(document__county=found)
            if year:
                submissions = submissions.filter(inventory__year=parse_year(str(year)))
                documents = documents.filter(document__year=parse_year(str(year)))
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None
        failed = bool(missing := triggers.missing())
        for guard in missing:
            self.stderr.write(_("The database lacks its guard %(name)s.") % {"name": guard.name})
        for fault in damaged_documents(documents):
            self.stderr.write(str(fault))
            failed = True
        departed = False
        for submission in submissions.iterator(10):
            damage, departures = list(damage_of(submission)), list(departures_of(submission))
            if damage:
                verdict = _("FAILED")
            elif departures:
                verdict = _("intact, but today's formulas give another figure")
            else:
                verdict = _("intact, verified")
            about = f"{submission.inventory} {submission} {submission.get_state_display()} {submission.sha256}"
            self.stdout.write(f"{about} {verdict}")
            for fault in (*damage, *departures):
                self.stderr.write(f"{submission.inventory} {submission}: {fault}")
            failed, departed = failed or bool(damage), departed or bool(departures)
        if failed:
            raise CommandError(_("Verification failed."))
        if departed:
            message = _("Every submission is intact and shows its own figures. For some, today's formulas give others.")
            raise CommandError(message, returncode=ANOTHER_FIGURE)
        self.stdout.write(_("Submissions verified: %(count)s") % {"count": submissions.count()})
