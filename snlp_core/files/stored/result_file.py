"""The snlp-result format."""

from collections.abc import Mapping, Sequence
from typing import Annotated

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source, decode, naming, parse_json
from snlp_core.files.stored.packing import to_text
from snlp_core.files.stored.scenario_file import Number
from snlp_core.files.stored.versions import Document, Format, unknown_keys_note
from snlp_core.model.radio import SINK
from snlp_core.model.result import Result
from snlp_core.model.schedule import Choices, Schedule
from snlp_core.runtime.stop import Stop

_Time = Annotated[Number, Field(ge=0)]
_Index = Annotated[int, Field(strict=True, ge=0, le=limits.LARGEST_NUMBER)]


class _Result(BaseModel):
    model_config = ConfigDict(extra="allow")
    method: str = ""
    sensor_count: object = None  # Only for a person who reads the file.
    lifetime: _Time
    range: Annotated[Number, Field(gt=0)]
    upper_bound: _Time
    stop: Stop = Stop.FINISHED
    slot: Annotated[Number, Field(gt=0)] | None = None
    notes: tuple[str, ...] = ()
    on: dict[str, list[tuple[_Time, _Time]]]
    levels: dict[str, list[tuple[_Time, _Time, _Index]]] | None = None
    routes: dict[str, list[tuple[_Time, _Time, str | None]]] | None = None


_NEW_IN_2 = ("levels", "routes")


def _version_1_to_2(document: Document, notes: list[str]) -> Document:
    dropped = [key for key in _NEW_IN_2 if key in document]
    remarks = document.get("notes", [])
    if not (isinstance(remarks, list) and all(isinstance(remark, str) for remark in remarks)):
        dropped.append("notes")  # Someone's own, from before the key had a meaning.
    if dropped:
        notes.append(f"These keys are not part of version 1 and were ignored: {', '.join(dropped)}.")
    return {key: value for key, value in document.items() if key not in dropped}


RESULT = Format("snlp-result", _Result, (_version_1_to_2,))


def result_text(result: Result) -> str:
    new_in_2 = {key: getattr(result, key) for key in _NEW_IN_2 if getattr(result, key)}
    document = {
        **RESULT.envelope(version=2 if new_in_2 else 1),
        "method": result.method,
        "sensor_count": len(result.ids),
        "lifetime": result.lifetime,
        "range": float(result.range),
        "upper_bound": result.upper_bound,
        "stop": result.stop.value,
        **({} if result.slot is None else {"slot": float(result.slot)}),
        **({"notes": result.notes} if result.notes else {}),
        "on": result.on,
        **new_in_2,
    }
    return to_text(document, "on", *_NEW_IN_2)


def read_result(source: Source) -> tuple[Result, list[str]]:
    notes: list[str] = []
    with naming(source.name):
        found = RESULT.read(parse_json(decode(source.data, notes)), notes)
        ids = _ids(found)
        schedule = _schedule(found, {name: index for index, name in enumerate(ids)})
    result = Result(
        method=found.method,
        ids=ids,
        schedule=schedule,
        range=found.range,
        upper_bound=found.upper_bound,
        stop=found.stop,
        slot=found.slot,
        notes=found.notes,
    )
    return result, [f"{source.name}: {note}" for note in notes + unknown_keys_note([found])]


def _ids(found: _Result) -> tuple[str, ...]:
    routes = found.routes or {}
    hops = (hop for intervals in routes.values() for *_, hop in intervals if hop is not None)
    return tuple(dict.fromkeys([*found.on, *(found.levels or ()), *routes, *hops]))


def _schedule(found: _Result, index_of: dict[str, int]) -> Schedule:
    routes = {
        name: [(start, end, SINK if hop is None else index_of[hop]) for start, end, hop in intervals]
        for name, intervals in (found.routes or {}).items()
    }
    sensors, starts, ends, _ = _choices(found.on, index_of, 2)
    levels, hops = (_choices(own, index_of, 3) if own else None for own in (found.levels, routes))
    return Schedule(found.lifetime, sensors, starts, ends, levels, hops)


def _choices(by_id: Mapping[str, Sequence[Sequence[float]]], index_of: dict[str, int], width: int) -> Choices:
    owners = np.repeat(np.arange(len(by_id)), [len(intervals) for intervals in by_id.values()])
    table = np.array([interval for intervals in by_id.values() for interval in intervals]).reshape(-1, width)
    starts, ends = table[:, 0], table[:, 1]
    if (ends < starts).any():
        bad = (ends < starts).argmax()
        name = list(by_id)[owners[bad]]
        raise InputError(f"Sensor {name!r} has an interval from {starts[bad]:g} back to {ends[bad]:g}.")
    lasting = starts < ends
    sensors = np.array([index_of[name] for name in by_id], int)[owners]
    values = table[:, 2:].sum(axis=1).astype(int)
    return Choices._make(column[lasting] for column in (sensors, starts, ends, values))
