"""The Plan page, from a question to new sensors and back."""

import csv
import json
import re
from dataclasses import replace

from playwright.sync_api import expect

from snlp_core.files.stored.samples import load_sample
from tests.browser.driver import link_to
from tests.support import scenario

TWO_POSTS = scenario([[0, 0], [4, 0], [4, 0.3]], targets=[[0, 0.1], [4, 0.1]])


def test_a_plan_is_downloaded_applied_and_undone(arrive):
    visitor = arrive(link_to("montreal", "plan", focus={"plan_lifetime": 2, "plan_places": 1}))
    visitor.sees("Add 10 spares to keep the area watched for 2 battery lives.")
    visitor.sees("That is the fewest")
    expect(visitor.main.get_by_role("progressbar")).to_have_count(0)
    expect(visitor.main.locator(".scatterlayer .point")).to_have_count(5)
    places = list(csv.DictReader(visitor.download("Places CSV").decode().splitlines()))
    assert [round(float(row["longitude"])) for row in places] == [-74] * 10
    visitor.press("Add 10 spares")
    visitor.sees("The plan has added 10 sensors. The area stays watched for 2 battery lives.")
    assert list(csv.DictReader(visitor.download("Places CSV").decode().splitlines())) == places
    visitor.press("Undo: Add 10 spares")
    visitor.sees("Add 10 spares to keep")


def test_candidates_are_uploaded_and_a_click_loses_a_sensor(arrive, tmp_path):
    visitor = arrive(link_to(TWO_POSTS, "plan", focus={"plan_lifetime": 2}))
    visitor.choose("plan_places", "From a file")
    (tmp_path / "masts.csv").write_text("name,x,y\nFar,9,9\nGate,0.5,0\n", encoding="utf-8")
    visitor.upload("upload_candidates", tmp_path / "masts.csv")
    visitor.sees("That is the fewest for 2 time units, at these candidates.")
    visitor.view("What if one fails?")
    visitor.sees("Without s0, a gap opens at once")
    visitor.click((0.95, 0.9))
    visitor.sees("Without s1, the network still lasts 1 time unit.")
    visitor.sees("1 with a gap at once, 0 with a shorter life, 2 at no cost. Every figure is proven.")


def test_the_places_of_an_applied_plan_name_their_candidates_after_a_reload(arrive, tmp_path):
    visitor = arrive(link_to(TWO_POSTS, "plan", focus={"plan_lifetime": 2, "plan_places": 2}))
    (tmp_path / "masts.csv").write_text("name,x,y\nFar,9,9\nGate,0.5,0\n", encoding="utf-8")
    visitor.upload("upload_candidates", tmp_path / "masts.csv")
    visitor.press("Add 1 sensor")
    visitor.reload()
    (place,) = csv.DictReader(visitor.download("Places CSV").decode().splitlines())
    assert (place["x"], place["candidate"]) == ("0.5", "Gate")


def test_what_a_plan_promises_under_a_share_is_what_every_page_and_file_gives(arrive):
    visitor = arrive(
        link_to(replace(load_sample("orchard"), share=0.95), "plan", focus={"plan_ask": 1, "plan_count": 2})
    )
    answer = visitor.page.locator(".st-key-plan_answer")
    promised = float(re.search(r"watched for ([\d.]+) days", answer.inner_text())[1])
    visitor.press("Add 2 sensors")
    visitor.sees(f"stays watched for {promised:g} days")
    visitor.go("Overview")
    visitor.reload()
    visitor.sees(f"watched for {promised:.3g} days")
    assert float(f"{json.loads(visitor.download('Result JSON'))['lifetime']:.4g}") == promised
    assert (
        f"watched for {promised:.3g} days"
        in re.search('class="headline">(.*)', visitor.download("Report HTML").decode())[1]
    )
