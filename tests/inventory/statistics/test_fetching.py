"""Checking for new figures, against a server on loopback."""

import html
import json
import socket
import ssl
import time
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from basics.sheets.cells import MAX_BYTES, FileRefusal
from factors.library.store import current_library
from inventory.models import SourceFile, Upload
from inventory.uploads.fetching.download import tls_context
from inventory.uploads.services import jobs
from tests.factors.support import figure, into_library, stated
from tests.inventory.statistics.publisher import KEY, MONTHLY_KWH, SITE_TONNES, paged, publisher, sales, sites, whole
from tests.inventory.uploads.support import Uploading
from tests.support import load_bytes

pytestmark = pytest.mark.django_db

SALES = sales()


@pytest.fixture
def server(settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    with publisher() as running:
        settings.TAIPOWER_URL, settings.FACILITIES_URL = f"{running.address}/sales", f"{running.address}/sites"
        settings.MOENV_KEY = KEY
        yield running


class Checking(Uploading):
    def __init__(self, client, committing):
        self.client, self.committing = client, committing
        self.url = self.send("/statistics/fetch/", {}).url


@pytest.fixture
def check(sign_in, django_capture_on_commit_callbacks):
    return lambda: Checking(sign_in("steward"), django_capture_on_commit_callbacks)


def command(*arguments):
    output = StringIO()
    call_command("statistics", "--fetch", *arguments, stdout=output, stderr=output)
    return output.getvalue()


def refusal_of(caplog):
    """What the command says when it fails. It must have stored nothing, and shown the key nowhere."""
    before = current_library().stamp
    with pytest.raises(CommandError) as raised:
        command()
    assert (current_library().stamp, Upload.objects.count()) == (before, 0)
    assert KEY not in str(raised.value) + caplog.text
    return str(raised.value)


def fetched_figures():
    return figure("electricity", "industry", year=2025), figure("facilities", "industry", year=2025)


def test_new_figures_are_previewed_loaded_and_undone(server, check):
    before, checking = stated(current_library()), check()
    assert "Into the statistics library" in checking.page
    assert stated(current_library()) == before
    assert server.asked == ["/sales", *(f"/sites?api_key={KEY}&format=JSON&limit=1000&offset={n}" for n in (0, 1000))]
    checking.confirm()
    assert fetched_figures() == (12 * MONTHLY_KWH, 1100 / 22 * SITE_TONNES)
    checking.undo()
    assert (stated(current_library()), len(server.asked)) == (before, 3)


def test_nothing_is_fetched_unasked_or_for_an_officer(server, sign_in, officer):
    assert "Check for new figures" in sign_in("steward").get("/statistics/").text
    assert officer.post("/statistics/fetch/").status_code == 403
    assert server.asked == []


def test_the_command_loads_unless_it_is_a_dry_run(server):
    before = stated(current_library())
    assert "Dry run, nothing stored: taipower-" in command("--dry-run")
    assert (stated(current_library()), Upload.objects.count()) == (before, 0)
    command()
    assert fetched_figures() == (12 * MONTHLY_KWH, 1100 / 22 * SITE_TONNES)


def test_older_replies_are_read_and_the_key_that_they_repeat_is_not_kept(server):
    server.answers["/sales"] = whole(SALES.decode("utf-8-sig").encode("big5"))
    server.answers["/sites"] = paged(sites(2000), lambda page: {"records": page, "next": f"?api_key={KEY}"})
    said = command()
    assert fetched_figures() == (12 * MONTHLY_KWH, sum(each["city"] == "苗栗縣" for each in sites(2000)) * SITE_TONNES)
    kept = [(file.filename, file.read(), file.upload.options) for file in SourceFile.objects.all()]
    assert (len(kept), KEY in repr(kept) + said) == (2, False)


def test_without_a_key_the_sales_still_come(server, settings, check):
    settings.MOENV_KEY = ""
    checking = check()
    assert "has not set TANPAN_MOENV_KEY" in checking.page
    checking.confirm()
    assert (fetched_figures()[0], server.asked) == (12 * MONTHLY_KWH, ["/sales"])


def test_a_closed_network_is_said_plainly_and_can_be_tried_again(server, settings, check):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        settings.TAIPOWER_URL = settings.FACILITIES_URL = f"http://127.0.0.1:{closed.getsockname()[1]}/"
        checking = check()
    assert (checking.page.count("It cannot be reached"), SourceFile.objects.count()) == (2, 0)
    settings.TAIPOWER_URL = f"{server.address}/sales"
    assert "Into the statistics library" in html.unescape(checking.post().page)


def test_the_page_answers_before_anything_is_fetched(server, sign_in):
    steward = sign_in("steward")
    assert "<progress" in steward.post("/statistics/fetch/", follow=True).text
    assert ("Check for new figures" in steward.get("/statistics/upload/").text, server.asked) == (True, [])


def test_the_lists_years_before_the_register_was_whole_are_left_out():
    into_library(json.dumps(sites(22, year=2013) + sites(1100)).encode())
    assert [figure("facilities", "industry", year=year) for year in (2013, 2025)] == [None, 50 * SITE_TONNES]


def test_a_check_that_is_discarded_meanwhile_keeps_no_file(server, check, monkeypatch):
    def fetch(actor, waiting):
        jobs.discard(Upload.objects.get())
        return [("sales.csv", SALES)], []

    monkeypatch.setattr(jobs, "fetch", fetch)
    check()
    assert (Upload.objects.count(), SourceFile.objects.count()) == (0, 0)


def trickle(start):
    def answer(request):
        request.wfile.write(start)
        for _ in range(60):
            request.wfile.write(b"a")
            time.sleep(0.05)

    return answer


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nServer: ", b"HTTP/1.0 200 OK\r\n\r\n"], ids=["head", "body"])
def test_a_trickle_is_given_up(server, settings, caplog, start):
    settings.FETCH_SECONDS = 0.3
    server.answers = dict.fromkeys(server.answers, trickle(start))
    assert refusal_of(caplog).count("did not answer in time") == 2


BAD_SALES = {
    "redirect": (lambda request: request.answer(b"", 302, Location="/sites"), "another address"),
    "error": (lambda request: request.answer(b"", 503), "HTTP 503"),
    "too large": (lambda request: request.answer(b"a" * (MAX_BYTES + 1)), "limit of 25 MB"),
    "less than its length": (lambda request: request.answer(SALES, Content_Length=len(SALES) + 1), "cut short"),
    "half a chunk": (lambda request: request.answer(b"ff\r\nabc", Transfer_Encoding="chunked"), "cut short"),
    "a month missing": (whole(b"\n".join(SALES.splitlines()[:-8])), "cut short"),
    "a row missing": (whole(b"\n".join(SALES.splitlines()[:-1])), "cut short"),
    "empty": (whole(b""), "not laid out as expected"),
    "a web page": (whole(b"<html><body><p>Closed</p></body></html>"), "not laid out as expected"),
    "other headings": (whole(SALES.replace("用電性質".encode(), b"kind")), "not laid out as expected"),
    "another kind of use": (whole(SALES.replace("工業".encode(), "其他".encode())), "is not known"),
}


@pytest.mark.parametrize("case", BAD_SALES)
def test_bad_sales_store_nothing(server, settings, caplog, case):
    settings.FACILITIES_URL = "off"
    server.answers["/sales"], message = BAD_SALES[case]
    assert message in refusal_of(caplog)
    assert server.asked == ["/sales"]


def second_page(answer):
    return lambda request: (paged(sites(1100)) if request.query["offset"] == "0" else answer)(request)


BAD_LISTS = {
    "a wrong key": (lambda request: request.answer(request.path.encode(), 401), "address and key"),
    "the key in words": (lambda request: request.answer(request.path.encode()), "not laid out as expected"),
    "the key in JSON": (whole(json.dumps({"error": KEY}).encode()), "not laid out as expected"),
    "no records": (paged([]), "not laid out as expected"),
    "other fields": (paged([{"year": "114", "name": "甲"}] * 2), "not laid out as expected"),
    "no paging": (whole(json.dumps(sites(1000)).encode()), "not laid out as expected"),
    "the last page fails": (second_page(lambda request: request.answer(b"", 500)), "HTTP 500"),
    "the last page is cut": (second_page(whole(b'[{"app_year": "11')), "cut short"),
    "the last page is empty": (second_page(whole(b"[]")), "exactly 1,000 rows"),
    "a year stops early": (paged([*sites(1978), *sites(22, year=2019, tonnes=1000)]), "emissions of 2019"),
}


@pytest.mark.parametrize("case", BAD_LISTS)
def test_a_bad_list_stores_nothing(server, settings, caplog, case):
    settings.TAIPOWER_URL = "off"
    server.answers["/sites"], message = BAD_LISTS[case]
    assert message in refusal_of(caplog)


def test_only_a_web_address_is_read_and_a_broken_one_is_not_quoted(server, settings, caplog, tmp_path):
    (tmp_path / "sales.csv").write_bytes(SALES)
    settings.TAIPOWER_URL, settings.FACILITIES_URL = (tmp_path / "sales.csv").as_uri(), f"{server.address}/a b"
    assert "has not set TANPAN_TAIPOWER_URL" in refusal_of(caplog)


def test_certificates_are_verified_but_not_strictly():
    context = tls_context()
    assert (context.verify_mode, context.check_hostname) == (ssl.CERT_REQUIRED, True)
    assert not context.verify_flags & ssl.VERIFY_X509_STRICT


@pytest.mark.parametrize("load", [into_library, load_bytes])
def test_a_saved_list_that_stops_at_a_thousand_rows_is_refused(load):
    with pytest.raises(FileRefusal, match="exactly 1,000 rows"):
        load(json.dumps(sites(1000)).encode())
