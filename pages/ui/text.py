"""Showing text that may hold a user's words. It stays text: no markup in it takes effect."""

import re
from collections.abc import Callable, Iterable
from typing import NoReturn

import streamlit as st

# Streamlit gives a label's source to screen readers, so only what could take effect is escaped.
_MARKUP = re.compile(
    r"""
    (?P<inert>
        (?<=.) \[ (?:[^\W_]|[ %/°-])* \] (?![(\[{:])  # brackets that make no link, as in "Battery [V]"
    )
    | [\\`*~$|\[\]]
    | (?<![^\W_]) _ | _ (?![^\W_])            # inside a word, an underscore is no emphasis
    | < (?!\ )                                # HTML, or a link
    | & (?=\#?\w+;)                           # an entity
    | : (?=\u2060)                            # a directive, such as a colour
    | ^ (?: > | \#(?=\#*(?:\ |$)) | [-+](?=\ |$) | [-=](?=[-=\ ]*$) )  # a quote, heading, list or rule
    """,
    re.VERBOSE,
)
_LIST_NUMBER = re.compile(r"^\d+(?=[.)](?: |$))")
# Links, emoji and icons are found after escapes are undone, so an invisible joiner breaks them up.
# The minutes and seconds of a time of day are none of these.
_FOUND_AFTER_ESCAPING = re.compile(
    r"(?<=:)(?=\S)(?!\d\d(?::\d\d)?(?:[ ,.;!?)]|$))|(?<=@)(?=\S)|(?<=www)(?=\.|$)", re.IGNORECASE
)


def plain(text: str) -> str:
    """Return the text escaped for Streamlit's Markdown, to stand alone, among words or in emphasis."""
    text = _FOUND_AFTER_ESCAPING.sub("\u2060", " ".join(text.split()))
    text = _MARKUP.sub(lambda found: found["inert"] or f"\\{found[0]}", text)
    return _LIST_NUMBER.sub(r"\g<0>\\", text)


def say(text: str) -> None:
    st.markdown(plain(text))


def aside(text: str) -> None:
    st.caption(plain(text))


def warn(notes: Iterable[str]) -> None:
    for note in notes:
        _alert(st.warning, note)


def refuse(message: str) -> NoReturn:
    _alert(st.error, message)
    st.stop()


def _alert(box: Callable[[str], object], message: str) -> None:
    """Show the message. A plugged-in function's traceback follows an empty line, and keeps its lines."""
    sentence, mark, traceback = message.partition("\n\nTraceback")
    box(plain(sentence))
    if mark:
        st.code((mark + traceback).strip(), language=None)


def figures(**named: str | tuple[str, str]) -> None:
    """Figures two to a row, each with an optional explanation. An underscore in a name is a space."""
    with st.container(key=f"figures_{'_'.join(named)}", horizontal=True):
        for name, figure in named.items():
            value, explanation = (figure, None) if isinstance(figure, str) else figure
            st.metric(name.replace("_", " "), plain(value), help=explanation and plain(explanation))
