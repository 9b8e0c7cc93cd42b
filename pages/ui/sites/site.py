"""A site: a document with an id, a name and one history."""

import hashlib
import secrets
import time
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pages.ui.sites.version import Version
from pages.ui.sites.version_text import read_version, version_text
from snlp_core import limits
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.backdrop import Picture
from snlp_core.views.scenes.messages import SiteDraft

RELEASED = "released"
"""The revision of a drawing that an earlier release kept, until it is changed."""
# The nearest steps keep their versions, so that a quick Undo reads no text. More would cost memory.
_STEPS_AT_HAND = 10


class Patch(NamedTuple):
    """Turns one text into another: it keeps `head` and `tail` letters, and puts `middle` between them."""

    head: int
    tail: int
    middle: str

    @classmethod
    def between(cls, old: str, new: str) -> "Patch":
        head = _shared_letters(old, new)
        tail = _shared_letters(old[head:][::-1], new[head:][::-1])
        return cls(head, tail, new[head : len(new) - tail])

    def applied_to(self, text: str) -> str:
        return text[: self.head] + self.middle + text[len(text) - self.tail :]


class Step(NamedTuple):
    """The way from one version of a site to its neighbour in the history."""

    label: str
    """What the visitor did between the two, such as "Add 4 sensors"."""
    patch: Patch
    picture: Picture | None
    version: Version | None = None


def new_id() -> str:
    """Return an id for a site. Ids sort by age, and no two tabs make the same."""
    return f"{time.time_ns():020d}-{secrets.token_hex(4)}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Site:
    id: str = field(default_factory=new_id)
    version: Version
    text: str
    """The version's, to which the nearest steps' patches apply."""
    past: tuple[Step, ...] = ()
    """Nearest first, as `future` is."""
    future: tuple[Step, ...] = ()
    origin: str | None = None
    """The key of the sample that it began as, by which a link may name it."""
    is_sample: bool = False
    """A sample is only looked at. Its first change makes it a site of the visitor's."""
    changes: Mapping[str, int] = field(default_factory=dict)
    """A version vector: how many changes each tab has made. It tells a newer copy from a rival one."""
    draft: SiteDraft | None = None
    """The editor's document, while the version comes from it. It may hold unfinished shapes."""

    @classmethod
    def of(cls, version: Version, origin: str | None = None) -> "Site":
        return cls(version=version, text=version_text(version), origin=origin)

    @classmethod
    def sample(cls, key: str) -> "Site":
        return replace(cls.of(Version(load_sample(key)), key), is_sample=True)

    @property
    def name(self) -> str:
        return " ".join(self.version.scenario.name.split()) or "Untitled"

    @property
    def revision(self) -> str:
        """Stands for this state of the site, in every tab."""
        if not self.changes:
            return RELEASED
        return hashlib.sha256(repr(sorted(self.changes.items())).encode()).hexdigest()[:12]

    def descends_from(self, other: "Site") -> bool:
        return all(self.changes.get(tab, 0) >= count for tab, count in other.changes.items())

    def changed(self, label: str, version: Version, draft: SiteDraft | None = None) -> "Site":
        """Return the site with a new version, and a step back to the present one."""
        text = version_text(version)
        if text == self.text and version.picture == self.version.picture:
            return replace(self, draft=draft)
        past = _bounded((self._step_back(label, text), *self.past))
        return replace(self, version=version, text=text, past=past, future=(), draft=draft)

    def undone(self) -> "Site":
        if not self.past:
            return self
        site, back = self._after(self.past[0])
        return replace(site, past=self.past[1:], future=_bounded((back, *self.future)))

    def redone(self) -> "Site":
        if not self.future:
            return self
        site, back = self._after(self.future[0])
        return replace(site, past=_bounded((back, *self.past)), future=self.future[1:])

    def _after(self, step: Step) -> tuple["Site", Step]:
        """Return the site at the step's other end, and the step that leads back from there."""
        text = step.patch.applied_to(self.text)
        version = step.version or read_version(text, step.picture)
        return replace(self, version=version, text=text, draft=None), self._step_back(step.label, text)

    def _step_back(self, label: str, text: str) -> Step:
        return Step(label, Patch.between(text, self.text), self.version.picture, self.version)


def within_budget(steps: tuple[Step, ...], letters: float) -> tuple[Step, ...]:
    """Return the nearest steps whose patches hold no more than so many letters in all."""
    totals = np.cumsum([len(step.patch.middle) for step in steps])
    return steps[: np.count_nonzero(totals <= letters)]


def _bounded(steps: tuple[Step, ...]) -> tuple[Step, ...]:
    steps = within_budget(steps[: limits.APP_UNDO_STEPS], limits.APP_UNDO_LETTERS)
    return (*steps[:_STEPS_AT_HAND], *(step._replace(version=None) for step in steps[_STEPS_AT_HAND:]))


def _shared_letters(one: str, other: str) -> int:
    """Return the length of the start that two texts share."""
    length = min(len(one), len(other))
    first, second = (
        np.frombuffer(text[:length].encode("ascii", "replace"), np.uint8) for text in (one, other)
    )
    differences = np.flatnonzero(first != second)
    return int(differences[0]) if len(differences) else length
