"""Callbacks for buttons, and keywords for controls that show a value of the visit and hand on a new one.

A click that comes during a callback ends it at its next look into `st.session_state`, and its work would be
lost. So a callback reaches the visit through its closure, and a widget's value through `widget_value`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from pages.ui.session.state import visit

Store = Callable[[Any], object]


@dataclass
class _Control:
    """What the browser shows in one control."""

    value: Any
    replacements: int = 0


def guarded(action: Callable[[], object]) -> Callable[[], None]:
    """Return a callback that carries out the action as the visitor's own."""
    return partial(visit().attempt, action)


def on_this_version(action: Callable[[], object]) -> Callable[[], None]:
    """Return a callback for a change that was worked out for the site as it is now.

    It does nothing once the site has changed or another is open, as after the first half of a double click.
    """
    now = visit()
    version = now.site.version
    return guarded(lambda: now.site.version is version and action())


def widget_value(key: str) -> Any:
    """Return a widget's value, in a way that no click can interrupt."""
    return st.session_state.to_dict().get(key)


def bound(key: str, value: Any, store: Store) -> dict[str, Any]:
    """Return the keywords for a number, a slider, a switch, a time or a text."""
    return _kept_in_step(key, value, store) | {"value": value}


def bound_choice(key: str, options: Iterable[Any], value: Any, store: Store) -> dict[str, Any]:
    """Return the keywords for a select box or radio buttons."""
    listed = list(options)
    return _kept_in_step(key, value, store) | {"options": listed, "index": listed.index(value)}


def bound_picks(key: str, value: Any, store: Store) -> dict[str, Any]:
    """Return the keywords for pills, a segmented control or a multiselect."""
    return _kept_in_step(key, value, store) | {"default": value}


def bound_clearable(key: str, value: Any, store: Store) -> dict[str, Any]:
    """Return the keywords for a control that can be emptied.

    Its default must stay None, and a control that loads late shows its default. So its value goes out with
    every run.
    """
    keywords = _kept_in_step(key, value, store)
    if value is not None:
        st.session_state[keywords["key"]] = value
    return keywords


def focused(name: str, value: float) -> dict[str, Any]:
    """Return `bound`'s keywords for an entry of the visit's focus."""
    return bound(f"focus_{name}", value, into_focus(name))


def focused_choice(name: str, options: Iterable[int], value: int) -> dict[str, Any]:
    return bound_choice(f"focus_{name}", options, value, into_focus(name))


def into_focus(name: str) -> Store:
    focus = visit().focus
    return lambda new: focus.update({name: new})


def _kept_in_step(name: str, value: Any, store: Store) -> dict[str, Any]:
    """Return a key and a callback. If the visit's value is not the control's, a new control takes its place.

    Every request from the browser repeats every control's value, also one that it has yet to update. Set in
    place, a new value would make that repeat look like the visitor's edit.
    """
    controls: dict[str, _Control] = st.session_state.setdefault("controls", {})
    if name not in controls:
        st.session_state[name] = value  # A tab that outlived its server may still send an old one.
        controls[name] = _Control(value)
    elif controls[name].value != value:
        controls[name] = _Control(value, controls[name].replacements + 1)
    control = controls[name]
    # Streamlit trims a key to make its CSS class, so the class stays the same.
    key = name + f"{control.replacements:b}".lstrip("0").translate({ord("0"): " ", ord("1"): "\t"})

    keep = guarded(lambda: store(control.value))

    def hear() -> None:
        # Streamlit also calls this for a repeat from a control that has left the page.
        if (new := st.session_state.to_dict().get(key, control.value)) != control.value:
            control.value = new
            keep()

    return {"key": key, "on_change": hear}
