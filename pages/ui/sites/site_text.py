"""The snlp-site format: a site with its history, packed into one string for the browser's storage.

A backdrop's picture follows after a tilde, so that an edit need not send it again.
"""

import zlib
from dataclasses import replace
from itertools import takewhile
from typing import Annotated

from pydantic import BaseModel, Field

from pages.ui.sites.site import RELEASED, Patch, Site, Step, within_budget
from pages.ui.sites.version import Version
from pages.ui.sites.version_text import read_version
from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.pictures import picture_from_url
from snlp_core.files.step1_source.source import naming
from snlp_core.files.stored.lesson import read_lesson
from snlp_core.files.stored.packing import packed, unpacked
from snlp_core.files.stored.samples import SAMPLES
from snlp_core.files.stored.versions import Format
from snlp_core.model.backdrop import Picture
from snlp_core.views.scenes.messages import StoredSite

_Count = Annotated[int, Field(ge=0)]
_Steps = Annotated[list[tuple[str, _Count, _Count, str]], Field(max_length=limits.APP_UNDO_STEPS)]
_NAME = "A site that this browser kept"


class _Site(BaseModel):
    text: Annotated[str, Field(pattern=r"^[ -~]*$")]
    past: _Steps
    future: _Steps
    origin: str | None
    changes: dict[str, _Count]


_SITE = Format("snlp-site", _Site)


def site_text(site: Site) -> str:
    """Return the packed site, without its picture."""
    document = _SITE.envelope(1) | {
        "text": site.text,
        "past": _stored_steps(site.past, site.version.picture),
        "future": _stored_steps(site.future, site.version.picture),
        "origin": site.origin,
        "changes": dict(site.changes),
    }
    return packed(document, zlib.Z_DEFAULT_COMPRESSION)


def read_site(stored: StoredSite) -> Site:
    """Return the site that the browser kept, in this format or an earlier release's."""
    if stored["revision"] == RELEASED:
        return _read_drawing(stored)
    text, _, data_url = stored["text"].partition("~")
    with naming(_NAME):
        found = _SITE.read(unpacked(text, _SITE), [])
        picture = picture_from_url(data_url, []) if data_url else None
        site = Site(
            id=stored["id"],
            version=read_version(found.text, picture),
            text=found.text,
            past=tuple(Step(label, Patch(*patch), picture) for label, *patch in found.past),  # type: ignore[arg-type]
            future=tuple(Step(label, Patch(*patch), picture) for label, *patch in found.future),  # type: ignore[arg-type]
            origin=found.origin if found.origin in SAMPLES else None,
            changes=found.changes,
        )
        if site.revision != stored["revision"]:
            raise InputError("It is damaged: its revision does not match its content.")
    return site


def _stored_steps(steps: tuple[Step, ...], picture: Picture | None) -> list[tuple[str, int, int, str]]:
    """Return the steps worth their room. They end where one would need another picture."""
    usable = tuple(takewhile(lambda step: step.picture in (None, picture), steps))
    return [(step.label, *step.patch) for step in within_budget(usable, limits.KEPT_UNDO_LETTERS)]


def _read_drawing(stored: StoredSite) -> Site:
    """Earlier releases kept a drawing as a lesson."""
    scenario = read_lesson(stored["text"], _NAME).scenario
    with naming(_NAME):
        limits.APP_SENSORS.check(len(scenario.ids))
    return replace(Site.of(Version(scenario)), id=stored["id"])
