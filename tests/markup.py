"""Gives the test client pages without their layout, so that a test does not depend on where the formatter breaks lines."""

import re

_TAG = r"""<[a-z](?:"[^"]*"|[^">])*+>"""
_PIECE = re.compile(rf"(<textarea.*?</textarea>|<script.*?</script>|{_TAG}|</\w+>)", re.DOTALL)
_BLOCK = re.compile(
    r"</?(p|div|section|header|footer|main|nav|form|fieldset|legend|details|summary|figure|figcaption|h[1-6]"
    r"|table|caption|thead|tbody|tfoot|tr|th|td|ul|ol|li|dl|dt|dd|select|optgroup|option|button|title)\b"
)


def _tag_on_one_line(tag):
    return re.sub(r'("[^"]*")|\s+(?=>)|(\s+)', lambda found: found[1] or (" " if found[2] else ""), tag[0])


def without_layout(page):
    """The page with one space for each line break, and none at the inner edges of a block, as a browser shows it."""
    pieces = ["", *_PIECE.split(page), ""]
    for index in range(1, len(pieces), 2):
        before, text, after = pieces[index - 1 : index + 2]
        text = re.sub(r"\s*\n\s*", " ", text)
        if _BLOCK.match(before) and not before.startswith("</"):
            text = text.lstrip(" ")
        pieces[index] = text.rstrip(" ") if _BLOCK.match(after) and after.startswith("</") else text
        pieces[index + 1] = re.sub(_TAG, _tag_on_one_line, after, count=1)
    return "".join(pieces)


def middleware(get_response):
    def respond(request):
        response = get_response(request)
        if response.get("Content-Type", "").startswith("text/html") and not response.streaming:
            response.content = without_layout(response.content.decode())
        return response

    return respond
