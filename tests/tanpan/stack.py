"""The services of docker-compose.yml as plain processes, with a PostgreSQL and a Redis of their own."""

import json
import os
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import urllib.request
from contextlib import contextmanager, suppress
from pathlib import Path

import yaml

from tests.processes import environment, wait_for

COMPOSE = Path(__file__).resolve().parents[2] / "docker-compose.yml"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Stack:
    def __init__(self, folder, database_url=None, **settings):
        """Without `database_url` it makes a PostgreSQL cluster, which a test may then restart."""
        self.folder, self.processes, self.cluster = folder, {}, None
        self.ports = {name: free_port() for name in ("web", "broker", "database")}
        self.url = f"http://127.0.0.1:{self.ports['web']}"
        self.services = yaml.safe_load(COMPOSE.read_text(encoding="utf-8"))["services"]
        self.env = environment(
            folder / "home",
            DATABASE_URL=database_url or f"postgres://tanpan@127.0.0.1:{self.ports['database']}/postgres",
            REDIS_URL=f"redis://127.0.0.1:{self.ports['broker']}/0",
            **settings,
        )
        if not database_url:
            self.cluster = Path(tempfile.mkdtemp(prefix="tanpan-cluster-"))
            if os.geteuid() == 0:
                shutil.chown(self.cluster, "postgres")
            self._postgres("initdb", "-U", "tanpan", "-A", "trust", "-E", "UTF8", "--no-sync")

    def _postgres(self, program, *arguments):
        path = shutil.which(program) or max(Path("/usr/lib/postgresql").glob(f"*/bin/{program}"))
        user = "postgres" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        command = [path, "-D", self.cluster, *arguments]
        subprocess.run(command, user=user, cwd=self.cluster, check=True, stdout=subprocess.DEVNULL)

    def start(self, name):
        if name == "database":
            options = f"-p {self.ports[name]} -h 127.0.0.1 -k {self.cluster}"
            self._postgres("pg_ctl", "start", "-w", "-o", options, "-l", self.cluster / "log")
            return
        command = shlex.split(self.services[name]["command"].replace("0.0.0.0:8000", self.url.removeprefix("http://")))
        own = ["--bind", "127.0.0.1", "--port", str(self.ports["broker"])]
        command = [*command, *own] if name == "broker" else [sys.executable, "-m", *command]
        with (self.folder / f"{name}.log").open("ab") as log:
            self.processes[name] = subprocess.Popen(
                command, env=self.env, cwd=self.folder, stdout=log, stderr=log, start_new_session=True
            )

    def kill(self, name):
        """With no chance to finish anything."""
        if name == "database":
            self._postgres("pg_ctl", "stop", "-m", "immediate")
        elif process := self.processes.pop(name, None):
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def log(self, name):
        return (self.folder / f"{name}.log").read_text(encoding="utf-8")

    def health(self):
        try:
            with urllib.request.urlopen(f"{self.url}/health/", timeout=20) as response:
                return json.load(response)
        except urllib.error.HTTPError as response:
            return json.load(response)
        except OSError:
            return {"status": "silent"}

    def wait_until_well(self):
        wait_for(lambda: self.health()["status"] == "ok")

    def ask(self, query):
        import psycopg  # which the default tests do without, like the embedded mode

        with psycopg.connect(self.env["DATABASE_URL"], autocommit=True) as connection:
            cursor = connection.execute(query)
            return cursor.fetchone()[0] if cursor.description else None

    @contextmanager
    def up(self):
        try:
            for name in ("database",) * bool(self.cluster) + ("broker", "migrate"):
                self.start(name)
            assert self.processes.pop("migrate").wait() == 0, self.log("migrate")
            for name in ("web", "worker", "beat"):
                self.start(name)
            self.wait_until_well()
            yield self
        finally:
            for name in list(self.processes):
                self.kill(name)
            if self.cluster:
                with suppress(subprocess.CalledProcessError):
                    self.kill("database")
                shutil.rmtree(self.cluster)
