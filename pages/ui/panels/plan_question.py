"""Plan: what the visitor asks. It lives in the visit's focus, so that links carry it."""

import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import streamlit as st

from pages.ui.session.controls import bound, bound_choice, guarded, into_focus, widget_value
from pages.ui.session.state import Visit
from pages.ui.session.uploads import uploads
from pages.ui.text import aside, plain
from pages.ui.widgets.file_account import file_account
from pages.ui.widgets.file_choices import file_choices, with_controls
from pages.ui.widgets.maps import nearest
from snlp_core import limits
from snlp_core.analysis.planner.hardware import SensorLife
from snlp_core.analysis.planner.options import check_duration
from snlp_core.analysis.planner.plans import PlacementOptions, Proposal
from snlp_core.arrays import Points
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source
from snlp_core.files.step3_schema.options import ReadOptions, Role
from snlp_core.files.step4_scenario.onto_map import onto_map
from snlp_core.files.step4_scenario.site import Given
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import check_view
from snlp_core.wording.plans import candidate_notes
from snlp_core.wording.quantities import count, with_unit

_ASKS = _NEED, _CAN_BUY = "I need", "I can buy"
_PLACES = _ANYWHERE, _SPARES, _CANDIDATES = "Anywhere", "At old places", "From a file"
_FIRST_COUNT = 10
_FIRST_GAIN = 1.25
_FIRST_WATCH = 0.7  # of what one more sensor can watch. With hardware, more may be out of any plan's reach.


class Question(NamedTuple):
    """It has a lifetime or a count."""

    lifetime: float | None
    sensors: int
    options: PlacementOptions
    candidate_names: Sequence[str] = ()

    def candidates_of(self, proposal: Proposal) -> dict[str, str]:
        """Return each new sensor's id with the name of the candidate at which it stands, or with ""."""
        if self.options.candidates is None:
            return dict.fromkeys(proposal.new_ids, "")
        rows = (nearest(self.options.candidates, place) for place in proposal.places)
        return {name: self.candidate_names[row] for name, row in zip(proposal.new_ids, rows, strict=True)}

    @property
    def stock_key(self) -> Hashable:
        candidates = self.options.candidates
        return (
            self.options.battery,
            self.options.spares,
            self.options.view,
            None if candidates is None else candidates.tobytes(),
        )


def question_controls(visit: Visit, today: float) -> Question | None:
    """Draw the controls and return their question, or None while the candidates are still to come."""
    scenario = visit.scenario
    focus = visit.focus
    unit = visit.scenario.lifetime_unit
    lifetime = None
    sensors = 0
    left, right = st.columns([11, 9], gap="xsmall", vertical_alignment="bottom")
    ask = left.selectbox("Question", **_choice(visit, "plan_ask", _ASKS))
    if ask == _NEED:
        lifetime = focus.get("plan_lifetime") or _worth_asking(scenario, today)
        right.number_input(plain(with_unit("Lifetime", unit)), **_duration(visit, "lifetime", lifetime))
    else:
        most = int(limits.PLANNED_SENSORS.most)
        sensors = min(int(focus.get("plan_count", _FIRST_COUNT)), most)
        right.number_input("Sensors", 0, most, **bound("plan_count", sensors, into_focus("plan_count")))
    left, right = st.columns([11, 9], gap="xsmall", vertical_alignment="bottom")
    where = left.selectbox("New sensors stand", **_choice(visit, "plan_places", _PLACES))
    battery = focus.get("plan_battery") or scenario.typical_battery
    right.number_input(plain(with_unit("Battery", unit)), **_duration(visit, "battery", battery))
    view = _view(visit) if visit.shows_real_sensors and where != _SPARES else None
    if where != _CANDIDATES:
        return Question(lifetime, sensors, PlacementOptions(battery, spares=where == _SPARES, view=view))
    candidates, names = _candidates(scenario)
    if candidates is None:
        return None
    return Question(lifetime, sensors, PlacementOptions(battery, candidates=candidates, view=view), names)


def _choice(visit: Visit, name: str, options: tuple[str, ...]) -> dict[str, Any]:
    current = options[visit.chosen(name, range(len(options)), lambda: 0)]
    return bound_choice(name, options, current, lambda new: visit.focus.update({name: options.index(new)}))


def _duration(visit: Visit, name: str, value: float) -> dict[str, Any]:
    def store(new: float) -> None:
        check_duration(name, new)
        visit.focus[f"plan_{name}"] = new

    step = float(f"{visit.scenario.typical_battery:.1g}")
    return {"step": step, "format": "%g", **bound(f"plan_{name}", float(value), store)}


def _view(visit: Visit) -> float:
    def store(new: float) -> None:
        check_view(new)
        visit.focus["plan_view"] = new

    view = min(visit.focus.get("plan_view") or PlacementOptions().view_for(visit.scenario), 360)
    help_text = "Below 360 they are cameras, and the plan aims them."
    st.number_input(
        "Their view (°)", step=5.0, format="%g", help=help_text, **bound("plan_view", float(view), store)
    )
    return view


def _worth_asking(scenario: Scenario, today: float) -> float:
    """Return a round lifetime that takes some new sensors, but not a host of them."""
    battery = scenario.typical_battery
    if scenario.has_hardware:
        new = SensorLife.of_new(scenario, battery)
        gain = _FIRST_WATCH * new.watch_from(today) or new.usable
        shorter = float(f"{today + gain:.2g}")
        return shorter if today < shorter < new.latest else float(f"{today + gain:.4g}")
    if not today:
        return battery
    lifetime = min(max(today + 2 * battery, _FIRST_GAIN * today), limits.LARGEST_NUMBER)
    step = 10.0 ** math.floor(math.log10(lifetime))
    if lifetime < 3 * step:
        step /= 2
    return float(f"{math.ceil(lifetime / step - limits.TOLERANCE) * step:.2g}")


def _candidates(scenario: Scenario) -> tuple[Points | None, list[str]]:
    """Return their places and names. The file outlasts its uploader, and so a look at another page."""
    kept: list[Source] = st.session_state.setdefault("candidates", [])

    def keep_upload() -> None:
        if (upload := widget_value("upload_candidates")) is not None:
            kept[:] = [Source(upload.name, upload.getvalue())]

    if not kept:
        st.file_uploader(
            "Candidates: a table or a map of places", key="upload_candidates", on_change=guarded(keep_upload)
        )
        return None, []
    upload = uploads("candidates", kept)[0]
    points = None
    names: list[str] = []
    given = upload.file and Given(upload.file, Role.CANDIDATES, upload.options)
    with st.container(horizontal=True, vertical_alignment="center"):
        try:
            if not given:
                raise InputError(upload.flaw)
            found, names, notes = onto_map(given, scenario)
            limits.APP_SENSORS.check(len(found))
            points = found
            notes = [*map(with_controls, notes), *candidate_notes(scenario, found)]
            aside(" ".join([f"{upload.name}: {count(len(found), 'candidate')}.", *notes]))
        except InputError as error:
            st.error(plain(with_controls(error)))
        st.button("Change", on_click=guarded(kept.clear), type="tertiary")
    if given:
        file_choices(upload, Role.CANDIDATES, given.diagnostics)
        with st.expander("Rows and columns", expanded=points is None or upload.options != ReadOptions()):
            file_account(upload, Role.CANDIDATES, given.diagnostics.account)
    return points, names
