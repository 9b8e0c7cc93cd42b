"""What `snlp solve` says about its result."""

import math
from contextlib import suppress
from datetime import datetime

from snlp_core.analysis.baseline import baseline, problem_in_time
from snlp_core.analysis.costs import Cost
from snlp_core.analysis.coverage_holes import coverage_holes
from snlp_core.analysis.decisions.outlook import Outlook
from snlp_core.analysis.reach import certain_gap, find_gap, reachable_share
from snlp_core.analysis.renewal import Renewal
from snlp_core.cli.console import labelled
from snlp_core.errors import OutOfTimeError
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.runtime.budget import UNLIMITED, Budget
from snlp_core.runtime.stop import Stop
from snlp_core.self_organising.method import OrganisedResult
from snlp_core.verifier.farthest import Gap
from snlp_core.verifier.verdict import Verdict
from snlp_core.wording import decisions, models, summaries
from snlp_core.wording.accounts import reading_note
from snlp_core.wording.outlooks import outlook_headline, safe_cost_notes, safe_time_note, trials_note
from snlp_core.wording.quantities import amount, count

ASK_FOR_BATTERY_LIFE = "How long does one last? Give --full-battery 90 --time-unit days, for example."
# Beyond these, the extra work would eat into the time limit.
_INTERVALS_VERIFIED_UNASKED = 100_000
_SENSORS_EXAMINED_UNASKED = 20_000


def notes(scenario: Scenario, result: Result, budget: Budget) -> list[str]:
    in_reach = 0.0
    if result.stop == Stop.NO_COVER and scenario.batteries.any():
        with suppress(OutOfTimeError):  # First, since the search for a range may take all that is left.
            in_reach = reachable_share(scenario, budget)
    gap = _gap(scenario, result, budget)
    found = summaries.caveats(scenario, result, gap)
    if result.stop == Stop.NO_COVER and scenario.batteries.any():
        if gap is not None and gap.distance < math.inf:
            found.append("--raise-range takes that range; --trim leaves out what is beyond reach.")
        if in_reach:
            found.append(f"--share {in_reach:g} watches as much as is in reach.")
    return found


def summary(
    scenario: Scenario,
    result: Result,
    verdict: Verdict | None,
    without_slots: Result | None,
    outlook: Outlook | None,
    start: datetime | None,
    renewal: Renewal | None,
) -> str:
    """Return the lines about a result. `verdict` is None where it was too large to verify unasked."""
    method = f"{result.method}, on {count(len(scenario.ids), 'sensor')}"
    if verdict is not None and not verdict.valid:
        return labelled(
            {"Method": method, "Verifier": f"Not valid. {summaries.verdict_note(scenario, verdict)}"}
        )
    unit = scenario.lifetime_unit
    kind = "schedule" if result.slot is None else "schedule in such slots"
    matrix = problem_in_time(scenario, UNLIMITED) if len(scenario.ids) <= _SENSORS_EXAMINED_UNASKED else None
    lines = {
        "Method": method,
        "Lifetime": amount(result.lifetime, unit, 6),
        "Hardware" if scenario.has_hardware else "Risk": _outlook_lines(outlook) if outlook else "",
        "Assuming": summaries.range_assumed(scenario, result),
        "Reading": reading_note(scenario),
        "Batteries": ASK_FOR_BATTERY_LIFE if scenario.counts_battery_lives else "",
        "Upper bound": f"{amount(result.upper_bound, unit, 6)}, for any {kind} at that range",
    }
    if scenario.watches_hull:
        lines["Area"] = "the sensors' convex hull"
    if scenario.share < 1:
        watching = scenario.levels.by_option(result.schedule) if scenario.levels else result.schedule
        unseen = (
            decisions.coverage_holes_note(scenario, coverage_holes(matrix[0], watching)) if matrix else ""
        )
        lines["Watching"] = f"At least {summaries.subject(scenario)}, at every moment. {unseen}".strip()
    if model := models.model_note(scenario):
        lines["Model"] = model
    if isinstance(result, OrganisedResult) and result.ready_at:
        lines["Messages"] = (
            f"{result.messages_each:.1f} for each sensor, and {result.ready_at:,} ticks until all have a "
            "schedule"
        )
    if result.lifetime:
        if result.slot is not None and without_slots is not None:
            lines["Slots"] = (
                f"{amount(result.slot, unit, 6)}. {decisions.slot_note(scenario, result, without_slots)}"
            )
        lines["Guarantee"] = summaries.guarantee(scenario, result)
        lines["Verifier"] = (
            "Not run: use snlp verify." if verdict is None else summaries.verdict_note(scenario, verdict)
        )
        if matrix and (always_on := baseline(scenario, *matrix)) and always_on.thin:
            lines |= decisions.ways_out_lines(scenario, always_on.thin)
    cost = Cost(scenario, result.lifetime, start=start, renewal=renewal)
    lines["Cost"] = cost_lines(cost, result.range, outlook)
    return labelled({name: text for name, text in lines.items() if text})


def _outlook_lines(outlook: Outlook) -> str:
    return f"{outlook_headline(outlook)}\n{trials_note(outlook)}\n{safe_time_note(outlook)}".strip()


def cost_lines(cost: Cost, reach: float, outlook: Outlook | None = None) -> str:
    """Return the cost beside that of all sensors always on at the range `reach`. Empty without prices."""
    scenario = cost.scenario
    if not scenario.costs.has_prices:
        return ""
    wider = scenario.stretched_to(reach)
    is_examined = cost.seconds is not None and len(scenario.ids) <= _SENSORS_EXAMINED_UNASKED
    matrix = problem_in_time(wider, UNLIMITED) if is_examined else None
    return "\n".join(safe_cost_notes(cost, cost.always_on(matrix and baseline(scenario, *matrix)), outlook))


def is_verified_unasked(result: Result) -> bool:
    return len(result.schedule.sensors) <= _INTERVALS_VERIFIED_UNASKED


def _gap(scenario: Scenario, result: Result, budget: Budget) -> Gap | None:
    if result.stop == Stop.NO_COVER:
        return certain_gap(scenario, budget)
    if is_verified_unasked(result) and result.lifetime and result.range > scenario.range:
        return find_gap(scenario, budget)
    return None
