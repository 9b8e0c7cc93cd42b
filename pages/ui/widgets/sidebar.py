"""The side bar: the site and the settings, as far as they act on the view that is open."""

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.ui.session.ahead import SLIDER_STEP
from pages.ui.session.controls import bound, bound_choice, guarded
from pages.ui.session.state import Visit
from pages.ui.text import plain
from pages.ui.widgets.relevant_controls import relevant_controls
from pages.ui.widgets.site_list import site_list
from pages.ui.widgets.street_map import street_map_switch
from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.lessons.tour import SMALL_K
from snlp_core.methods.registry import INNER_SOLVERS, METHODS, title_of
from snlp_core.model.scenario import check_range
from snlp_core.model.settings import SCALINGS
from snlp_core.paper.tilings import TILINGS
from snlp_core.wording.quantities import with_unit

_DELTA_HELP = "A larger δ means a coarser grid. The schedule needs 1 + δ times the range. At 0 nothing snaps."
_BY_HAND = "The width k = {k} is set by hand, and not by ε, the lifetime that may be lost."
_SCALING_HELP = (
    "How the k schedules are shortened to fit the batteries. **paper**: by (1 − ε)/k, as published. "
    "**tight**: by one factor, as large as the batteries allow. **optimal**: by a weight for each, "
    "from an LP."
)


def side_bar(visit: Visit) -> None:
    relevant = relevant_controls(visit)
    for name, control in _MAIN_CONTROLS.items():
        # Each keeps its own place, so that one which comes or goes does not rebuild the others.
        with st.empty():
            if name in relevant:
                control(visit)
    with st.empty():
        if rare := [control for name, control in _RARE_CONTROLS.items() if name in relevant]:
            with st.expander(_rare_settings(visit, relevant), key="more"):
                for control in rare:
                    control(visit)
    with st.empty():
        if "site" in relevant and visit.scenario.projection is not None:
            with st.container():
                street_map_switch()


def scaling_choice(visit: Visit, key: str = "scaling", **look: Any) -> None:
    scaling = bound_choice(key, SCALINGS, visit.settings.scaling, lambda new: visit.change(scaling=new))
    st.selectbox("Scaling", format_func="{} scaling".format, help=_SCALING_HELP, **scaling, **look)


def _range(visit: Visit) -> None:
    """Offer the range. While files are imported it is theirs, and leaves the open site alone."""
    scenario = visit.scenario
    is_for_files = visit.slide == "design/import"
    shown = (is_for_files and visit.import_range) or scenario.range

    def store(new: float) -> None:
        check_range(new)
        if is_for_files:
            visit.import_range = new
        else:
            visit.adjust("Change the range", range=new)

    label, explanation = with_unit("Sensing range", scenario.length_unit), None
    if is_for_files:
        label, explanation = "Sensing range", "For the files that you import. Metres, for files in degrees."
    elif "range" in scenario.sensors.given():
        label = with_unit("Default range", scenario.length_unit)
        explanation = "For the sensors that have no range of their own."
    step = 10.0 ** (math.floor(math.log10(shown)) - 1)
    st.number_input(
        plain(label), help=explanation, step=step, format="%g", **bound("range", float(shown), store)
    )


def _share(visit: Visit) -> None:
    def store(percent: float) -> None:
        if not 0 < percent <= 100:
            raise InputError(f"The share must be above 0% and at most 100%, not {percent:g}%.")
        visit.adjust("Change the share", share=round(percent / 100, 10))

    st.number_input(
        "Share to watch (%)",
        step=1.0,
        format="%g",
        help="At every moment at least this much of the area, or of the targets, must be watched.",
        **bound("share", round(100 * visit.scenario.share, 8), store),
    )


def _method(visit: Visit) -> None:
    method = bound_choice("method", METHODS, visit.settings.method, lambda new: visit.change(method=new))
    st.selectbox("Method", format_func=title_of, **method)


def _slice(visit: Visit) -> None:
    st.number_input(
        "Slice for Cardei's greedy, w",
        limits.SMALLEST_SLICE,
        1.0,
        step=0.05,
        format="%g",
        help="The share of a battery for which it runs each cover. A smaller w means more covers.",
        **bound("slice", float(visit.settings.slice), lambda new: visit.change(slice=round(new, 10))),
    )


def _delta(visit: Visit) -> None:
    st.slider(
        "Extra range allowed, δ",
        0.0,
        1.0,
        step=SLIDER_STEP,
        help=_DELTA_HELP,
        **bound("delta", float(visit.settings.delta), lambda new: visit.change(delta=new)),
    )


def _epsilon(visit: Visit) -> None:
    settings = visit.settings
    tiling = TILINGS[settings.tiling]
    st.slider(
        "Lifetime that may be lost, ε",
        min(0.01, settings.epsilon),
        1.0,
        step=SLIDER_STEP,
        help=f"A smaller ε means more and larger {tiling.name}s: k = ⌈{tiling.k_times_epsilon}/ε⌉.",
        **bound("epsilon", float(settings.epsilon), lambda new: visit.change(epsilon=new)),
    )


def _who_decides_k(visit: Visit) -> None:
    """Say which k follows from ε, or offer the way back to ε from a k set by hand.

    Both take the same room, so that a second click lands on no control that the first has brought there.
    """
    settings = visit.settings
    with st.container():
        if settings.k is None:
            with st.container(key="as_high_as_a_button"):
                st.caption(f"This ε gives k = {TILINGS[settings.tiling].k_for(settings.epsilon)}.")
            return
        if "epsilon" not in relevant_controls(visit):
            with st.container(key="as_high_as_a_slider"):
                st.caption(_BY_HAND.format(k=settings.k))
        st.button(
            "Let ε decide k",
            "k_from_epsilon",
            help=f"The width k = {settings.k} is set by hand. The theorem takes it from ε.",
            on_click=guarded(lambda: visit.change(k=None)),
            width="stretch",
        )


def _k_by_hand(visit: Visit) -> None:
    settings = visit.settings
    with st.container():
        st.toggle(
            "Set k by hand",
            help=f"The paper's scaling is then 1/(k + {TILINGS[settings.tiling].extra_uses}).",
            **bound("by_hand", settings.k is not None, lambda on: visit.change(k=SMALL_K if on else None)),
        )
        if settings.k is not None:
            label = f"{settings.tiling.capitalize()} width k, in ranges"
            st.number_input(label, 3, **bound("k", settings.k, lambda new: visit.change(k=new)))


def _inner(visit: Visit) -> None:
    st.selectbox(
        f"Solver for a {visit.settings.tiling}, 𝒜",
        format_func=title_of,
        help="A weaker solver lowers the factor f in the guarantee.",
        **bound_choice("inner", INNER_SOLVERS, visit.settings.inner, lambda new: visit.change(inner=new)),
    )


def _tiling(visit: Visit) -> None:
    st.selectbox(
        "Tiling",
        format_func=lambda name: f"{name.capitalize()}s",
        help="The paper has squares. Beyond sets the two side by side.",
        **bound_choice("tiling", TILINGS, visit.settings.tiling, lambda new: visit.change(tiling=new)),
    )


def _rare_settings(visit: Visit, relevant: set[str]) -> str:
    """Return the title of the settings that are folded away. It names any that is not the paper's own."""
    settings = visit.settings
    unusual = {
        "k": settings.k is not None and f"k = {settings.k}",
        "scaling": settings.scaling != "paper" and f"{settings.scaling} scaling",
        "inner": settings.inner != "exact" and title_of(settings.inner),
        "tiling": settings.tiling != "square" and f"{settings.tiling}s",
    }
    named = ", ".join(words for name, words in unusual.items() if words and name in relevant)
    return f"More: {named}" if named else "More settings"


_MAIN_CONTROLS: dict[str, Callable[[Visit], None]] = {
    "site": site_list,
    "range": _range,
    "share": _share,
    "method": _method,
    "slice": _slice,
    "delta": _delta,
    "epsilon": _epsilon,
    "k": _who_decides_k,
}
_RARE_CONTROLS: dict[str, Callable[[Visit], None]] = {
    "k": _k_by_hand,
    "scaling": scaling_choice,
    "inner": _inner,
    "tiling": _tiling,
}
