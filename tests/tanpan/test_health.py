import shutil
from types import SimpleNamespace

import pytest

from tanpan.health import note_sweep

GB = 2**30


@pytest.mark.parametrize(
    ("total", "free", "room"),
    [(100, 50, True), (100, 4, False), (4000, 40, True), (4000, 9, False), (2, 0.4, False), (2, 0.6, True)],
)
def test_a_nearly_full_disk_is_reported(db, client, monkeypatch, total, free, room):
    note_sweep()
    monkeypatch.setattr(shutil, "disk_usage", lambda folder: SimpleNamespace(total=total * GB, free=free * GB))
    answer = client.get("/health/")
    assert answer.status_code == 200
    assert (answer.json()["status"], answer.json()["disk"]) == ("ok" if room else "degraded", room)
