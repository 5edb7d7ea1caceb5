"""`released_names.txt` has a line for each module of format 1: its public names, with each function's arguments."""

import ast
import inspect
from importlib import import_module
from operator import attrgetter
from pathlib import Path

import pytest

from factors.moved import MOVED, homes_of
from tests.support import ROOT

LINES = Path(__file__).with_name("released_names.txt").read_text(encoding="utf-8").splitlines()
RELEASED = {module: names for module, *names in map(str.split, LINES)}


def arguments_of(function):
    parameters = inspect.signature(function).parameters.values()
    return [each for each in parameters if each.name not in ("self", "cls")]


def broken_names(module):
    for each in RELEASED[module]:
        name, _, listed = each.removesuffix(")").partition("(")
        try:
            found = attrgetter(name)(import_module(module))
        except AttributeError:
            yield f"{module}.{name} is gone"
            continue
        if not listed or not inspect.isfunction(found):
            continue
        released, now = listed.split(","), arguments_of(found)
        named = [each for each in now if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)]
        if [each.name for each in named[: len(released)]] != released:
            yield f"{module}.{name} no longer starts with {listed}"
        elif any(each.default is each.empty for each in named[len(released) :]):
            yield f"{module}.{name} needs a new argument"


def test_every_released_name_is_where_it_was_and_takes_the_same_arguments():
    assert len(RELEASED) > 200
    assert [fault for module in RELEASED for fault in broken_names(module)] == []


def test_only_released_modules_have_an_alias():
    assert set(MOVED) <= set(RELEASED)


def test_an_old_path_reads_and_writes_the_module_of_today(monkeypatch):
    import inventory.store

    import inventory.storage.entries

    assert inventory.store.read_entries is inventory.storage.entries.read_entries
    monkeypatch.setattr("inventory.store.read_entries", print)
    assert inventory.storage.entries.read_entries is print
    with pytest.raises(ImportError):
        import_module("inventory.review.checks.no_such_rule")


def test_the_project_itself_uses_no_old_path():
    used = []
    for package in ("factors", "inventory", "reports", "tanpan", "benchmarks", "scripts"):
        for path in (ROOT / package).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
                if isinstance(node, ast.ImportFrom) and node.module:
                    names = [node.module, *(f"{node.module}.{each.name}" for each in node.names)]
                    used += [f"{path.name}: {name}" for name in names if homes_of(name)]
    assert used == []


def test_celery_tasks_keep_their_names():
    from tanpan.celery import app

    app.loader.import_default_modules()
    released = ("mail", "recompute", "sweep", "uncertainty", "upload")
    assert {"reports.build", *(f"inventory.{name}" for name in released)} <= set(app.tasks)
