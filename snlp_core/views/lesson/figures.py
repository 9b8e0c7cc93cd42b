"""The stages' figures for slides: the lesson's own pictures at its first setting, as SVG files."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from snlp_core.views.exports.headless import run_script
from snlp_core.views.lesson.messages import Contents
from snlp_core.views.web import bundle

_VIEWS = {
    "snap.svg": "snap/grid",
    "partitions.svg": "partitions/shifts",
    "squares.svg": "covers/squares",
    "covers.svg": "covers/covers",
    "rounds.svg": "covers/rounds",
    "schedule.svg": "schedule/play",
    "timeline.svg": "schedule/play",
}
FIGURE_NAMES = tuple(_VIEWS)
_MOMENT = 0.4  # Of the lifetime: some batteries are spent by then, and others are full.


def lesson_figures(contents: Contents, browser: Path) -> dict[str, str]:
    """Return each file's text by its name. A figure is left out if the run has nothing for it."""
    figures = json.dumps(list(_stills(contents)), allow_nan=False).replace("<", "\\u003c")
    script = f"{bundle.script('slides.js')}\ndrawSlides({figures});"
    files: dict[str, str] = json.loads(run_script(browser, script, bundle.style()))
    return files


def _stills(contents: Contents) -> Iterator[dict[str, Any]]:
    views = contents["settings"][contents["first"]]["views"]
    for name, address in _VIEWS.items():
        view = views[address]
        picture: dict[str, Any] = {**view["exhibits"][view.get("first", 0)]["picture"], "plays": False}
        is_timeline = name == "timeline.svg"
        if picture["widget"] == "player":
            lifetime = picture["runs"][0]["lifetime"]
            # A run that ended before its stages shows its schedule in place of each.
            if address != "schedule/play" or (is_timeline and not lifetime):
                continue
            picture["startAt"] = _MOMENT * lifetime
        elif name == "rounds.svg":
            if "curves" not in picture:
                continue
            picture["frame"] = len(picture["frames"]) - 1
        yield {"name": name, "picture": picture, "isTimeline": is_timeline}
