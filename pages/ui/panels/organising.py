"""Beyond: sensors that organise themselves, with deaths and lost messages; and what that costs by size."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from pages.ui.session.controls import bound, bound_clearable, focused, guarded
from pages.ui.session.current_study import need_something_to_solve
from pages.ui.session.jobs import run_cached
from pages.ui.session.series import Series
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, figures, plain, say, warn
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import big_chart, chart, nearest, palette, stage
from snlp_core import limits
from snlp_core.analysis.organising import (
    SIZE_SETTINGS,
    Cost,
    Outage,
    cost_on_a_field,
    loneliest_watcher,
    outage,
)
from snlp_core.errors import InputError
from snlp_core.files.stored.samples import FIRST_SAMPLE, SAMPLES
from snlp_core.methods.registry import essential, refusal
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.self_organising.method import troubles
from snlp_core.self_organising.simulation import CellCache, Simulation, simulate
from snlp_core.views.charts.beyond_charts import cost_by_size, gap_over_time
from snlp_core.views.scenes.draft import plain_scene
from snlp_core.views.scenes.organising_scene import leaders_of, organising_scene
from snlp_core.wording.beyond import ASSUMPTIONS, outage_note, repair_note
from snlp_core.wording.quantities import amount
from snlp_core.wording.summaries import stretched_range

_DEATHS = [f"dead_{number}" for number in range(10)]  # in the focus
_DIES_AT = 0.3  # rounds
_SOON_AFTER = 0.4  # rounds
_LOSSES = range(0, 51, 5)  # percent
_RANGES = range(10, 41, 5)  # tenths of the sensing range
_SECONDS = 20
_SIZES = (500, 1000, 2000, 3000, 4000)
_ROUNDS_CHARTED = 5
_CHART_HEIGHT = 130


def organising_view(visit: Visit) -> None:
    need_something_to_solve(visit)
    scenario = visit.scenario
    loss = visit.chosen("loss", _LOSSES, lambda: 0)
    reach = visit.chosen("talk", _RANGES, lambda: 20)
    settings = essential(
        replace(visit.settings, method="self-organising", message_loss=loss / 100, neighbour_range=reach / 10)
    )
    if reason := refusal(scenario, settings):
        warn([reason])
        st.button(
            f"Open the {SAMPLES[FIRST_SAMPLE].lower()}",
            on_click=guarded(partial(visit.open_sample, FIRST_SAMPLE)),
        )
        return
    limits.APP_ORGANISED_SENSORS.check(len(scenario.ids))
    dead = _dead(visit)
    picture, notes = picture_and_notes(hands_on=True)
    try:
        run, found = _simulated(scenario, settings, dead)
    except InputError as error:
        with picture:
            stage(plain_scene(scenario), "organising_map")
        with notes:
            st.error(plain(str(error)))
            _controls(visit, None, dead, 0, loss, reach)
        return
    shift = visit.chosen("talk_shift", range(run.protocol.tiling.k), lambda: _busiest_shift(run))
    with picture:
        scene = organising_scene(scenario, run, found, shift)
        scene["plays"] = not visit.is_at_linked_step or bool(dead)
        stage(
            scene, "organising_map", on_pick=lambda place: _toggle(visit, nearest(scenario.positions, place))
        )
    with notes:
        if dead:
            _after_deaths(scenario, run, found)
        else:
            guide(
                "§7 hopes that sensors can do all this alone. Here each hears only its neighbours.",
                "Click a sensor to kill it. One that is awake may leave a gap.",
            )
        figures(
            Lifetime=amount(found.lifetime, scenario.lifetime_unit),
            Messages_each=(
                f"{run.messages.mean() if run.nodes else 0:.0f}",
                "Before the watch begins, with retries and acknowledgements.",
            ),
        )
        aside(f"At {stretched_range(scenario, scenario.range * (1 + settings.delta))}.")
        warn(troubles(run))
        if run.schedule.lifetime and not dead:
            aside(outage_note(scenario, run, found))
        _controls(visit, run, dead, shift, loss, reach)
        aside(ASSUMPTIONS)


def _simulated(scenario: Scenario, settings: Settings, dead: list[int]) -> tuple[Simulation, Outage]:
    """Leaders that get the same reports as in an earlier run need not solve again."""
    key = scenario.fingerprint, replace(settings, message_loss=0, neighbour_range=2)
    if st.session_state.get("leaders_schedules", [None])[0] != key:
        st.session_state["leaders_schedules"] = key, CellCache()
    cache = st.session_state["leaders_schedules"][1]

    def work(budget: Budget) -> tuple[Simulation, Outage]:
        run = simulate(scenario, settings, budget, dict.fromkeys(dead, _DIES_AT), cache)
        return run, outage(scenario, run)

    return run_cached(
        ("organised", scenario.fingerprint, settings, tuple(dead)), work, _SECONDS, may_fail=True
    )


def _busiest_shift(run: Simulation) -> int:
    return int(np.bincount(np.concatenate([cell.shifts for cell in run.protocol.cells])).argmax())


def _dead(visit: Visit) -> list[int]:
    numbers = (int(visit.focus[name]) for name in _DEATHS if name in visit.focus)
    return [sensor for sensor in dict.fromkeys(numbers) if sensor < len(visit.scenario.ids)]


def _set_dead(visit: Visit, dead: list[int]) -> None:
    if len(dead) > len(_DEATHS):
        raise InputError(f"At most {len(_DEATHS)} sensors can die here. Click a dead one to bring it back.")
    for name in _DEATHS:
        visit.focus.pop(name, None)
    visit.focus.update(zip(_DEATHS, dead, strict=False))


def _toggle(visit: Visit, sensor: int) -> None:
    dead = _dead(visit)
    _set_dead(visit, [it for it in dead if it != sensor] if sensor in dead else [*dead, sensor])


def _after_deaths(scenario: Scenario, run: Simulation, found: Outage) -> None:
    if found.shares is None:
        say("There was no schedule to begin with.")
        return
    say(f"{'They die' if len(run.deaths) > 1 else 'It dies'} in the first round. {repair_note(run)}")
    (st.warning if found.time or found.overdrawn else st.success)(plain(outage_note(scenario, run, found)))
    if found.time:
        length = run.protocol.round_length
        rounds = max(_ROUNDS_CHARTED, math.ceil(found.worst_time / length) + 1)
        chart(gap_over_time(found.shares, length, rounds, palette()), "gap_chart", _CHART_HEIGHT)


def _controls(
    visit: Visit, run: Simulation | None, dead: list[int], shift: int, loss: int, reach: int
) -> None:
    """Draw them also with no `run`, so that whatever made it fail can be taken back."""
    living = [leader for leader in leaders_of(run, shift) if leader not in dead] if run else []
    places = visit.scenario.positions
    leader = living[nearest(places[living], places.mean(axis=0))] if living else None
    watcher = loneliest_watcher(visit.scenario, run, _SOON_AFTER) if run else None
    victims = {"Kill a leader": leader, "Kill a watcher": watcher}
    with st.container(horizontal=True):
        for label, sensor in victims.items():
            kill = guarded(partial(_toggle, visit, sensor or 0))
            st.button(label, on_click=kill, disabled=sensor is None, width="stretch")
    left, right = st.columns(2)
    left.slider("Messages lost (%)", 0, _LOSSES[-1], step=_LOSSES.step, **focused("loss", loss))
    with right.popover("More", width="stretch"):
        st.button("Revive all", on_click=guarded(lambda: _set_dead(visit, [])), disabled=not dead)
        st.slider(
            "Neighbour range, in sensing ranges",
            _RANGES[0] / 10,
            _RANGES[-1] / 10,
            step=_RANGES.step / 10,
            **bound("focus_talk", reach / 10, lambda new: visit.focus.update(talk=round(10 * new))),
        )
        if run is not None:
            shown = bound("focus_talk_shift", shift + 1, lambda new: visit.focus.update(talk_shift=new - 1))
            st.number_input("Shift whose talk is drawn", 1, run.protocol.tiling.k, **shown)
        st.selectbox(
            "Kill or revive",
            range(len(places)),
            None,
            visit.scenario.ids.__getitem__,
            **bound_clearable(
                "kill_by_name", None, lambda sensor: None if sensor is None else _toggle(visit, sensor)
            ),
        )


def messages_view(visit: Visit) -> None:
    def measure(sizes: Sequence[int], budget: Budget) -> Iterator[Cost]:
        return (cost_on_a_field(size, budget.renewed(None)) for size in sizes)

    series = Series("organising", "by size", _SIZES, measure)
    picture, notes = picture_and_notes()
    with picture:
        big_chart(cost_by_size(series.values, palette()), "cost_chart")
    with notes:
        guide(
            "A sensor talks only within its own few squares. "
            "So however large the field, it says no more, and waits no longer."
        )
        aside(
            f"Each point is a real simulation on a random field, with k = {SIZE_SETTINGS.k} and "
            f"δ = {SIZE_SETTINGS.delta:g}. A tick is the time of one hop; solving takes none. "
            "In a small field many sensors lie at the edge, and belong to fewer squares."
        )
        series.controls("runs")
        series.keep_filling()
