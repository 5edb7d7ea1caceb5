"""An installation on PostgreSQL and Redis that runs as real processes, and its accounts."""

import os
from contextlib import contextmanager
from urllib.parse import urlsplit
from uuid import uuid4

import redis

from tests.processes import environment, run, running, wait_for
from tests.tanpan.stack import free_port

ACCOUNTS = """
from django.contrib.auth.hashers import make_password
from tanpan.accounts.models import Kind, Role, User
hashed = make_password({password!r})
for name, kind in {kinds!r}.items():
    user = User.objects.create(username=name, password=hashed)
    Role.objects.create(user=user, kind=kind, county_id=None if Kind(kind).national else "10005")
"""


def make_accounts(env, **kinds):
    """With roles in Miaoli, and an administrator. Returns their password."""
    password = uuid4().hex
    run(
        env, "shell", "-c", ACCOUNTS.format(password=password, kinds=kinds | {"admin": "administrator"})
    ).check_returncode()
    return password


def answers(url):
    try:
        return redis.Redis.from_url(url).ping()
    except redis.ConnectionError:
        return False


@contextmanager
def shared_installation(folder):
    """The environment of an installation with a PostgreSQL database and a Redis of its own."""
    import psycopg  # which the default tests do without, like the embedded mode

    server, name, port = os.environ["TANPAN_TEST_DATABASE_URL"], f"tanpan_{uuid4().hex}", free_port()
    env = environment(
        folder / "home",
        DATABASE_URL=urlsplit(server)._replace(path=f"/{name}").geturl(),
        REDIS_URL=f"redis://127.0.0.1:{port}/0",
    )
    broker = ("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", folder)
    with psycopg.connect(server, autocommit=True) as connection, running(env, folder / "redis.log", *broker):
        connection.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        try:
            wait_for(lambda: answers(env["REDIS_URL"]))
            yield env
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
