"""What an officer or an operator meets on starting the server."""

import runpy
import socket
import sys
import threading
import webbrowser
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command

from tanpan.management.commands import serve
from tests.support import ROOT


@pytest.fixture
def start(monkeypatch, settings):
    """Runs `serve` up to the point where it would answer requests, and returns the addresses that it opened."""
    opened = []
    settings.ALLOWED_HOSTS, settings.DEMO = [], True
    monkeypatch.setitem(sys.modules, "tanpan.wsgi", SimpleNamespace(application=None))
    monkeypatch.setattr(serve, "connection", SimpleNamespace(close=lambda: None))
    monkeypatch.setattr(serve, "prepare_demo", lambda: "a password")
    monkeypatch.setattr(serve, "needs_setup", lambda: False)
    monkeypatch.setattr(serve, "mark_interrupted", lambda: None)
    monkeypatch.setattr(serve, "embedded_server", lambda application, listener: SimpleNamespace(run=listener.close))
    monkeypatch.setattr(webbrowser, "open", opened.append)
    for name in ("BROWSER", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)

    def started(platform, *arguments):
        monkeypatch.setattr(serve, "sys", SimpleNamespace(platform=platform))
        call_command("serve", "--port", "0", *arguments, skip_checks=True)
        for thread in threading.enumerate():
            if thread.name == "browser":
                thread.join()
        return opened

    return started


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_the_demo_opens_the_address_that_it_prints(start, capsys, platform):
    (address,) = start(platform, "--demo")
    assert f"Tanpan is running at {address}\n" in capsys.readouterr().out


def test_on_linux_the_browser_opens_only_on_a_desktop(start, monkeypatch):
    assert start("linux", "--demo") == []
    monkeypatch.setenv("DISPLAY", ":0")
    assert len(start("linux", "--demo")) == 1


@pytest.mark.parametrize("arguments", [["--demo", "--no-browser"], []])
def test_no_browser_opens_when_it_is_declined_or_for_a_real_installation(start, arguments):
    assert start("win32", *arguments) == []


def test_a_busy_port_is_explained_in_both_languages(monkeypatch):
    monkeypatch.setattr("django.db.connections.close_all", lambda: None)  # the other tests need theirs
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(SystemExit) as stopped:
            serve.Command().run_from_argv(["tanpan", "serve", "--port", str(port), "--skip-checks"])
    chinese, english = stopped.value.code.splitlines()
    assert chinese.startswith(f"連接埠 {port} 已被占用。")
    assert english.startswith(f"Port {port} is already in use.")
    assert all(f"http://127.0.0.1:{port}/" in line and f"--port {port + 1}" in line for line in (chinese, english))


def test_a_port_that_cannot_exist_is_refused():
    with pytest.raises(CommandError, match=r"Cannot listen on 127\.0\.0\.1, port 70000"):
        call_command("serve", "--port", "70000", skip_checks=True)


@pytest.mark.parametrize(
    "hosts", ["a.test,b.test", "a.test, b.test", " a.test ,b.test, ", "a.test，b.test", "a.test、b.test"]
)
def test_each_of_the_servers_names_is_answered(client, settings, monkeypatch, hosts):
    monkeypatch.setenv("TANPAN_HOSTS", hosts)
    settings.ALLOWED_HOSTS = runpy.run_path(str(ROOT / "tanpan/settings.py"))["ALLOWED_HOSTS"]
    answers = [client.get("/", headers={"Host": host}).status_code for host in ("a.test", "b.test", "c.test")]
    assert answers == [302, 302, 400]


@pytest.mark.parametrize("path", ["/sign-in/", "/api/v1/counties"])
def test_a_name_that_is_not_the_servers_is_told_the_setting(client, path):
    answer = client.get(path, headers={"Host": "c.test"})
    assert (answer.status_code, "TANPAN_HOSTS" in answer.text) == (400, True)
