"""An upgrade that changes a formula recalculates every draft, wherever the code lies."""

from pathlib import Path

import pytest

from basics.quantities import gwp, units
from inventory.core.engine import calculate
from inventory.core.estimate import overlay
from inventory.core.methods import electricity, fuels
from inventory.records.recomputation import code_hash, engine_hash

DECIDING = [Path(module.__file__) for module in (gwp, units, calculate, overlay, electricity)]


def hash_afresh():
    code_hash.cache_clear()
    return engine_hash.__wrapped__()


@pytest.mark.parametrize("edited", [*DECIDING, Path(fuels.__file__).with_suffix(".csv")], ids=lambda path: path.name)
def test_the_hash_follows_each_file_that_decides_a_figure(edited, monkeypatch):
    read = Path.read_text
    with monkeypatch.context() as patched:
        patched.setattr(Path, "read_text", lambda path, **more: read(path, **more) + "#" * (path == edited))
        later = hash_afresh()
    assert hash_afresh() == engine_hash() != later
