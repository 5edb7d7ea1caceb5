"""Making the first administrator, which only someone with the server's console may do."""

from django.urls import reverse
from django.utils.crypto import salted_hmac

from tanpan.accounts.models import Kind, Role


def needs_setup() -> bool:
    return not Role.objects.filter(kind=Kind.ADMINISTRATOR).exists()


def setup_code() -> str:
    return salted_hmac("tanpan.setup", "first administrator", algorithm="sha256").hexdigest()[:16]


def setup_path() -> str:
    return f"{reverse('setup')}?code={setup_code()}"
