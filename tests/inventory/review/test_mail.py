"""Notices by e-mail, against a mail server that answers as each test tells it."""

import socketserver
import threading
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.utils import timezone

from inventory.models import Notice
from inventory.review.services.notices import mail_notices
from tests.support import MIAOLI, make_user

pytestmark = pytest.mark.django_db
HANG_UP = 0


class _Conversation(socketserver.StreamRequestHandler):
    def reply(self, step, usual):
        code = self.server.replies.get((self.server.conversations, step), usual)
        if code == HANG_UP:
            raise ConnectionAbortedError
        self.wfile.write(b"%d Said the test\r\n" % code)
        return code == usual

    def converse(self):
        self.reply("greeting", 220)
        for line in self.rfile:
            command = line[:4].decode().upper()
            if command == "RCPT":
                name = line.decode().partition("<")[2].partition("@")[0]
            if command != "DATA":
                self.reply(command, 250)
            elif self.reply(command, 354):
                while self.rfile.readline() not in (b".\r\n", b""):
                    pass
                if (self.server.conversations, "message") not in self.server.replies:
                    self.server.delivered.append(name)
                self.reply("message", 250)

    def handle(self):
        self.server.conversations += 1
        try:
            self.converse()
        except ConnectionError:
            return


@pytest.fixture
def server(settings):
    """`replies` replaces the reply at a step of the first, second, … conversation. Notices wait for a, b and c."""
    for name in "abc":
        user = make_user(name, "reviewer", MIAOLI)
        user.email = f"{name}@example.invalid"
        user.save()
        Notice.objects.create(user=user, subject=["通知", "A notice"], url="/", to_mail=True)
    with socketserver.TCPServer(("127.0.0.1", 0), _Conversation) as listening:
        listening.replies, listening.delivered, listening.conversations = {}, [], 0
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT = listening.server_address
        threading.Thread(target=listening.serve_forever, args=(0.01,), daemon=True).start()
        yield listening
        listening.shutdown()


def sweep(server):
    mail_notices()
    delivered, server.delivered = "".join(server.delivered), []
    return delivered


@pytest.mark.parametrize(
    ("step", "code", "first", "second"),
    [
        *((step, code, "bc", "") for step in ("MAIL", "RCPT", "DATA", "message") for code in (550, 552)),
        *((step, code, "bc", "a") for step in ("MAIL", "RCPT", "DATA", "message") for code in (451, 452)),
        ("RCPT", 421, "", "abc"),
        ("message", HANG_UP, "", "abc"),
        ("greeting", 554, "", "abc"),
        ("MAIL", 530, "", "abc"),
        ("QUIT", HANG_UP, "abc", ""),
    ],
)
def test_a_permanent_reply_drops_one_mail_and_a_temporary_one_delays_it(server, step, code, first, second):
    server.replies[1, step] = code
    assert [sweep(server) for _ in range(3)] == [first, second, ""]
    assert Notice.objects.count() == 3


def test_a_mail_that_keeps_being_put_off_rests_and_is_given_up_after_five_days(server):
    server.replies = {(1, "message"): HANG_UP, (4, "RCPT"): 451}
    Notice.objects.update(created=timezone.now() - timedelta(hours=1))
    assert [sweep(server) for _ in range(3)] == ["", "bc", ""]
    assert Notice.objects.get(to_mail=True).user.username == "a"
    cache.clear()  # as half an hour does
    Notice.objects.update(created=timezone.now() - timedelta(days=6))
    assert (sweep(server), server.conversations) == ("", 4)
    assert not Notice.objects.filter(to_mail=True).exists()
