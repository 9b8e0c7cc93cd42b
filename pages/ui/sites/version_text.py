"""A version of a site as JSON text, and back.

Places stay on the flat map, beside its projection. Degrees would be projected round another centre when
they are read, and a promised schedule might then leave a gap.
"""

import json
from dataclasses import asdict, replace
from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, Field, NaiveDatetime

from pages.ui.sites.version import FIRST_START, LAST_START, SetAside, Timing, Version
from snlp_core import limits
from snlp_core.analysis.risk.hazards import USUAL_HAZARDS, Hazards
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source, parse_json
from snlp_core.files.stored.result_file import read_result, result_text
from snlp_core.files.stored.scenario_file import Number, scenario_document, scenario_from_document
from snlp_core.files.stored.versions import Document, Format
from snlp_core.geometry.outline import area_from_rings, rings_of
from snlp_core.model.backdrop import Backdrop, Picture
from snlp_core.model.projection import Projection, is_geographic
from snlp_core.model.radio import Radio
from snlp_core.model.scenario import Scenario

_Point = tuple[Number, Number]


class _Projection(BaseModel):
    crs: str
    longitude: Annotated[Number, Field(ge=-180, le=180)]
    latitude: Annotated[Number, Field(ge=-90, le=90)]


class _Radio(BaseModel):
    sinks: list[_Point]
    range: Number
    send: Number
    receive: Number
    amplifier: Number
    relay: Number


class _Version(BaseModel):
    scenario: dict[str, Any]
    projection: _Projection | None = None
    backdrop: tuple[_Point, _Point] | None = None
    unused_area: list[list[Annotated[list[_Point], Field(min_length=3)]]] | None = None
    unused_targets: list[_Point] | None = None
    unused_radio: _Radio | None = None
    added: dict[str, str] = {}
    slot: Annotated[Number, Field(gt=0, le=limits.LARGEST_NUMBER)] | None = None
    start: Annotated[NaiveDatetime, Field(ge=FIRST_START, le=LAST_START)] | None = None
    spread: Number = USUAL_HAZARDS.spread
    failures: Number = USUAL_HAZARDS.failures
    spare_watchers: Annotated[int, Field(ge=0)] = 0
    promise: dict[str, Any] | None = None


_VERSION = Format("snlp-site-version", _Version)


def version_text(version: Version) -> str:
    """Return the version as ASCII JSON, without its backdrop's picture."""
    scenario = version.scenario
    document = _VERSION.envelope(1)
    document["scenario"] = scenario_document(replace(scenario, projection=None, backdrop=None))
    if any(scenario.assumed):  # A file does not say that its scenario gave no batteries.
        document["scenario"]["assumed"] = {key: it for key, it in scenario.assumed._asdict().items() if it}
    if scenario.projection is not None:
        document["projection"] = asdict(scenario.projection)
    if scenario.backdrop is not None:
        document["backdrop"] = scenario.backdrop.top_left, scenario.backdrop.top_right
    document |= _set_aside_keys(version.set_aside)
    if version.added:
        document["added"] = dict(version.added)
    if version.timing is not None:
        document["slot"] = version.timing.slot
        document["start"] = version.timing.start and version.timing.start.isoformat()
    if version.hazards != USUAL_HAZARDS:
        document |= asdict(version.hazards)
    if version.promise is not None:
        document["promise"] = json.loads(result_text(version.promise))
    return json.dumps(document, separators=(",", ":"))


def read_version(text: str, picture: Picture | None) -> Version:
    """Return the version that `version_text` wrote. Any other text raises `InputError`."""
    found = _VERSION.read(parse_json(text), [])
    scenario = _scenario(found, picture)
    promise = None
    if found.promise is not None:
        source = Source("Its schedule", json.dumps(found.promise).encode())
        promise = read_result(source)[0].for_sensors(scenario.ids)
    timing = None if found.slot is None else Timing(found.slot, found.start)
    ids = set(scenario.ids)
    added = {name: candidate for name, candidate in found.added.items() if name in ids}
    hazards = Hazards(found.spread, found.failures, found.spare_watchers)
    return Version(scenario, _set_aside(found), added, promise, timing, hazards)


def _scenario(found: _Version, picture: Picture | None) -> Scenario:
    scenario = scenario_from_document(found.scenario, "Its scenario").scenario
    limits.APP_SENSORS.check(len(scenario.ids))
    if found.projection is not None:
        is_geographic(found.projection.crs)  # It refuses an unknown system.
        scenario = replace(scenario, projection=Projection(**found.projection.model_dump()))
    if found.backdrop is None:
        return scenario
    if picture is None:
        raise InputError("Its backdrop has no picture.")
    return replace(scenario, backdrop=Backdrop(picture, *found.backdrop))


def _set_aside_keys(unused: SetAside) -> Document:
    keys: Document = {}
    if unused.area is not None:
        keys["unused_area"] = [[ring.tolist() for ring in rings] for rings in rings_of(unused.area)]
    if unused.targets is not None:
        keys["unused_targets"] = unused.targets.tolist()
    if unused.radio is not None:
        keys["unused_radio"] = {"sinks": unused.radio.sinks.tolist(), **unused.radio.figures}
    return keys


def _set_aside(found: _Version) -> SetAside:
    parts = [[np.array(ring) for ring in rings] for rings in found.unused_area or []]
    return SetAside(
        area_from_rings(parts)[0] if parts else None,
        np.array(found.unused_targets) if found.unused_targets else None,
        None if found.unused_radio is None else Radio(**found.unused_radio.model_dump()),
    )
