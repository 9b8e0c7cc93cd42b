"""Hexagons and self-organising sensors in plain words. All of it is plain text."""

from snlp_core.analysis.organising import Outage
from snlp_core.analysis.tiling_rivals import TilingFigures
from snlp_core.model.scenario import Scenario
from snlp_core.self_organising.parameters import SET_UP
from snlp_core.self_organising.simulation import Simulation
from snlp_core.wording.quantities import count, duration, fine_percent

ASSUMPTIONS = (
    "Assumed: the sensors share a clock, and know their own places, the area and the settings. "
    "Messages cost no battery, and a sleeping sensor still hears them."
)
_A_TIE = 0.005  # A smaller gain would read as 0%.
_CLEARLY_FASTER = 1.5  # One run of each is timed, and that is noisy.


def winner(one: TilingFigures, other: TilingFigures) -> str:
    longer, shorter = sorted((one, other), key=lambda it: -it.lifetime)
    faster, slower = sorted((one, other), key=lambda it: it.seconds)
    if not longer.lifetime:
        return "Neither tiling has a schedule here."
    if longer.lifetime < shorter.lifetime * (1 + _A_TIE):
        lasting = "Neither wins on lifetime"
    elif shorter.lifetime:
        lasting = (
            f"{longer.name.capitalize()}s win: they last "
            f"{100 * (longer.lifetime / shorter.lifetime - 1):.0f}% longer"
        )
    else:
        lasting = f"Only {longer.name}s have a schedule"
    if slower.seconds < _CLEARLY_FASTER * faster.seconds:
        return f"{lasting}. Both took about the same time to solve."
    return f"{lasting}. {faster.name.capitalize()}s took {faster.seconds / slower.seconds:.0%} of the time."


def repair_note(run: Simulation) -> str:
    replanned = len({group.cell for group in run.groups if group.round_number != SET_UP})
    cells = count(len(run.protocol.cells), run.protocol.tiling.name)
    if not replanned:
        return f"No neighbour was left to notice, so none of the {cells} planned again."
    return f"{replanned:,} of the {cells} planned again."


def outage_note(scenario: Scenario, run: Simulation, found: Outage) -> str:
    if found.overdrawn:
        return f"The verifier finds {count(found.overdrawn, 'battery', 'batteries')} overdrawn."
    if not found.time:
        return "Verified: nothing is ever unwatched, and no battery is overdrawn."
    what = "the area" if scenario.targets is None else "the targets"
    length = run.protocol.round_length
    measured = f"Measured gap: up to {fine_percent(found.worst_share)} of {what} is unwatched"
    if found.is_repaired:
        return (
            f"{measured}, for {duration(found.time, scenario.lifetime_unit)} in all. It is over by the end "
            f"of round {int(found.last_time / length - 1e-9) + 1:,}, and the lifetime counts on through it."
        )
    is_open_at_the_end = found.last_time > run.schedule.lifetime - length
    return (
        f"{measured}. {'It never closes' if is_open_at_the_end else 'Nothing repairs it'}, "
        f"so the lifetime ends where it opens, in round {int(found.lifetime / length + 1e-9) + 1:,}."
    )
