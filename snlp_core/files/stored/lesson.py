"""The snlp-lesson format: a view of the app, packed into one string for a link or a bookmark.

Earlier releases kept drawings in the browser as lessons, with a backdrop's picture after a tilde.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import naming
from snlp_core.files.stored.packing import packed, unpacked
from snlp_core.files.stored.samples import SAMPLES, load_sample
from snlp_core.files.stored.scenario_file import Number, scenario_document, scenario_from_document
from snlp_core.files.stored.versions import Document, Format, unknown_keys_note
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import DEFAULT_SLICE, Settings

_ADJUSTABLE = ("range", "share", "name", "length_unit", "time_unit")
_NEW_SETTINGS = ("slice", "tiling")  # in version 2


@dataclass(frozen=True, eq=False)
class Lesson:
    """A view of the app. `scenario` may be the sample `sample` with another range, share, name or units."""

    scenario: Scenario
    settings: Settings
    sample: str | None = None
    page: str = ""
    view: str = ""
    focus: dict[str, float] = field(default_factory=dict)
    """The step: the chosen sensor, shift, frame, seed and the like."""
    presenting: bool = False
    notes: Sequence[str] = ()
    """What the user should know about how it was read."""


class _Part(BaseModel):
    model_config = ConfigDict(extra="allow")


class _Sample(_Part):
    key: str
    range: Number | None = None
    share: Number | None = None
    name: str | None = None
    length_unit: str | None = None
    time_unit: str | None = None


class _Settings(_Part):
    method: str
    epsilon: Number
    delta: Number
    k: Annotated[int, Field(lt=2**53)] | None
    """No larger whole number fits a browser's control."""
    scaling: str
    inner: str
    slice: Number = DEFAULT_SLICE
    tiling: str = "square"


class _Lesson(_Part):
    sample: _Sample | None = None
    scenario: dict[str, Any] | None = None
    settings: _Settings
    page: str = ""
    view: str = ""
    focus: Annotated[dict[str, Annotated[Number, Field(ge=0, le=1e15)]], Field(max_length=100)] = {}
    presenting: bool = False


def _version_1_to_2(document: Document, notes: list[str]) -> Document:
    """Drop the keys that version 2 gave a meaning: a sample's share, and the slice and the tiling."""
    for name, new_key in (("sample", "share"), *(("settings", key) for key in _NEW_SETTINGS)):
        part = document.get(name)
        if isinstance(part, dict) and new_key in part:
            notes.append(f"The key {new_key} is not part of version 1 and was ignored.")
            document = document | {name: {key: value for key, value in part.items() if key != new_key}}
    return document


LESSON = Format("snlp-lesson", _Lesson, (_version_1_to_2,))


def lesson_text(lesson: Lesson) -> str:
    if lesson.sample is None:
        whole = scenario_document(lesson.scenario)
        document = LESSON.envelope(min(whole["version"], LESSON.newest)) | {"scenario": whole}
    else:
        changes = _changes(load_sample(lesson.sample), lesson.scenario)
        document = LESSON.envelope(2 if "share" in changes else 1)
        document["sample"] = {"key": lesson.sample, **changes}
    document["settings"] = {name: getattr(lesson.settings, name) for name in _Settings.model_fields}
    for name in _NEW_SETTINGS:
        if document["settings"][name] == _Settings.model_fields[name].default:
            del document["settings"][name]
        elif document["version"] == 1:
            document["version"] = 2
    step = {"page": lesson.page, "view": lesson.view, "focus": lesson.focus, "presenting": lesson.presenting}
    document |= {key: value for key, value in step.items() if value}
    return packed(document)


def is_adjusted_sample(scenario: Scenario, key: str) -> bool:
    """Tell whether the scenario is that sample, with at most another range, share, name or units."""
    sample = load_sample(key)
    return replace(sample, **_changes(sample, scenario)).fingerprint == scenario.fingerprint


def _changes(sample: Scenario, scenario: Scenario) -> Document:
    now = {name: getattr(scenario, name) for name in _ADJUSTABLE}
    return {name: value for name, value in now.items() if value != getattr(sample, name)}


def read_lesson(text: str, name: str) -> Lesson:
    notes: list[str] = []
    text, _, picture = text.partition("~")
    with naming(name):
        found = LESSON.read(unpacked(text, LESSON), notes)
        chosen = found.settings.model_dump(include=set(_Settings.model_fields))
        settings = Settings(**chosen, time_limit=limits.APP_FIRST_SOLVE)
        notes += unknown_keys_note(filter(None, [found, found.settings, found.sample]))
        if found.sample is not None:
            scenario = _adjusted_sample(found.sample)
    if picture and found.scenario and isinstance(found.scenario.get("backdrop"), dict):
        found.scenario["backdrop"]["picture"] = picture
    if found.sample is None:
        scenario = scenario_from_document(found.scenario, name).scenario
    return Lesson(
        scenario=scenario,
        settings=settings,
        sample=found.sample.key if found.sample else None,
        page=found.page,
        view=found.view,
        focus=found.focus,
        presenting=found.presenting,
        notes=[f"{name}: {note}" for note in notes],
    )


def _adjusted_sample(sample: _Sample) -> Scenario:
    if sample.key not in SAMPLES:
        raise InputError(f"There is no sample {sample.key[:40]!r}. Upgrade SNLP Explorer.")
    return replace(load_sample(sample.key), **sample.model_dump(include=set(_ADJUSTABLE), exclude_none=True))
