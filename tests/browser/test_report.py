"""From a datasheet to a report that agrees with the screen, and prints on one page."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from snlp_core.files.stored.samples import load_sample
from snlp_core.model.hardware import NO_COSTS
from tests.browser.driver import link_to

DATASHEET = {
    "Capacity (mAh)": 7200,
    "Awake current (mA)": 5,
    "Sleep current (µA)": 75,
    "Reserve (%)": 10,
    "Warm-up (seconds)": 1800,
    "Price of a sensor": 140,
    "Price of a visit": 1200,
    "Currency": "EUR",
}


def test_the_landfill_from_its_datasheet_to_a_report_on_one_page(arrive, tmp_path):
    ideal = load_sample("landfill").ideal
    bare = replace(ideal, sensors=ideal.sensors.with_columns(battery=1.0), costs=NO_COSTS)
    visitor = arrive(link_to(bare, "design", "hardware"))
    for label, value in DATASHEET.items():
        box = visitor.main.locator(f'input[aria-label="{label}"]')
        box.fill(str(value))
        box.blur()
        visitor.settle()
    visitor.press("Apply")
    visitor.go("Overview")
    visitor.sees("420 days ideal, 361 with your hardware and a reserve, and it holds in 100 of 100 trials.")
    visitor.sees("visits cost 1,213 EUR a year")
    outlook, basis, cost = visitor.page.locator(".st-key-headline p").all_inner_texts()

    (tmp_path / "report.html").write_bytes(visitor.download("Report HTML"))
    report = visitor.page.context.new_page()
    report.on("pageerror", lambda error: visitor.trouble.append(str(error)))
    report.goto((tmp_path / "report.html").as_uri())
    trials = basis.partition(" Taking turns")[0]
    expect(report.locator(".outlook")).to_have_text(f"{outlook} {trials}")
    # The day may have changed since the screen was drawn.
    expect(report.locator(".cost")).to_have_text(
        re.compile(re.sub(r"\d{4}\\-\d\d\\-\d\d", ".{10}", re.escape(cost)))
    )
    expect(report.locator(".advice")).to_contain_text("renew the batteries within 361 days")
    expect(report.get_by_role("row").filter(has_text="As it is today")).to_contain_text("1,213 EUR")
    expect(report.locator("canvas.map").first).to_be_visible()
    report.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert report.evaluate("parseFloat(getComputedStyle(document.body).fontSize)") >= 11
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type\s*/Page\b", report.pdf(format=paper))) == 1
