"""Plans in plain words, shared by the command line, the app and the report. All of it is plain text."""

from collections.abc import Sequence

from snlp_core import limits
from snlp_core.analysis.planner.failures import Aftermath, Intact, Loss
from snlp_core.analysis.planner.hardware import SensorLife
from snlp_core.analysis.planner.options import may_stand_at
from snlp_core.analysis.planner.plans import NoPlanReason, Proposal
from snlp_core.analysis.planner.trials import REACHED
from snlp_core.arrays import Points
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import ALL_ROUND
from snlp_core.wording.quantities import amount, count, duration
from snlp_core.wording.summaries import subject

HULL_BECAME_THE_AREA = "The given sensors' hull became the area, since new sensors stand just outside it."


def proposal_note(proposal: Proposal) -> str:
    """Say what to add and what that gives, and how much of it is proven."""
    return f"{proposal_headline(proposal)} {proposal_proof(proposal)}".strip()


def proposal_headline(proposal: Proposal) -> str:
    if not proposal.reached:
        return _hindrance(proposal)
    what = subject(proposal.given)
    lasts = _time(proposal.given, proposal.result.lifetime)
    if proposal.given.has_hardware:
        lasts += " with your hardware"
    if not proposal.added:
        return f"With nothing added, {what} stays watched for {lasts}."
    return f"Add {new_sensors(proposal)} to keep {what} watched for {lasts}."


def proposal_proof(proposal: Proposal) -> str:
    """Say how good the plan is. It is called "fewest" or "longest" only with a proof."""
    if not proposal.reached or not proposal.added:
        return ""
    where = _where(proposal)
    if proposal.wanted is not None:
        wanted = _time(proposal.given, proposal.wanted)
        if proposal.is_fewest:
            return f"That is the fewest for {wanted}, {where}."
        if proposal.least:
            return f"Fewer may do for {wanted}, but provably no fewer than {proposal.least:,}."
        return "Fewer may do: no lower bound is proven."
    if proposal.result.lifetime <= proposal.given_lifetime * (1 + limits.TOLERANCE):
        proven = f"{where} it takes more" if proposal.is_longest else "no better places were found"
        return f"That is no longer than today: {proven}."
    if proposal.is_longest:
        return f"That is the longest for so many, {where}."
    return "Other places may do better: these are the best that were found."


def added_note(added: int) -> str:
    return f"The plan has added {count(added, 'sensor')}."


def lasting_note(scenario: Scenario, lifetime: float) -> str:
    what = subject(scenario)
    return f"{what[0].upper()}{what[1:]} stays watched for {_time(scenario, lifetime)}."


def candidate_notes(scenario: Scenario, candidates: Points) -> list[str]:
    outside = int((~may_stand_at(scenario, candidates)).sum())
    if not outside:
        return []
    where = "Outside the area or inside an obstacle" if scenario.obstacles else "Outside the area"
    return [f"{where}, and left out: {outside:,} of {count(len(candidates), 'candidate')}."]


def new_sensors(proposal: Proposal) -> str:
    if proposal.options.spares:
        return count(proposal.added, "spare")
    view = proposal.options.view_for(proposal.given)
    if view == ALL_ROUND:
        return count(proposal.added, "sensor")
    return f"{count(proposal.added, 'camera')} of {view:g}°"


def _time(scenario: Scenario, time: float) -> str:
    return duration(time, scenario.lifetime_unit, 4)


def _where(proposal: Proposal) -> str:
    if proposal.options.spares:
        return "at the old places"
    return "wherever they stand" if proposal.options.candidates is None else "at these candidates"


def _hindrance(proposal: Proposal) -> str:
    if proposal.reason == NoPlanReason.REFUSED:
        return proposal.result.notes[0]
    scenario = proposal.given
    kind = "old place" if proposal.options.spares else "candidate"
    if not proposal.options.spares and proposal.options.candidates is None:
        kind = "place outside the obstacles"
    goal = f"keep {subject(scenario)} watched"
    goal += "" if proposal.wanted is None else f" for {_time(scenario, proposal.wanted)}"
    if proposal.reason == NoPlanReason.NO_PLACE:
        if proposal.options.spares and not scenario.ids:
            return "There are no sensors yet, so there is no place for a spare."
        listed = proposal.options.candidates
        if listed is not None and len(listed) and not may_stand_at(scenario, listed).any():
            return "No candidate can be used: they all lie outside the area. Check their coordinates."
        return (
            f"No {kind} reaches anything that must be watched. "
            f"Check their coordinates, and the range of {amount(scenario.range, scenario.length_unit, 4)}."
        )
    if proposal.ceiling is not None:
        return f"No number of sensors can {goal}. {_why_flat(proposal, proposal.ceiling)}"
    if proposal.gap is not None:
        place = scenario.name_place(proposal.gap.x, proposal.gap.y)
        return (
            f"No number of sensors {_where(proposal)} can {goal}: no {kind} reaches {place}. "
            "Allow other places, or watch a smaller share."
        )
    if proposal.reason == NoPlanReason.TOO_MANY:
        most = f"{limits.PLANNED_SENSORS.most:,.0f}"
        if proposal.least > limits.PLANNED_SENSORS.most:
            return f"It takes at least {proposal.least:,} sensors to {goal}, and a plan adds at most {most}."
        return f"No plan was found to {goal} with at most {most} sensors, which is the limit."
    if proposal.reason == NoPlanReason.NOT_FOUND:
        return f"No plan was found to {goal}: more sensors {_where(proposal)} stopped helping."
    if proposal.reason == NoPlanReason.TOO_FEW:
        if proposal.is_longest:
            return f"With {count(proposal.added, 'more sensor')}, no schedule can {goal}. It takes more."
        return f"No places were found at which {count(proposal.added, 'more sensor')} can {goal}. Try more."
    return f"The search stopped before it found a plan to {goal}. Give it more time."


def _why_flat(proposal: Proposal, ceiling: float) -> str:
    scenario = proposal.given
    new = SensorLife.of_new(scenario, proposal.options.battery_for(scenario))
    latest = _time(scenario, new.latest)
    spent = "down to its reserve" if scenario.hardware.reserve else "flat"
    if new.watch_from(new.usable):
        cause = f"Even asleep, a new sensor is {spent} after {latest}"
        if new.warm_up:
            cause = f"Even asleep, a new sensor has too little left to wake after {latest}"
        remedy = "a lower sleep drain"
    else:
        too_small = "cannot pay" if new.usable <= new.warm_up else "cannot sleep for long and still pay"
        cause = (
            f"A new battery {too_small} the warm-up of {_time(scenario, new.warm_up)}, "
            f"so it helps only for the first {latest}"
        )
        remedy = "a shorter warm-up"
    if ceiling > new.latest:
        cause += f", and the given sensors cannot watch beyond {_time(scenario, ceiling)}"
    return f"{cause}. It takes larger batteries or {remedy}."


def real_loss_note(scenario: Scenario, today: float, loss: Loss) -> str:
    """Say what is left with sleep and warm-ups. Neither figure need be the best possible."""
    without = f"Without {scenario.ids[loss.sensor]}"
    if not loss.upper_bound:
        return f"{without}, a gap opens at once: no schedule can watch {subject(scenario)}."
    if loss.lifetime >= today * REACHED:
        return f"{without}, the network still lasts {_time(scenario, today)} with your hardware."
    most = "" if loss.is_proven else f" At most {_time(scenario, loss.upper_bound)} is possible."
    return (
        f"{without}, the best schedule found with your hardware lasts {_time(scenario, loss.lifetime)}, "
        f"against {_time(scenario, today)}.{most}"
    )


def overheads_named(scenario: Scenario) -> str:
    names = {"sleep": "the sleep drain", "warm_up": "warm-ups"}
    return " and ".join(words for name, words in names.items() if name in scenario.features)


def loss_note(network: Intact, after: Aftermath) -> str:
    scenario = network.trial.scenario
    loss = after.loss
    without = f"Without {scenario.ids[loss.sensor]}"
    today = _time(scenario, network.trial.lifetime)
    if not loss.upper_bound:
        return f"{without}, a gap opens at once: no schedule can watch {subject(scenario)}."
    lasts = _time(scenario, loss.lifetime)
    if loss.is_proven and not network.cost(loss):
        return f"{without}, the network still lasts {lasts}."
    if loss.is_proven:
        return f"{without}, the network lasts {lasts} instead of {today}."
    most = _time(scenario, loss.upper_bound)
    return f"{without}, the best schedule found lasts {lasts}, against {today}. At most {most} is possible."


def losses_note(network: Intact, ranking: Sequence[Loss], left_out: str = "") -> str:
    """Sum up what the losses of single sensors cost, as far as they are known, and what that leaves out."""
    gaps = int(network.leaves_gap.sum())
    costly = sum(bool(network.cost(loss)) and not network.leaves_gap[loss.sensor] for loss in ranking)
    free = sum(not network.cost(loss) for loss in ranking)
    so_far = "" if len(ranking) == len(network.suspects) else " so far"
    kinds = (
        f"Losses{so_far}: {gaps:,} with a gap at once, {costly:,} with a shorter life, {free:,} at no cost."
    )
    if left_out:
        whole = _time(network.trial.scenario, network.trial.lifetime)
        return f"The map and the table leave out {left_out}, and start from {whole}. {kinds}"
    if all(loss.is_proven for loss in ranking) and network.is_proven:
        return f"{kinds} Every figure is proven."
    return f"{kinds} Not all is proven: costs compare the best schedules found."
