"""Plan: what the loss of each sensor costs, and one loss on the map."""

from collections.abc import Sequence

import streamlit as st

from pages.ui.session.controls import focused_choice
from pages.ui.session.current_study import exact_solver_study, need_something_to_solve
from pages.ui.session.jobs import run_cached
from pages.ui.session.series import Series
from pages.ui.session.state import Visit
from pages.ui.shell.layout import picture_and_notes
from pages.ui.text import aside, say, warn
from pages.ui.widgets.downloads import download
from pages.ui.widgets.maps import nearest, stage
from snlp_core import limits
from snlp_core.analysis.planner.failures import Intact, Loss, aftermath, intact, losses, ranked, real_loss
from snlp_core.files.exports.spreadsheet import csv_text
from snlp_core.model.scenario import Scenario
from snlp_core.views.scenes.plan_scenes import failure_scene
from snlp_core.wording.plans import loss_note, losses_note, overheads_named, real_loss_note
from snlp_core.wording.quantities import amount, duration, with_unit

_LISTED = 200
_ROW_HEIGHT = 26
_TABLE_HEIGHT = 297


def failures_view(visit: Visit) -> None:
    need_something_to_solve(visit)
    scenario = visit.scenario
    seconds = limits.APP_FIRST_SOLVE
    network = run_cached(("intact", scenario.fingerprint), lambda budget: intact(scenario, budget), seconds)
    if not network.trial.lifetime:
        if network.trial.solution.upper_bound:
            warn(["No schedule was found in time even with every sensor, so no loss can be measured."])
        else:
            warn(["No schedule exists even with every sensor, so none can be missed. Add sensors first."])
        return
    series = Series(
        "losses",
        (scenario.fingerprint, network.trial.lifetime),
        network.suspects.tolist(),
        lambda sensors, budget: losses(network, sensors, budget),
        shared=False,
    )
    ranking = ranked(network, series.values)
    # Until the user chooses, the page follows the costliest loss found so far.
    costliest = ranking[0].sensor if ranking else int(network.suspects[0])
    sensor = visit.chosen("lost", range(len(scenario.ids)), lambda: costliest)
    after = run_cached(
        ("loss", scenario.fingerprint, network.trial.lifetime, sensor),
        lambda budget: aftermath(network, sensor, budget),
        seconds,
    )
    answer = _with_hardware(visit, sensor) if scenario.has_overheads else loss_note(network, after)
    picture, notes = picture_and_notes(hands_on=True)
    with picture:
        stage(
            failure_scene(network, ranking, after),
            "failure_map",
            on_pick=lambda place: visit.focus.update(lost=nearest(scenario.positions, place)),
        )
    with notes:
        st.selectbox(
            "Click a sensor to lose it, or choose one",
            format_func=scenario.ids.__getitem__,
            **focused_choice("lost", range(len(scenario.ids)), sensor),
        )
        with st.container(key="plan_answer"):
            say(answer)
        aside(f"{losses_note(network, ranking, overheads_named(scenario))} {_fixed_ground_note(scenario)}")
        _say_if_not_as_promised(visit, network)
        _table(network, ranking)
        series.controls("sensors")
        if len(ranking) == len(scenario.ids):
            download(
                "Losses CSV", "losses.csv", lambda: _losses_csv(network, ranking, scenario.has_overheads)
            )
        series.keep_filling()


def _with_hardware(visit: Visit, sensor: int) -> str:
    scenario = visit.scenario
    today = exact_solver_study(visit).result
    loss = run_cached(
        ("real loss", scenario.fingerprint, today.lifetime, sensor),
        lambda budget: real_loss(scenario, today, sensor, budget),
        limits.APP_FIRST_SOLVE,
    )
    return real_loss_note(scenario, today.lifetime, loss)


def _say_if_not_as_promised(visit: Visit, network: Intact) -> None:
    """Say so if the solve that the losses start from ends elsewhere than the plan's did."""
    if (promise := visit.site.version.promise) is None or promise.slot or visit.scenario.has_overheads:
        return
    unit = visit.scenario.lifetime_unit
    own, promised = (duration(lifetime, unit, 4) for lifetime in (network.trial.lifetime, promise.lifetime))
    if own != promised:
        aside(f"Losses are measured against a solve of their own, of {own}. Your schedule lasts {promised}.")


def _fixed_ground_note(scenario: Scenario) -> str:
    if scenario.watches_hull:
        return "The ground to be watched stays fixed: the hull of all the sensors, the lost one included."
    return "The ground to be watched stays fixed when a sensor is lost."


def _table(network: Intact, ranking: Sequence[Loss]) -> None:
    scenario = network.trial.scenario
    listed = ranking[:_LISTED]
    table = {
        "Sensor": [scenario.ids[loss.sensor] for loss in listed],
        with_unit("Costs", scenario.lifetime_unit): [amount(network.cost(loss)) for loss in listed],
        "Leaves": [_what_is_left(network, loss) for loss in listed],
    }
    height = min(_TABLE_HEIGHT, 37 + _ROW_HEIGHT * max(len(listed), 1))
    st.dataframe(table, hide_index=True, height=height, row_height=_ROW_HEIGHT)


def _what_is_left(network: Intact, loss: Loss) -> str:
    if network.leaves_gap[loss.sensor]:
        return "a gap"
    return (
        amount(loss.lifetime) if loss.is_proven else f"{amount(loss.lifetime)} to {amount(loss.upper_bound)}"
    )


def _losses_csv(network: Intact, ranking: Sequence[Loss], is_idealised: bool) -> str:
    ids = network.trial.scenario.ids
    rows = (
        (
            ids[loss.sensor],
            network.cost(loss),
            loss.lifetime,
            loss.upper_bound,
            int(network.leaves_gap[loss.sensor]),
        )
        for loss in ranking
    )
    figures = ["ideal_cost", "ideal_lifetime"] if is_idealised else ["cost", "lifetime"]
    return csv_text(["id", *figures, "upper_bound", "leaves_gap"], rows)
