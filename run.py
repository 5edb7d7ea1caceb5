#!/usr/bin/env python3
"""Installs Tanpan into .venv and starts it. Needs only Python 3.11 to 3.14.

python run.py --demo     the demo
python run.py            your own installation
python run.py test       the tests, on every core; further arguments go to pytest
"""

import hashlib
import io
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

INSTALLING = """\
正在安裝到 .venv，第一次需要幾分鐘。
Installing into .venv; the first time takes a few minutes."""
FAILED = """\
安裝失敗，原因請見上方 pip 的訊息。請確認網路連線，並確認 Python 的版本與平台列在 README.md 中。
The installation failed. pip's message above says why. Check the network, and that README.md names this Python and platform."""
TOO_OLD = """\
碳盤需要 Python 3.11 以上的版本。
Tanpan needs Python 3.11 or later."""


def fingerprint() -> str:
    """Of what an installation is made from. Translations are compiled when it is made."""
    catalogues = sorted(ROOT.glob("*/locale/*/LC_MESSAGES/*.po"))
    compiled = [path.with_suffix(".mo").exists() for path in catalogues]
    paths = [ROOT / "pyproject.toml", ROOT / "constraints.txt", ROOT / "hatch_build.py", *catalogues]
    return hashlib.sha256(repr((str(ROOT), compiled, [path.read_bytes() for path in paths])).encode()).hexdigest()


def has_pip() -> bool:
    """Whether .venv can install. It cannot if its making was cut short, or if its Python dies at start-up."""
    if not PYTHON.exists():
        return False
    return subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True, check=False).returncode == 0


def install(extra: str) -> None:
    stamp = VENV / f"installed-{extra or 'base'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text(encoding="ascii") == fingerprint():
        return
    print(INSTALLING, flush=True)
    if not has_pip():
        venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    command = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", "constraints.txt"]
    if subprocess.call([PYTHON, *command, "-e", f".[{extra}]" if extra else "."], cwd=ROOT):
        sys.exit(FAILED)
    stamp.write_text(fingerprint(), encoding="ascii")


def main(arguments: list[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # its encoding may lack Chinese
    if sys.version_info < (3, 11):
        sys.exit(TOO_OLD)
    testing = arguments[:1] == ["test"]
    install("test" if testing else "")
    if testing:
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", "--numprocesses=auto", "--maxprocesses=8", *arguments[1:]]
    else:
        command = [str(PYTHON), "-m", "tanpan", "serve", *arguments]
    if os.name != "nt":
        os.execv(command[0], command)  # noqa: S606 - so that stopping this process stops the server
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
