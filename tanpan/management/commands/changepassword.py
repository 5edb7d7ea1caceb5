"""Django's command, which here is a reset: it also ends the user's API tokens, and is recorded in the trail."""

import getpass
from typing import Any

from django.contrib.auth.management.commands import changepassword

from basics.editing.permissions import OPERATOR
from inventory.models import Operation
from tanpan.accounts.models import User
from tanpan.accounts.services import record, revoke_tokens


class Command(changepassword.Command):
    def handle(self, *args: Any, **options: Any) -> str:
        said = super().handle(*args, **options)
        user = User.objects.get(username=options["username"] or getpass.getuser())
        revoke_tokens(OPERATOR, user)
        record(OPERATOR, Operation.Action.PASSWORD, user)
        return str(said)
