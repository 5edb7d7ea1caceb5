"""A signed-in user of a real server, without a browser."""

import http.cookiejar
import urllib.error
import urllib.parse
import urllib.request
from types import SimpleNamespace

from tests.support import form_fields


class Session:
    def __init__(self, url, username, password):
        self.url, self.cookies = url, http.cookiejar.CookieJar()
        self.opener = urllib.request.build_opener(urllib.request.HTTPCookieProcessor(self.cookies))
        self.get("/sign-in/")
        assert self.post("/sign-in/", {"username": username, "password": password}).path != "/sign-in/"

    def _open(self, path, body=None, headers=None):
        try:
            response = self.opener.open(urllib.request.Request(self.url + path, body, headers or {}), timeout=60)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            content = response.read()
        path = urllib.parse.urlsplit(response.url).path
        return SimpleNamespace(
            status=response.status, path=path, content=content, text=content.decode(errors="replace")
        )

    @property
    def token(self):
        return next(cookie.value for cookie in self.cookies if cookie.name == "tanpan_csrf")

    def get(self, path):
        return self._open(path)

    def post(self, path, fields, **headers):
        return self._open(
            path, urllib.parse.urlencode(fields | {"csrfmiddlewaretoken": self.token}, doseq=True).encode(), headers
        )

    def save_rail(self, amount):
        """Whether the server said that it saved Miaoli's rail electricity for 2023."""
        entry = "/10005/2023/entry/?source=electricity.rail"
        return "notice success" in self.post(entry, form_fields(self.get(entry), "entry") | {"v-amount-": amount}).text

    def upload(self, path, content):
        head = '--cut\r\nContent-Disposition: form-data; name="file"; filename="upload.csv"\r\n\r\n'
        headers = {"Content-Type": "multipart/form-data; boundary=cut", "X-CSRFToken": self.token}
        return self._open(path, head.encode() + content + b"\r\n--cut--\r\n", headers)
