"""A publisher's server on loopback, and made-up files in the publishers' layouts."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit

from basics.quantities.counties import COUNTIES

KEY = "a-made-up-key"
USES = ("住宅", "服務業", "農林漁牧", "工業")
MONTHLY_KWH, SITE_TONNES = 100_000_000, 200_000


def sales(years=(2025,), counties=("苗栗縣", "臺東縣"), slips=None):
    """Taipower's file, newest first. `slips` gives other figures, by year, month, county and use."""
    lines = [
        f"{year - 1911}{month:02},{county},{use},{(slips or {}).get((year, month, county, use), MONTHLY_KWH)}"
        for year in sorted(years, reverse=True)
        for month in range(12, 0, -1)
        for county in counties
        for use in USES
    ]
    return "\n".join(["年月,縣市,用電性質,售電量(度)", *lines]).encode("utf-8-sig")


def sites(count, year=2025, tonnes=SITE_TONNES):
    """The ministry's records, with padded values. The sites are dealt out to the counties in turn."""
    names = [name.zh for name in COUNTIES.values()]
    return [
        {"app_year": f"{year - 1911} ", "companyname": f"第{number}廠", "controlno": f"A{number:07}"}
        | {"city": names[number % len(names)], "sicname1": "紙板製造業", "co2": f" {tonnes} "}
        | dict.fromkeys(("ch4", "n2o", "hfcs", "pfcs", "sf6"), "0")
        | {"nf3": "...", "tot2": "0", "tot": str(tonnes), "cause": "依法申報", "check_yn": "是"}
        for number in range(count)
    ]


class Request(BaseHTTPRequestHandler):
    @property
    def query(self):
        return {name: values[0] for name, values in parse_qs(urlsplit(self.path).query).items()}

    def do_GET(self):
        self.server.asked.append(self.path)
        with suppress(ConnectionError):
            self.server.answers[urlsplit(self.path).path](self)

    def answer(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


def whole(body):
    return lambda request: request.answer(body, Content_Length=len(body))


def paged(records, wrap=lambda page: page):
    def answer(request):
        start = int(request.query["offset"])
        page = records[start : start + int(request.query["limit"])]
        request.answer((json.dumps(wrap(page)) if page else "查無資料").encode())

    return answer


@contextmanager
def publisher():
    """A server whose `answers` say what each path does, and whose `asked` lists the requests."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Request) as server:
        server.address, server.asked = f"http://127.0.0.1:{server.server_port}", []
        server.answers = {"/sales": whole(sales()), "/sites": paged(sites(1100))}
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
