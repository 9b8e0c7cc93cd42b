"""The notes beside a picture, as HTML. What a function takes is plain text, unless it says otherwise."""

import re
from collections.abc import Iterable, Mapping
from html import escape

_LIST_ITEM = re.compile(r"^\d+\. ", re.MULTILINE)
_NO_PLACE_TO_BREAK = re.compile(r" (?=[+−×·=≤] )|(?<= [+−×·=≤]) |(?<=\d) (?=k?m\b)")


def as_markdown(text: str) -> str:
    """Return a user's words in a form that `from_markdown` leaves as text."""
    return re.sub(r"[\\*]", r"\\\g<0>", " ".join(text.split()))


def from_markdown(text: str) -> str:
    """Convert the Markdown that the lemmas use: paragraphs, numbered lists and emphasis."""
    blocks = []
    for block in filter(None, text.split("\n\n")):
        if _LIST_ITEM.match(block):
            items = "".join(f"<li>{_inline(item)}</li>" for item in _LIST_ITEM.split(block)[1:])
            blocks.append(f"<ol>{items}</ol>")
        else:
            blocks.append(f"<p>{_inline(block)}</p>")
    return "".join(blocks)


def proof(text: str, formula: str) -> str:
    """Convert a lemma's Markdown, and put the formula, which is HTML, after its claim."""
    claim, _, steps = text.partition("\n\n")
    return from_markdown(claim) + formula + from_markdown(steps)


def _as_html(text: str) -> str:
    """Escape the text, and keep each formula and each length on one line."""
    return _NO_PLACE_TO_BREAK.sub("\u00a0", escape(" ".join(text.split())))


def _inline(text: str) -> str:
    text = re.sub(r"\\(.)", lambda found: f"&#{ord(found[1])};", _as_html(text))
    text = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", text)
    return re.sub(r"\*(.+?)\*", r"<i>\1</i>", text)


def paragraph(text: str, kind: str = "", opening: str = "") -> str:
    """Return a paragraph of the class `kind` that starts with `opening` in bold, or nothing for no text."""
    if not text:
        return ""
    start = f'<p class="{kind}">' if kind else "<p>"
    return f"{start}{f'<b>{escape(opening)}</b> ' if opening else ''}{_as_html(text)}</p>"


def paragraphs(texts: Iterable[str], kind: str = "") -> str:
    return "".join(paragraph(text, kind) for text in texts)


def guide(notice: str, attempt: str = "") -> str:
    return paragraph(notice, "notice") + paragraph(attempt, "attempt", "Try.")


def figures(named: Mapping[str, str | tuple[str, str]]) -> str:
    entries = []
    for name, figure in named.items():
        value, explanation = (figure, "") if isinstance(figure, str) else figure
        title = f' title="{escape(explanation)}"' if explanation else ""
        entries.append(f"<div{title}><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>")
    return f"<dl>{''.join(entries)}</dl>" if entries else ""
