"""Streamlit fetches a kind of control when a page first has one. On a slow line it comes some runs later."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from snlp_core.files.stored.samples import load_sample
from tests.browser.driver import HOLDS_SCRIPTS_BACK, link_to

KINDS = "ButtonGroup|Checkbox|DateInput|NumberInput|Radio|Selectbox|Slider|TimeInput"
SCRIPTS_OF_CONTROLS = re.compile(rf"/({KINDS})\.[\w-]+\.js")
A_CONTROL = re.compile(r"- '?(?:combobox|radio|slider|spinbutton) .*")
IN_DAYS = replace(load_sample("three-sensors"), time_unit="days")
LINKS = {
    "exercise": link_to("three-sensors", "schedule", "exercise", {"seed": 3}, method="exact", delta=0.4),
    "timetable": link_to(IN_DAYS, "schedule", "timetable", {"start": 600, "slot": 0.25}, k=5),
    "direction": link_to("three-sensors", "beyond", "direction", {"cells": 1}, epsilon=0.3),
}


def run_again(visitor):
    visitor.press("Link")
    visitor.page.keyboard.press("Escape")
    visitor.settle()


def what_is_shown(visitor):
    expect(visitor.page.get_by_test_id("stSkeleton")).to_have_count(0)
    visitor.settle()
    controls = A_CONTROL.findall(visitor.page.get_by_test_id("stAppViewContainer").aria_snapshot())
    assert len(controls) > 3
    return controls


@pytest.mark.parametrize("view", LINKS)
def test_controls_that_come_late_show_the_links_values_and_change_none(arrive, view):
    prompt, held = arrive(LINKS[view]), []
    expected = what_is_shown(prompt)
    prompt.page.context.route(SCRIPTS_OF_CONTROLS, lambda route: held.append(route))
    late = arrive(LINKS[view], beside=prompt, script=HOLDS_SCRIPTS_BACK)
    run_again(late)
    expect(late.page.get_by_role("spinbutton")).to_have_count(0)
    for route in held:
        route.continue_()
    prompt.page.context.unroute(SCRIPTS_OF_CONTROLS)
    assert what_is_shown(late) == expected
    run_again(late)
    assert what_is_shown(late) == expected
