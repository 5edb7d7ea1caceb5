"""An officer's computer: a Big5 locale, and a user name in Chinese in every path."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from types import SimpleNamespace

import pytest

from tests.basics.sheets import formats
from tests.processes import Server, environment, run, running
from tests.reports.support import text_in
from tests.support import MIAOLI_FILE
from tests.tanpan.checkout import copy_checkout
from tests.tanpan.web import Session

pytestmark = pytest.mark.packaging


def in_big5(text):
    """The name or argument whose bytes are this text in Big5, whatever the locale of the tests."""
    return os.fsdecode(text.encode("big5"))


@pytest.fixture(scope="module")
def computer(tmp_path_factory):
    """With the demo running, as `python run.py --demo` installed and started it."""
    disk = tmp_path_factory.mktemp("disk")
    subprocess.run(["localedef", "-i", "zh_TW", "-f", "BIG5", disk / "zh_TW.BIG5"], check=True)
    # The second byte of each of 許, 功 and 蓋 is a backslash.
    user = disk / in_big5("許功蓋") / in_big5("王小明")
    checkout = copy_checkout(user / "tanpan")
    (user / "temp").mkdir()
    env = environment(user / ".tanpan", LOCPATH=str(disk), LC_ALL="zh_TW.BIG5", TMPDIR=str(user / "temp"))
    env = {name: value for name, value in env.items() if name not in ("PYTHONUTF8", "PYTHONIOENCODING")}
    assert run(env, "-c", "import locale; print(locale.getencoding())", command=[sys.executable]).stdout == "BIG5\n"

    log = disk / "serve.log"
    with running(env, log, sys.executable, checkout / "run.py", "--demo", "--port", 0, cwd=user) as process:
        demo = Server(process, log, env)
        demo.printed(r"(running at)", seconds=900)
        tanpan = [checkout / ".venv/bin/python", "-m", "tanpan"]
        yield SimpleNamespace(user=user, checkout=checkout, env=env, demo=demo, tanpan=tanpan)
    assert b"Traceback" not in log.read_bytes()


def succeed(computer, *arguments):
    done = run(computer.env, *arguments, command=computer.tanpan, cwd=computer.user)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_run_py_installs_and_serves_the_demo(computer):
    officer = Session(computer.demo.url, "officer", computer.demo.password)
    page = officer.get("/10005/2023/").text
    assert (">7,645,876<" in page, "總覽" in page) == (True, True)
    assert officer.get("/static/tanpan.css").status == 200
    assert "王小明" in computer.demo.printed(r"Data folder: (.+)")


def test_python_reads_only_ascii_at_start_up(computer):
    """Python 3.11 reads a .pth file in the locale's encoding, and Python 3.13 tries UTF-8 first."""
    files = list(computer.checkout.glob(".venv/lib/*/site-packages/*.pth"))
    assert any("tanpan" in file.name for file in files)
    assert all(file.read_bytes().isascii() for file in files)


def test_commands_read_and_write_files_with_chinese_names(computer):
    """Big5 has no 堃. A workbook is read by a child process, and a PDF is set by Typst from files in the checkout."""
    fuel = [["source", "item", "name", "value", "unit"], ["fuel.industry", "diesel", "游錫堃", 1, "kL"]]
    (computer.user / in_big5("燃料.xlsx")).write_bytes(formats.xlsx({"資料": fuel}))
    year = ("--county", in_big5("苗栗縣"), "--year", 112)
    succeed(computer, "load", MIAOLI_FILE)
    for kind in ("pdf", "docx", "xlsx", "ods"):
        succeed(computer, "report", *year, "-o", in_big5(f"報告.{kind}"))
        assert "7,645,876.01" in text_in(kind, (computer.user / in_big5(f"報告.{kind}")).read_bytes())
    assert "燃料.xlsx" in succeed(computer, "load", in_big5("燃料.xlsx"), *year)
    succeed(computer, "backup", in_big5("備份.zip"))
    succeed(computer, "restore", in_big5("備份.zip"), "--overwrite")
    lines = json.loads(succeed(computer, "report", *year, "--format", "json"))["lines"]
    assert "游錫堃" in [line["name"] for line in lines]


def test_a_big5_terminal_is_written_to_in_big5(computer):
    screen, terminal = os.openpty()
    command = [*computer.tanpan, "estimate", "--county", "10005", "--year", "112"]
    shown = b""
    with subprocess.Popen(command, env=computer.env, cwd=computer.user, stdout=terminal) as process:
        os.close(terminal)
        with suppress(OSError):  # which is how a terminal says that its program has ended
            while more := os.read(screen, 4096):
                shown += more
    os.close(screen)
    assert process.returncode == 0
    assert "苗栗縣" in shown.decode("big5")
