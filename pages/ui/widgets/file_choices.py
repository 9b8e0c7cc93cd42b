"""A control for each choice that reading a file called for. Advice on a file names these controls."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from pages.ui.session.controls import bound, bound_clearable, bound_picks
from pages.ui.session.uploads import Upload
from pages.ui.text import plain
from snlp_core.errors import InputError, Option, options_of, worded
from snlp_core.files.step3_schema.options import ALL, Diagnostics, Role
from snlp_core.files.step3_schema.quantities import VOLTS
from snlp_core.model.time_units import SECONDS

_REPEATS = {
    "latest": "The latest",
    "last": "The last row",
    "first": "The first row",
    ALL: "Every row",
}
_CURRENTS = (("awake", "mA", 1), ("sleep", "µA", 1000))
_MOST_OPTIONS = 200
_CONTROLS = {
    "columns": "set the roles under “Rows and columns”",
    "layer": "pick from the list under the file's name",
    "keep": "use “Rows that count”",
    "repeats": "use “Of a sensor's rows, take”",
    "keep_zero": "tick “0, 0 is a real place”",
    "full_battery": "fill in “A full battery lasts”",
    "volts": "fill in “Volts when empty” and “Volts when full”",
    "awake_current": "fill in “Awake current”",
    "time_unit": "type one under Design → Draw → Name",
    "view": "fill in “View of those with a heading”",
    "dimensions": "tick “Heights count”",
    "hull": "clear “Watch the site that it holds”",
    "sensors": "use Design → Import files",
}


def with_controls(
    message: str | InputError, *, has_system_box: bool = False, own: dict[str, str] | None = None
) -> str:
    """Return a note or an error, with the control for each of its options. A view may name its `own`."""

    def control(option: Option) -> str | None:
        if option.name == "crs" and has_system_box:
            return f"type {option.value.replace('EPSG:CODE', 'its code')} under “Coordinate system”"
        return (_CONTROLS | (own or {})).get(option.name)

    return worded(message, control)


def file_choices(upload: Upload, role: Role, diagnostics: Diagnostics) -> None:
    _layers(upload, diagnostics)
    _rows(upload, diagnostics)
    if role != Role.BATTERIES and (diagnostics.has_charges or upload.options.currents):
        _currents(upload, diagnostics)
    if role == Role.SENSORS:
        _batteries(upload, diagnostics)
    if role == Role.BATTERIES and (diagnostics.gauge == VOLTS or upload.options.volts):
        _volts(upload)
    if role in (Role.SENSORS, Role.TARGETS):
        _attributes(upload, diagnostics)


def _layers(upload: Upload, diagnostics: Diagnostics) -> None:
    if diagnostics.layers is None:
        return
    # Other sheets have other columns and values.
    store = bound_picks(
        f"layers_{upload.key}",
        diagnostics.layers.chosen,
        lambda new: upload.answer(layers=new, keep={}, columns={}, unused=()),
    )
    st.multiselect(
        f"{diagnostics.layer_kind.capitalize()}s to read",
        diagnostics.layers.options,
        placeholder="Choose",
        **store,
    )


def _rows(upload: Upload, diagnostics: Diagnostics) -> None:
    options = upload.options

    def keeping(column: str) -> Callable[[list[str]], None]:
        return lambda new: upload.answer(keep={**upload.options.keep, column: new})

    for number, (column, offer) in enumerate(diagnostics.filters.items()):
        if len(offer.options) <= _MOST_OPTIONS:
            st.multiselect(
                plain(f"Rows that count, by {column}"),
                offer.options,
                format_func=lambda value: value or "(empty)",
                placeholder="Choose",
                **bound_picks(f"keep{number}_{upload.key}", offer.chosen, keeping(column)),
            )
    if diagnostics.repeats is not None:
        chosen = bound_clearable(
            f"repeats_{upload.key}", diagnostics.repeats or None, lambda new: upload.answer(repeats=new)
        )
        st.selectbox(
            "Of a sensor's rows, take", _REPEATS, None, _REPEATS.__getitem__, placeholder="Choose", **chosen
        )
    if diagnostics.zeros:
        st.checkbox(
            "0, 0 is a real place",
            **bound(f"zero_{upload.key}", options.keeps_zero, lambda new: upload.answer(keeps_zero=new)),
        )


def _currents(upload: Upload, diagnostics: Diagnostics) -> None:
    """Ask for the currents that turn mAh into time, and give the sleep drain."""

    def store(name: str, per_milliamp: float, new: float | None) -> None:
        milliamps = None if new is None else new / per_milliamp
        upload.answer(currents=replace(upload.options.currents, **{name: milliamps}))

    for cell, (name, unit, per_milliamp) in zip(
        st.columns(2, vertical_alignment="bottom"), _CURRENTS, strict=True
    ):
        now = getattr(upload.options.currents, name)
        shown = None if now is None else float(f"{now * per_milliamp:.12g}")
        has_column = f"{name}_current" in diagnostics.account.roles.values()
        cell.number_input(
            f"{name.capitalize()} current ({unit})",
            value=None,
            format="%g",
            placeholder="in file" if has_column else None,
            **bound_clearable(f"{name}_current_{upload.key}", shown, partial(store, name, per_milliamp)),
        )


def _batteries(upload: Upload, diagnostics: Diagnostics) -> None:
    options = upload.options
    may_be_volts = any(it.name == "volts" for note in diagnostics.notes for it in options_of(note))
    is_gauge = diagnostics.gauge or may_be_volts or options.full_battery
    time_unit = diagnostics.time_unit if diagnostics.time_unit in SECONDS else None
    if not (is_gauge or time_unit):
        return
    left, right = st.columns(2, vertical_alignment="bottom")
    unit = bound_clearable(f"unit_{upload.key}", time_unit, lambda new: upload.answer(time_unit=new or ""))
    if is_gauge:
        full = bound_clearable(
            f"full_{upload.key}", options.full_battery, lambda new: upload.answer(full_battery=new)
        )
        left.number_input("A full battery lasts", value=None, format="%g", **full)
        right.selectbox("Unit of time", SECONDS, None, placeholder="none", **unit)
    else:
        left.selectbox("Count batteries in", SECONDS, None, **unit)
    if diagnostics.gauge == VOLTS or may_be_volts or options.volts:
        _volts(upload)


def _attributes(upload: Upload, diagnostics: Diagnostics) -> None:
    """Offer a view and heights, where the file seems to have headings or heights."""
    options = upload.options
    attributes = diagnostics.attributes
    if "heading" in attributes or "heading" in options.columns:
        view = bound_clearable(f"view_{upload.key}", options.view, lambda new: upload.answer(view=new))
        st.number_input(
            "View of those with a heading (°)", value=None, format="%g", placeholder="all round", **view
        )
    if "z" in attributes or "z" in options.columns or diagnostics.has_heights:
        in_space = bound(
            f"space_{upload.key}",
            options.dimensions == 3,
            lambda on: upload.answer(dimensions=3 if on else 2),
        )
        st.checkbox(
            "Heights count", help="Distances are then measured in space. It needs targets.", **in_space
        )


def _volts(upload: Upload) -> None:
    """Ask for the volts of an empty and a full battery, which count once both are given."""
    typed = st.session_state.setdefault(f"volts_{upload.key}", {"empty": None, "full": None})

    def store(end: str, volts: float | None) -> None:
        typed[end] = volts
        upload.answer(volts=None if None in typed.values() else tuple(typed.values()))

    for column, (end, value) in zip(st.columns(2), typed.items(), strict=True):
        keywords = bound_clearable(f"volts_{end}_{upload.key}", value, partial(store, end))
        column.number_input(f"Volts when {end}", value=None, format="%g", **keywords)
