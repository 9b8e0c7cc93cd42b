"""A control for each choice that reading a file called for. A plain file shows only its columns."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.ui.session.controls import bound, bound_clearable, bound_picks
from pages.ui.session.state import visit
from pages.ui.session.uploads import Upload
from pages.ui.text import plain
from snlp_core.files.step1_source.columns import NO_COLUMN, PLACING, TRAITS
from snlp_core.files.step3_schema.answers import ALL, Findings, Role
from snlp_core.files.step3_schema.quantities import VOLTS
from snlp_core.model.time_units import SECONDS

_REPEATS = {
    "latest": "The latest reading",
    "last": "The last row",
    "first": "The first row",
    ALL: "Every row",
}
_COLUMNS = {
    "x": "x or longitude",
    "y": "y or latitude",
    "place": "Both in one cell",
    "zone": "Zone or system",
}
_MOST_OPTIONS = 200


def file_choices(upload: Upload, role: Role, findings: Findings) -> None:
    _layers(upload, findings)
    _rows(upload, findings)
    if role == Role.SENSORS:
        _batteries(upload, findings)
        _traits(upload, findings)
    _columns(upload, role, findings)


def _layers(upload: Upload, findings: Findings) -> None:
    if findings.layers is None:
        return
    # Other sheets have other columns and values.
    store = bound_picks(
        f"layers_{upload.key}",
        findings.layers.chosen,
        lambda new: upload.answer(layers=new, keep={}, columns={}),
    )
    st.multiselect(
        f"{findings.layer_kind.capitalize()}s to read", findings.layers.options, placeholder="Choose", **store
    )


def _rows(upload: Upload, findings: Findings) -> None:
    answers = upload.answers

    def keeping(column: str) -> Callable[[list[str]], None]:
        return lambda new: upload.answer(keep={**upload.answers.keep, column: new})

    for number, (column, offer) in enumerate(findings.filters.items()):
        if len(offer.options) <= _MOST_OPTIONS:
            st.multiselect(
                plain(f"Rows that count, by {column}"),
                offer.options,
                format_func=lambda value: value or "(empty)",
                placeholder="Choose",
                **bound_picks(f"keep{number}_{upload.key}", offer.chosen, keeping(column)),
            )
    if findings.repeats is not None:
        chosen = bound_clearable(
            f"repeats_{upload.key}", findings.repeats or None, lambda new: upload.answer(repeats=new)
        )
        st.selectbox(
            "Of a sensor's rows, take", _REPEATS, None, _REPEATS.__getitem__, placeholder="Choose", **chosen
        )
    if findings.zeros:
        st.checkbox(
            "0, 0 is a real place",
            **bound(f"zero_{upload.key}", answers.keeps_zero, lambda new: upload.answer(keeps_zero=new)),
        )


def _batteries(upload: Upload, findings: Findings) -> None:
    answers = upload.answers
    if not (findings.gauge or findings.time_unit or answers.full_battery):
        return
    left, right = st.columns(2, vertical_alignment="bottom")
    unit = bound_clearable(
        f"unit_{upload.key}", findings.time_unit or None, lambda new: upload.answer(time_unit=new or "")
    )
    if findings.gauge or answers.full_battery:
        full = bound_clearable(
            f"full_{upload.key}", answers.full_battery, lambda new: upload.answer(full_battery=new)
        )
        left.number_input("A full battery lasts", value=None, format="%g", **full)
        right.selectbox("Unit of time", SECONDS, None, placeholder="none", **unit)
    else:
        left.selectbox("Count batteries in", SECONDS, None, **unit)
    if findings.gauge == VOLTS or answers.volts:
        _volts(upload)


def _traits(upload: Upload, findings: Findings) -> None:
    """Only for those that the file seems to have."""
    answers, traits = upload.answers, findings.traits
    for trait in (it for it in ("range", "view") if it in traits):

        def store(is_read: bool, trait: str = trait) -> None:
            others = {key: value for key, value in upload.answers.columns.items() if key != trait}
            upload.answer(columns=others | ({trait: traits[trait]} if is_read else {}))

        label = plain(f"Each has its own {trait}, in {traits[trait]}")
        st.checkbox(label, **bound(f"own_{trait}_{upload.key}", trait in answers.columns, store))
    if "heading" in traits or "heading" in answers.columns:
        view = bound_clearable(f"view_{upload.key}", answers.view, lambda new: upload.answer(view=new))
        st.number_input(
            "View of those with a heading (°)", value=None, format="%g", placeholder="all round", **view
        )
    if "z" in traits or "z" in answers.columns or findings.has_heights:
        in_space = bound(
            f"space_{upload.key}",
            answers.dimensions == 3,
            lambda on: upload.answer(dimensions=3 if on else 2),
        )
        st.checkbox(
            "Heights count", help="Distances are then measured in space. It needs targets.", **in_space
        )


def _volts(upload: Upload) -> None:
    """They count once both are given."""
    typed = st.session_state.setdefault(f"volts_{upload.key}", {"empty": None, "full": None})

    def store(end: str, volts: float | None) -> None:
        typed[end] = volts
        upload.answer(volts=None if None in typed.values() else tuple(typed.values()))

    for column, (end, value) in zip(st.columns(2), typed.items(), strict=True):
        keywords = bound_clearable(f"volts_{end}_{upload.key}", value, partial(store, end))
        column.number_input(f"Volts when {end}", value=None, format="%g", **keywords)


def _columns(upload: Upload, role: Role, findings: Findings) -> None:
    roles = [
        *(_COLUMNS if findings.has_cell_places else ()),
        *(("id", "battery") if role == Role.SENSORS else ()),
        *(TRAITS if role == Role.SENSORS and (findings.traits or visit().shows_real_sensors) else ()),
    ]
    if not (findings.columns and roles):
        return

    def choosing(name: str) -> Callable[[str | None], None]:
        def store(new: str | None) -> None:
            others = {key: value for key, value in upload.answers.columns.items() if key != name}
            upload.answer(columns=others | ({name: new} if new else {}))

        return store

    # A number tells apart two columns with one name, unless a column is named by a number.
    options = {
        name if name.isdecimal() else str(number): name for number, name in enumerate(findings.columns, 1)
    }
    with st.expander("Columns"):
        for name in roles:
            own = options if name in PLACING else options | {NO_COLUMN: "none"}
            picked = bound_clearable(
                f"column_{name}_{upload.key}", upload.answers.columns.get(name), choosing(name)
            )
            st.selectbox(
                _COLUMNS.get(name, name), own, None, own.__getitem__, placeholder="automatic", **picked
            )
