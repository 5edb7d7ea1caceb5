"""Runs a `tanpan` command in this process."""

import io

from django.core.management import call_command


def run(*arguments):
    output = io.StringIO()
    call_command(*map(str, arguments), stdout=output)
    return output.getvalue()
