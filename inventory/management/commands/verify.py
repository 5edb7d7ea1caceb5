from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import gettext as _

from factors.counties import CountyNames
from factors.text import Refusal
from factors.years import parse_year
from inventory.models import Submission
from inventory.review import guards
from inventory.review.freezing import faults_of


class Command(BaseCommand):
    help = "Check each submission's hash and files, and recalculate it from its frozen inputs."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--county")
        parser.add_argument("--year")

    def handle(self, *args: Any, county: str | None, year: str | None, **options: Any) -> None:
        submissions = Submission.objects.select_related("inventory__county").order_by(
            "inventory__county", "inventory__year", "number"
        )
        try:
            submissions = submissions.filter(inventory__county=CountyNames().find(county)) if county else submissions
            submissions = submissions.filter(inventory__year=parse_year(str(year))) if year else submissions
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None
        failed = bool(missing := guards.missing())
        for guard in missing:
            self.stderr.write(_("The database lacks its guard %(name)s.") % {"name": guard.name})
        for submission in submissions.iterator(10):
            faults = list(faults_of(submission))
            about = f"{submission.inventory} {submission} {submission.get_state_display()} {submission.sha256}"
            self.stdout.write(f"{about} {_('FAILED') if faults else _('verified')}")
            for fault in faults:
                self.stderr.write(f"{submission.inventory} {submission}: {fault}")
            failed |= bool(faults)
        if failed:
            raise CommandError(_("Verification failed."))
        self.stdout.write(_("Submissions verified: %(count)s") % {"count": submissions.count()})
