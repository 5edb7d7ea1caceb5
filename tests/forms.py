"""A page that stays open, as in a browser without JavaScript."""

from tests.support import form_fields


class OpenPage:
    def __init__(self, client, url, form, fields=None):
        """With `fields`, it is a page that was opened earlier."""
        self.client, self.url, self.form, self.fields = client, url, form, fields
        if fields is None:
            self.show(client.get(url))

    def show(self, response):
        self.response, self.text, self.fields = response, response.text, form_fields(response, self.form)
        return self

    def post(self, typed=None, to=None):
        """Sends the form with `typed` in place of what it shows, and then shows the answer."""
        return self.show(self.client.post(to or self.url, self.fields | (typed or {}), follow=True))

    def save(self, typed):
        """Types only into fields that the page has, or forces the save. Returns the response."""
        assert typed.keys() - {"force"} <= self.fields.keys()
        return self.post(typed).response

    def named(self, start):
        return [name for name in self.fields if name.startswith(start)]

    @property
    def says_saved(self):
        return ">Saved.<" in self.text
