"""From a real site's first screen to a share, a plan, a timetable and a report."""

import csv

from playwright.sync_api import expect

from tests.browser.driver import link_to

RED_SHARE_OF_THE_MAP = """canvas => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let red = 0;
    for (let i = 0; i < data.length; i += 4) red += data[i] > 190 && data[i + 2] > data[i + 1] + 12;
    return (4 * red) / data.length;
}"""


def redness(visitor):
    visitor.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return visitor.page.locator("canvas.map").last.evaluate(RED_SHARE_OF_THE_MAP)


def test_montreal_from_its_first_screen_to_a_plan_and_a_report(arrive, browser, tmp_path):
    visitor = arrive(link_to("montreal", "overview"))
    visitor.sees("watched for 1 battery life, no longer than with all sensors always on")
    visitor.sees("only one sensor reaches each of the 10 marked places")
    visitor.sees("The paper's algorithm: 0.8 battery lives at a range of 552 m")
    expect(visitor.page.locator(".st-key-way_3 button")).to_be_enabled()
    visitor.settle()
    assert visitor.map.bounding_box()["height"] > 300
    for number in range(4):
        deed, promised = visitor.page.locator(f".st-key-way_{number} button").inner_text().split(": ")
        visitor.page.locator(f".st-key-way_{number} button").click()
        visitor.sees(f"watched for {promised}, against")
        visitor.press(f"Undo: {deed}")
        visitor.sees("watched for 1 battery life, no longer")
    expect(visitor.box("scenario")).to_have_value("Montreal copy")

    visitor.go("Plan")
    visitor.choose("plan_places", "At old places")
    visitor.type_in("plan_lifetime", 2)
    visitor.sees("Add 10 spares to keep the area watched for 2 battery lives.")
    visitor.press("Add 10 spares")
    visitor.go("Overview")
    visitor.sees("watched for 2 battery lives, against 1")
    visitor.press("Name and units")
    visitor.type_in("name", "Plateau")
    visitor.page.keyboard.press("Escape")
    visitor.reload()
    (tmp_path / "report.html").write_bytes(visitor.download("Report HTML"))

    with browser.new_context(offline=True) as context:
        report = context.new_page()
        report.goto((tmp_path / "report.html").as_uri())
        expect(report.locator(".headline")).to_contain_text("watched for 2 battery lives")
        expect(report.locator("h1")).to_have_text("Plateau")
        expect(report.get_by_role("row").filter(has_text="today").last).to_contain_text("2 battery lives")
        expect(report.locator("body")).to_contain_text("The plan has added 10 sensors")
        expect(report.locator("body")).not_to_contain_text("to keep the area watched")
        expect(report.locator(".legend")).to_contain_text("Planned sensor")


def test_a_share_is_set_by_a_click_on_its_chart_and_its_gaps_are_shown(arrive):
    visitor = arrive(link_to("blind-spot", "overview", view="share"))
    points = visitor.main.locator(".scatterlayer .trace").last.locator(".point")
    expect(visitor.main.get_by_role("progressbar")).to_have_count(0)
    visitor.settle()
    points.nth(points.count() - 2).click(force=True)
    expect(visitor.box("share")).to_have_value("95.9")
    visitor.view("Race")
    visitor.sees("4% of the area is never watched")
    visitor.sees("95.9% watched")
    hatched = redness(visitor)
    visitor.press("Time watched")
    visitor.sees("Under 50%")
    assert min(hatched, redness(visitor)) > 0.003
    visitor.type_in("share", 120)
    visitor.sees("at most 100%, not 120%")
    expect(visitor.box("share")).to_have_value("95.9")


def test_a_timetable_in_slots_has_dates_and_says_what_it_costs(arrive):
    first_of_march_2000 = (31 + 29) * 24 * 60
    visitor = arrive(link_to("orchard", "schedule", view="timetable", focus={"start": first_of_march_2000}))
    visitor.sees("The slots cost no lifetime")
    visitor.type_in("slot", 3)
    visitor.sees("The slots cost 6 days, or 9.1%")
    visitor.sees("from 2000-03-01 00:00 to 2000-04-30")
    rows = list(csv.DictReader(visitor.download("Timetable CSV").decode().splitlines()))
    assert {float(row["on (days)"]) % 3 for row in rows} == {0}
    assert min(row["on date"] for row in rows) == "2000-03-01 00:00:00"
    visitor.type_in("slot", 99)
    visitor.sees("longer than every battery")


def test_a_date_alone_starts_at_midnight_and_stays_with_the_site_and_its_report(arrive):
    visitor = arrive(link_to("orchard", "schedule", view="timetable"))
    visitor.type_in("slot", 2)
    visitor.control("start").get_by_role("spinbutton").first.click()
    visitor.page.keyboard.type("20270301")
    visitor.main.locator("h3").click()
    visitor.sees("The watch runs from 2027-03-01 00:00 to")
    lifetime = visitor.page.get_by_test_id("stMetricValue").first.inner_text()
    visitor.go("Overview")
    visitor.reload()
    told = f"multiples of 2 days, and lasts {lifetime}, from 2027-03-01 00:00"
    visitor.sees(told)
    assert told in visitor.download("Report HTML").decode()
    rows = list(csv.DictReader(visitor.download("Timetable CSV").decode().splitlines()))
    assert min(row["on date"] for row in rows) == "2027-03-01 00:00:00"
    assert f"{max(float(row['off (days)']) for row in rows):g} days" == lifetime
