"""That Streamlit then shows the very text is tested in tests/browser/test_details.py."""

import pytest

from pages.ui.text import plain


@pytest.mark.parametrize(
    "text",
    [
        "Sensing range (m)",
        "Undo: Add 4 sensors",
        "Watch the 93.5% in reach",
        "Rows that count, by Battery [V]",
        "north_field-2024.v2.csv",
        "Bob's R&D plot #2, at 12:30!",
        "Lifetime (mAh/day)",
        "-5 < x > +3 = y?",
        "1.5 days; 1,000 m",
    ],
)
def test_ordinary_text_is_left_as_it_is(text):
    assert plain(text) == text


@pytest.mark.parametrize(
    ("text", "escaped"),
    [
        ("**a** _b_ `c` ~d~ $e$", r"\*\*a\*\* \_b\_ \`c\` \~d\~ \$e\$"),
        ("a [b](c)", r"a \[b\](c)"),
        ("<b>&lt;", r"\<b>\&lt;"),
        ("# a", r"\# a"),
        ("1. a", r"1\. a"),
        ("a\n\n- b", "a - b"),
        (":smile:", "\\:\u2060smile:"),
        ("www.a.test b@c.test", "www\u2060.a.test b@\u2060c.test"),
    ],
)
def test_markup_is_escaped(text, escaped):
    assert plain(text) == escaped
