"""Every platform and Python that the README names installs from wheels, so that nobody needs a compiler."""

import os
import re
import subprocess
import sys

import pytest

from tests.support import ROOT

# The README's words for each, and uv's.
PLATFORMS = {
    "Windows (x64)": ["x86_64-pc-windows-msvc"],
    "macOS 14 or later (Apple silicon or Intel)": ["aarch64-apple-darwin", "x86_64-apple-darwin"],
    "Linux with glibc 2.28 or later (x64 or ARM64)": ["x86_64-manylinux_2_28", "aarch64-manylinux_2_28"],
}
PYTHONS = ["3.11", "3.12", "3.13", "3.14"]


def resolve(platform, python, constraints=ROOT / "constraints.txt"):
    """With uv, because pip judges a dependency's markers by the machine that it runs on."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--extra", "test", "-c", constraints]
    command += ["--only-binary", ":all:", "--python-platform", platform, "--python-version", python]
    command += ["--python", sys.executable, "--no-header", "--no-annotate"]
    env = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0"}
    return subprocess.run(command, cwd=ROOT, env=env, capture_output=True, encoding="utf-8", timeout=600, check=False)


def test_the_readme_names_these_platforms_and_no_others():
    readme = " ".join((ROOT / "README.md").read_text(encoding="utf-8").split())
    oldest, newest, platforms = re.search(r"With Python (\S+) to (\S+), on (.+?):", readme).groups()
    assert (oldest, newest) == (PYTHONS[0], PYTHONS[-1])
    assert re.split(r"(?<=\)),? (?:or )?", platforms) == list(PLATFORMS)


@pytest.mark.packaging
@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("platform", [each for named in PLATFORMS.values() for each in named])
def test_every_package_is_pinned_and_has_a_wheel(platform, python):
    resolved = resolve(platform, python)
    assert resolved.returncode == 0, resolved.stderr
    pins = re.findall(r"^[\w.-]+==[^\s;]+", (ROOT / "constraints.txt").read_text(encoding="ascii"), re.MULTILINE)
    pins = {re.sub(r"[_.](?=.*==)", "-", pin.lower()) for pin in pins}
    assert set(resolved.stdout.split()) - pins == set()
    assert "psycopg-binary==" in resolved.stdout


@pytest.mark.packaging
def test_a_pin_without_a_wheel_is_noticed(tmp_path):
    (tmp_path / "pins.txt").write_text("numpy==2.0.2", encoding="ascii")  # which is older than Python 3.14
    refused = resolve("x86_64-pc-windows-msvc", "3.14", tmp_path / "pins.txt")
    assert (refused.returncode != 0, "numpy" in refused.stderr) == (True, True)
