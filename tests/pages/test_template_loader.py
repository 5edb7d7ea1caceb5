import pytest

from tanpan.template_loader import compact


@pytest.mark.parametrize(
    ("formatted", "loaded"),
    [
        ('<input\n  name="a"\n  value="b"\n>', '<input name="a" value="b">'),
        ("<p>\n  Saved.\n</p>", "<p>Saved.</p>"),
        ('<td\n  {% if a > b %}class="x"{% endif %}\n>\n  1\n</td>', '<td {% if a > b %}class="x"{% endif %}>1</td>'),
        ('<li title="{% translate "a > b" %}">\n  1\n</li>', '<li title="{% translate "a > b" %}">1</li>'),
        ("<b>one</b>\n    <b>two</b>", "<b>one</b> <b>two</b>"),
        ("one<a>\n  two\n</a>", "one<a> two </a>"),
    ],
)
def test_only_white_space_that_a_browser_ignores_is_dropped(formatted, loaded):
    assert compact(formatted) == loaded
