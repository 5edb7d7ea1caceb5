"""22 counties × 20 years × 150 entries, with all past years approved, on PostgreSQL, Redis, gunicorn and two Celery workers."""

import itertools
import multiprocessing
import os
import random
import re
import secrets
import shutil
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import connection
from django.db.models import F
from django.test import Client

from benchmarks.approving import fill_county
from benchmarks.editing import outdate
from benchmarks.measuring import COMMON_PAGES, SAVES, at_least, at_most, timed
from factors.models import County
from inventory.models import Inventory
from inventory.records.recomputation import recompute, stale
from reports.building import for_files
from reports.formats import file_content
from reports.views import analysis, results, waste
from tanpan.accounts.models import User
from tests.processes import run as command
from tests.processes import running, wait_for
from tests.support import MIAOLI, form_fields, inventory_of, make_user
from tests.tanpan.stack import Stack
from tests.tanpan.web import Session

USERS, SECONDS, PAUSES = 50, 90, (3, 12)
PAIRS = 7
YEARS = range(2005, 2025)
DRAFT = YEARS[-1]


def _fill(database, county, years):
    connection.close()
    connection.settings_dict["NAME"] = database
    officer = User.objects.filter(roles__kind="officer", roles__county=county).first()
    fill_county(county, years, officer, User.objects.get(username="reviewer"))
    connection.cursor().execute("ANALYZE")
    connection.close()


def fill(counties, years_by_database):
    """Approving 440 years is the longest part of the benchmark, so each core takes some counties."""
    work = [(database, county, years) for database, years in years_by_database.items() for county in counties]
    with multiprocessing.get_context("fork").Pool() as pool:
        pool.starmap(_fill, work, chunksize=1)


def every_page():
    """By user. The national pages are the administrator's."""
    tabs = (("results", results), ("analysis", analysis), ("waste", waste))
    own = [f"{page}/{tab}/" for page, view in tabs for tab in view.TABS]
    own += ["", "data/energy/", "entry/?source=waste.landfill", "explain/", "targets/", "report/", "review/", "upload/"]
    return {
        "user0": [
            "/",
            "/trail/",
            "/factors/",
            *(f"/{MIAOLI}/{DRAFT}/{page}" for page in own),
            f"/{MIAOLI}/{DRAFT - 1}/",
        ],
        "admin": ["/", f"/counties/?year={DRAFT - 1}"],
    }


@contextmanager
def switchable(databases):
    """Gives a function that makes one of them Django's, without the cost of connecting."""
    own, opened = connection.settings_dict["NAME"], {}
    connection.close()
    for name in databases:
        connection.settings_dict["NAME"] = name
        connection.connect()
        opened[name] = connection.connection
    try:
        yield lambda name: setattr(connection, "connection", opened[name])
    finally:
        for each in opened.values():
            each.close()
        connection.connection, connection.settings_dict["NAME"] = None, own


def page_times(databases):
    """By page: the median ratio, and the median times. The databases take turns, so both meet the same noise."""
    found = {}
    with switchable(databases) as use:
        for username, urls in every_page().items():
            clients = {name: Client() for name in databases}
            for name, client in clients.items():
                use(name)
                client.force_login(User.objects.get(username=username))

            def ask(name, url, clients=clients):
                use(name)
                start = time.perf_counter()
                assert clients[name].get(url).status_code == 200, url
                return time.perf_counter() - start

            for url in urls:
                _first, *pairs = ([ask(name, url) for name in databases] for _ in range(1 + PAIRS))
                ratio = statistics.median(many / few for few, many in pairs)
                found[f"{username} {url}"] = (ratio, *map(statistics.median, zip(*pairs, strict=True)))
    return found


def growing(counties):
    large = connection.settings_dict["NAME"]
    small = f"{large}_small"
    connection.close()
    with psycopg.connect(os.environ["TANPAN_TEST_DATABASE_URL"], autocommit=True) as server:
        server.execute(f"DROP DATABASE IF EXISTS {small}")
        server.execute(f"CREATE DATABASE {small} TEMPLATE {large}")
        try:
            fill(counties, {large: YEARS, small: YEARS[-2:]})
            times = page_times([small, large])
        finally:
            server.execute(f"DROP DATABASE {small} WITH (FORCE)")
    print(f"  {len(times)} pages at 440 inventories against 44, median of {PAIRS} pairs. The five that grow most:")
    for page, (ratio, few, many) in sorted(times.items(), key=lambda each: -each[1][0])[:5]:
        print(f"    {ratio:.2f}  {many * 1000:.0f} ms against {few * 1000:.0f} ms  {page}")
    at_most("the page that grows most", max(ratio for ratio, _few, _many in times.values()), 2)


def against_a_spreadsheet(folder):
    python = next(
        (
            p
            for p in ("/usr/bin/python3", "python3")
            if shutil.which(p) and not command({}, "-c", "import uno", command=[p]).returncode
        ),
        None,
    )
    if not (python and shutil.which("soffice")):
        print("  against LibreOffice: not measured, because it or its Python bridge is missing")
        return
    inventory, pipe = inventory_of(year=DRAFT), f"tanpan{os.getpid()}"
    (folder / "book.xlsx").write_bytes(file_content("xlsx", for_files(inventory, "xlsx")))
    office = (
        "soffice",
        f"-env:UserInstallation={(folder / 'office').as_uri()}",
        "--headless",
        f"--accept=pipe,name={pipe};urp;",
    )
    with running(os.environ, folder / "office.log", *office):
        script = Path(__file__).with_name("spreadsheet.py")
        theirs = float(subprocess.check_output([python, "-I", script, pipe, (folder / "book.xlsx").as_uri()]))
    ours = timed(lambda: recompute(inventory.pk), 21, lambda: outdate(inventory.pk))
    at_least(f"LibreOffice's {theirs * 1000:.0f} ms against one inventory's {ours * 1000:.0f} ms", theirs / ours, 10)


def recomputing_all(stack):
    Inventory.objects.update(revision=F("revision") + 1)
    start = time.perf_counter()
    command(stack.env, "shell", "-c", "from inventory.tasks import sweep; sweep()").check_returncode()
    wait_for(lambda: time.sleep(0.3) or not stale().exists(), 600)
    at_most(f"recomputing all {Inventory.objects.count()} inventories", time.perf_counter() - start, 30, "s")


def one_user(session, base, site, draw, start):
    """Reads a page, or saves an entry, and pauses. A save is three requests: its form, the post and the answer."""
    taken = []

    def ask(request, *arguments):
        begun = time.perf_counter()
        answer = request(*arguments)
        taken.append((time.perf_counter() - begun, answer.status == 200))
        return answer

    time.sleep(draw.uniform(0, PAUSES[1]))
    while time.monotonic() - start < SECONDS:
        if draw.random() < SAVES:
            url = f"{base}entry/?source=fuel.industry&item=diesel&name=site+{site}"
            fields = form_fields(ask(session.get, url), "entry") | {"v-amount-": draw.randrange(1000)}
            time.sleep(draw.uniform(*PAUSES))
            saved = "notice success" in ask(session.post, url, fields).text
            taken[-1] = (taken[-1][0], saved)
        else:
            ask(session.get, draw.choice(list(COMMON_PAGES.values())).format(base))
        time.sleep(draw.uniform(*PAUSES))
    return taken


def ticks():
    """The processors' time so far: all of it, and what a virtual machine's host gave to others."""
    spent = [int(each) for each in Path("/proc/stat").read_text().split()[1:9]]
    return sum(spent), spent[7]


def many_users(stack, counties, password):
    sessions = [Session(stack.url, f"user{n}", password) for n in range(USERS)]
    bases = [f"/{counties[n % len(counties)]}/{DRAFT}/" for n in range(USERS)]
    sites = [1 + 10 * (n // len(counties)) for n in range(USERS)]  # colleagues share the draft, each with her own entry
    before = ticks()
    with ThreadPoolExecutor(USERS) as pool:
        draws, start = map(random.Random, range(USERS)), itertools.repeat(time.monotonic())
        taken = [each for user in pool.map(one_user, sessions, bases, sites, draws, start) for each in user]
    failed = sum(not well for _, well in taken)
    at_most(f"{USERS} users for {SECONDS} s make {len(taken):,} requests, of which fail", failed, 0, "requests")
    at_most("their 95th percentile", statistics.quantiles([each for each, _ in taken], n=20)[-1] * 1000, 300, "ms")
    print(f"  their median: {statistics.median(each for each, _ in taken) * 1000:.0f} ms")
    passed, withheld = (now - then for now, then in zip(ticks(), before, strict=True))
    print(f"  meanwhile the host withheld {withheld / passed:.1%} of the processors' time")


def worker_memory(stack):
    master = stack.processes["worker"].pid
    pids = [master, *Path(f"/proc/{master}/task/{master}/children").read_text().split()]
    peaks = [int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) for pid in pids]
    at_most("the largest worker process at its peak", max(peaks) / 1024, 300, "MB")


def run():
    counties = sorted(County.objects.values_list("code", flat=True), key=lambda code: code != MIAOLI)
    password = secrets.token_hex()
    for n in range(USERS):
        make_user(f"user{n}", "officer", counties[n % len(counties)])
    make_user("admin", "administrator")
    make_user("reviewer", "reviewer", *counties)
    growing(counties)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_database_size(current_database())")
        print(f"  the database: {cursor.fetchone()[0] / 2**20:.0f} MB")
    User.objects.update(password=PBKDF2PasswordHasher().encode(password, secrets.token_hex(12)))
    database = urlsplit(os.environ["TANPAN_TEST_DATABASE_URL"])._replace(path=f"/{connection.settings_dict['NAME']}")
    with tempfile.TemporaryDirectory() as folder:
        against_a_spreadsheet(Path(folder))
        with Stack(Path(folder), database.geturl()).up() as stack:
            recomputing_all(stack)
            many_users(stack, counties, password)
            worker_memory(stack)
