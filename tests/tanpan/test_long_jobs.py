"""A report file never holds up the recomputation after a save."""

import threading

import pytest

from inventory.models import ReportFile
from inventory.records import long_jobs
from inventory.records.job_queue import mark_interrupted
from inventory.tasks import sweep
from reports import building
from tanpan.celery import app
from tests.support import inventory_of, load, row


@pytest.fixture
def thread_for_long_jobs(monkeypatch):
    monkeypatch.setattr(long_jobs, "_handed_over", None)  # so that later tests' jobs run at once again
    long_jobs.start_long_jobs()


@pytest.mark.usefixtures("thread_for_long_jobs")
def test_the_embedded_worker_is_free_while_a_file_is_built_and_a_failure_stops_no_later_file(monkeypatch, caplog):
    may_finish, finished, built = threading.Event(), threading.Event(), []

    def build_file(pk):
        assert may_finish.wait(60)
        if pk == 1:
            raise OSError("The disk is full.")
        built.append(pk)
        finished.set()

    monkeypatch.setattr(building, "build_file", build_file)
    building.build_task(1)
    building.build_task(2)
    assert built == []
    may_finish.set()
    assert finished.wait(60)
    assert built == [2]
    assert "The disk is full." in caplog.text


@pytest.mark.parametrize(("task", "priority"), [("reports.build", 9), ("inventory.recompute", None)])
def test_on_a_shared_server_files_wait_for_everything_else(task, priority):
    assert app.amqp.router.route({}, task).get("priority") == priority


@pytest.mark.django_db
def test_a_file_that_a_restart_cut_short_is_built_at_the_first_sweep(django_capture_on_commit_callbacks):
    load(row("electricity.rail", 1, "GWh"))
    building.order(inventory_of(), None, "ods", "en")  # its message is never sent
    states = []
    for restart in (lambda: None, mark_interrupted):
        restart()
        with django_capture_on_commit_callbacks(execute=True):
            sweep()
        states.append(ReportFile.objects.get().state)
    assert states == [ReportFile.State.WAITING, ReportFile.State.READY]
