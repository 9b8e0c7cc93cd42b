"""The report opens with the decision."""

import re
from datetime import datetime
from html import unescape

from snlp_core.analysis.decisions.decision import Decision, decide, decide_from
from snlp_core.analysis.decisions.outlook import outlook_of
from snlp_core.analysis.decisions.ways_out import first_answer, study_of_plan
from snlp_core.analysis.planner.plans import PlacementOptions, plan_for_count
from snlp_core.analysis.risk.hazards import Hazards
from snlp_core.analysis.study import solve_and_study
from snlp_core.model.hardware import Hardware
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.exports.report import report_html
from tests.support import scenario

# One sensor reaches the far target, and four the nine others.
THIN = scenario([[0, 0]] * 4 + [[1.9, 0]], 2, targets=[[0, 0]] * 9 + [[1.2, 0]], time_unit="days")


def text_of(found, decision=None, **options):
    html = report_html(found, decision or decide(found, UNLIMITED), **options)
    return " ".join(
        unescape(re.sub("<[^>]*>", " ", html[html.index("<h1>") : html.index("<footer>")])).split()
    )


def assert_in_order(text, *parts):
    assert re.search(".*".join(map(re.escape, parts)), text), text


def test_today_the_options_the_plan_and_the_assumptions_come_before_the_schedule():
    assert_in_order(
        text_of(solve_and_study(THIN, Settings(), UNLIMITED)),
        "Make sure of a range of 1.2, run the timetable",
        "For comparison, the exact solver's schedule lasts 2 days, at a range of 1.",
        "only one sensor reaches the marked place, so no schedule outlasts 2 days at a range of 1",
        "Watch 90% 8 days 4.0 × Its schedule is proven optimal. 1 target is never watched.",
        "Add 1 sensor 4 days 2.0 ×",
        "Raise range to 1.25 8 days",
        "The plan Add 1 sensor",
        "What the headline assumes At every moment, every target must be watched.",
        "Method: The paper's algorithm",
        "Watched, at a range of 1.2, for",
        "At that range no schedule outlasts",
    )


def test_a_plan_on_screen_opens_the_report_and_no_other_is_proposed():
    proposal = plan_for_count(THIN, 3, PlacementOptions(spares=True), UNLIMITED)
    decision = decide_from(first_answer(THIN, UNLIMITED), {}, proposal, UNLIMITED)
    text = text_of(study_of_plan(proposal, UNLIMITED), decision)
    assert text.startswith(
        "Sensor schedule Recommendation Add 3 spares to keep every target watched for 8 days"
    )
    assert_in_order(text, "As it is today 2 days", "The plan Add 3 spares", "with the plan carried out")
    assert "Add 1 sensor" not in text


def test_an_applied_plan_is_listed_with_its_candidates_and_the_timetable_has_its_dates():
    planned = plan_for_count(THIN, 1, PlacementOptions(spares=True), UNLIMITED).scenario
    today = first_answer(planned, UNLIMITED)
    slotted = solve_and_study(planned, Settings(method="exact", slot=0.5), UNLIMITED)
    decision = decide_from(today, {planned.ids[-1]: "North mast"}, None, UNLIMITED)
    text = text_of(slotted, decision, start=datetime(2027, 3, 1))
    assert_in_order(
        text,
        "watched for 4 days",
        "multiples of 0.5 days, and lasts 4 days, from 2027-03-01 00:00 to 2027-03-05 00:00",
        "Today, without slots 4 days",
        "The plan has added 1 sensor",
        "North mast",
        "The timetable, with dates",
    )
    assert "Add 1 sensor" not in text


def test_the_signed_time_is_that_of_95_trials_and_remedies_that_were_taken_are_not_offered():
    site = scenario(
        [[0, 0]] * 2, 100, targets=[[0, 0]], time_unit="days", watchers=2, hardware=Hardware(reserve=0.1)
    )
    found = first_answer(site, UNLIMITED)
    outlook = outlook_of(site, found.settings, found.result, Hazards(0.1, 0.5, spare_watchers=1))
    text = text_of(found, Decision(found, [], None), outlook_for=lambda _: outlook)
    signed = float(re.search(r"within ([\d.]+) days: up to then, 95 of 100 trials have no gap", text)[1])
    # Both have failed by t with the chance (t / 180)², which is 5% after 40 days.
    assert 30 < signed < 50
    assert (outlook.risk.first_gaps >= signed).mean() >= 0.95
    assert "With one more watcher no cover exists" in text
    assert not re.search("larger reserve|Keep a reserve|second watcher", text)


def test_an_option_that_gains_nothing_is_left_out():
    # A lone sensor has two targets to itself, so only leaving out both helps.
    lonely = scenario([[0, 0]] * 4 + [[9, 0]], targets=[[0, 0]] * 8 + [[9, 0]] * 2)
    text = text_of(first_answer(lonely, UNLIMITED))
    assert "Watch 80% 4 time units" in text
    assert "Watch 90%" not in text
    assert "Raise range" not in text


def test_the_batteries_are_to_be_renewed_before_the_lifetime_ends():
    text = text_of(first_answer(scenario([[0, 0]], 409.9, targets=[[0, 0]], time_unit="days"), UNLIMITED))
    assert "renew the batteries within 409 days" in text
