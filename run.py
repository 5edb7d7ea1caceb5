#!/usr/bin/env python3
"""Installs Tanpan into .venv and starts it. Needs only Python 3.11 or later.

python run.py --demo     the demo
python run.py            your own installation
python run.py test       the tests; further arguments go to pytest
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def fingerprint() -> str:
    """Of what an installation is made from. Translations are compiled when it is made."""
    paths = [ROOT / "pyproject.toml", ROOT / "constraints.txt", *sorted(ROOT.glob("*/locale/*/LC_MESSAGES/*.po"))]
    compiled = [path.with_suffix(".mo").exists() for path in paths[2:]]
    return hashlib.sha256(repr((str(ROOT), compiled, [path.read_bytes() for path in paths])).encode()).hexdigest()


def install(extra: str) -> None:
    stamp = VENV / f"installed-{extra or 'base'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == fingerprint():
        return
    print("Installing into .venv; the first time takes a few minutes.", flush=True)
    if not PYTHON.exists() or subprocess.call([PYTHON, "-m", "pip", "--version"], stdout=subprocess.DEVNULL):
        venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    command = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-c", "constraints.txt"]
    if subprocess.call([PYTHON, *command, "-e", f".[{extra}]" if extra else "."], cwd=ROOT):
        sys.exit("The installation failed. pip's message above says why.")
    stamp.write_text(fingerprint())


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):
        sys.exit("Tanpan needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    install("test" if testing else "")
    command = [str(PYTHON), "-m", *(["pytest", *arguments[1:]] if testing else ["tanpan", "serve", *arguments])]
    if testing:
        os.chdir(ROOT)
    if os.name != "nt":
        os.execv(command[0], command)  # noqa: S606 - so that stopping this process stops the server
    try:
        return subprocess.call(command)
    except KeyboardInterrupt:
        return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
