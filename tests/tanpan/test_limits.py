"""Requests past a size limit, under both web servers."""

import http.client
import json
import sys
from urllib.parse import urlsplit

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.homes import empty_home
from tests.processes import Server, environment, running, serving
from tests.tanpan.stack import free_port

MB = 2**20
MULTIPART = "multipart/form-data; boundary=cut"


@pytest.fixture(scope="module", params=["waitress", "gunicorn"])
def address(request, tmp_path_factory):
    home = empty_home(tmp_path_factory)
    env = environment(home)
    if request.param == "waitress":
        with serving(env) as server:
            yield urlsplit(server.url).netloc
        return
    pytest.importorskip("gunicorn")
    bind = f"127.0.0.1:{free_port()}"
    command = (sys.executable, "-m", "gunicorn", "tanpan.wsgi", "--bind", bind, "--threads", 4)
    with running(env, home / "log", *command) as process:
        Server(process, home / "log", env).printed("(Booting worker)")
        yield bind


def post(address, path, kind, megabytes, *, sent=True, **headers):
    """Like a browser, it reads no answer before it has sent the whole body."""
    connection = http.client.HTTPConnection(address, timeout=60)
    headers |= {"Content-Type": kind, "Content-Length": str(megabytes * MB)}
    connection.request("POST", path, (b" " * MB for _ in range(megabytes if sent else 0)), headers)
    answer = connection.getresponse()
    text = answer.read().decode()
    connection.close()
    return answer.status, text


@pytest.mark.parametrize("connection", ["keep-alive", "close"])
def test_too_many_megabytes_of_files_get_a_page_that_states_the_limit(address, connection):
    status, page = post(address, "/uploads/", MULTIPART, 110, Connection=connection)
    assert status == 413
    assert "合計超過 100 MB 的上限" in page
    assert "tanpan.css" in page


@pytest.mark.parametrize(
    ("path", "kind", "megabytes", "limit"),
    [
        ("/api/v1/inventories/10005/2023/values", "application/json", 3, "limit of 2.5 MB"),
        ("/api/v1/uploads", MULTIPART, 110, "limit of 100 MB"),
    ],
)
def test_the_api_refuses_in_json(address, path, kind, megabytes, limit):
    status, text = post(address, path, kind, megabytes, Cookie="tanpan_language=en")
    assert (status, json.loads(text)["faults"]) == (413, [])
    assert limit in json.loads(text)["message"]


def test_a_client_that_waits_is_refused_before_it_sends_anything(address):
    assert post(address, "/api/v1/uploads", MULTIPART, 5000, sent=False)[0] == 413


@pytest.mark.parametrize(
    ("fields", "limit"),
    [
        (lambda: {"note": "x" * 3 * MB}, "limit of 2.5 MB"),
        (lambda: {"note": ["x"] * 3001}, "limit of 3,000"),
        (lambda: {"file": [SimpleUploadedFile("a.csv", b"a") for _ in range(101)]}, "limit of 40"),
    ],
    ids=["text", "fields", "files"],
)
def test_a_form_past_a_limit_is_told_which(officer, fields, limit):
    answer = officer.post("/uploads/", fields())
    assert answer.status_code == 413
    assert limit in answer.text
