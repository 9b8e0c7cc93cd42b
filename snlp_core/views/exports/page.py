"""What the report and the notebook's frame share: one HTML page that plays, and needs no network."""

import json
from string import Template

from snlp_core.views.scenes.messages import Show
from snlp_core.views.web import bundle


def playing_page(title: str, body: str, show: Show, kind: str) -> str:
    """Return a page of the markup `title` and `body`, whose element with the id "race" plays the show.

    `kind` is the class of the page, which `page.html` styles.
    """
    return Template((bundle.WEB / "page.html").read_text(encoding="utf-8")).substitute(
        title=title,
        kind=kind,
        body=body,
        style=bundle.style(),
        script=bundle.script(),
        # With no "<" left, nothing in a name can close the script element.
        show=json.dumps(show, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
    )
