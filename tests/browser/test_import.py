"""Design → Import files, and the boxes that take numbers."""

from playwright.sync_api import expect

from tests.browser.driver import link_to
from tests.support import CASES, REAL_DATA

FILES = CASES / "files"
FIELD = CASES / "field-files"
IMPORT = link_to("orchard", "design", "import")


def pick(visitor, label, option):
    box = visitor.page.get_by_role("combobox", name=label)
    box.hover()  # This waits until it is in view and at rest. A list closes when the page scrolls under it.
    visitor.page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    box.select_text()
    box.press_sequentially(option, delay=30)
    visitor.page.get_by_role("option", name=option).first.click()
    visitor.settle()


def test_an_upload_is_previewed_and_then_plays(arrive, tmp_path):
    """The Intel lab where its file is at hand, and otherwise a table of the same form."""
    motes, lifetime = REAL_DATA / "intel_mote_locs.txt", 6
    if not motes.exists():
        motes, lifetime = tmp_path / "motes.txt", 4
        motes.write_text("moteid x_location y_location\n1 20 23\n2 24.5 20\n3 19.5 19\n4 22.5 15\n")
    visitor = arrive(IMPORT)
    visitor.type_in("range", 12)
    visitor.upload("upload_files", motes)
    visitor.sees("Lengths are plain plane units")
    expect(visitor.box("scenario")).to_have_value("Orchard")
    visitor.press("Use these")
    visitor.go("Overview")
    visitor.sees(f"watched for {lifetime} battery lives")
    visitor.sees_the_animation_advance()


def test_pasted_text_with_columns_picked_by_hand(arrive):
    visitor = arrive(IMPORT)
    visitor.page.get_by_text("Or paste it").click()
    visitor.type_in("paste_sensors_0", "mast;across;up\na;0;0\nb;40;0\nc;0;30,5")
    visitor.sees("No columns are named x and y")
    pick(visitor, "Role of across", "x or longitude")
    pick(visitor, "Role of up", "y or latitude")
    visitor.sees("Read 3 sensors")
    visitor.press("Use these")
    assert visitor.saved_scenario()["sensors"][2]["y"] == 30.5


def test_files_dropped_together_are_sorted_and_a_question_is_answered(arrive):
    visitor = arrive(IMPORT)
    visitor.upload("upload_files", FILES / "site.topojson", FILES / "two-plans.xlsx")
    visitor.sees("Which sheet holds the sensors?")
    pick(visitor, "Sheets to read", "Plan B")
    visitor.sees("Read 4 sensors with a range of 50, and an area")


def test_a_role_is_changed_in_the_account_and_what_was_assumed_stays_beside_the_lifetime(arrive):
    visitor = arrive(IMPORT)
    visitor.type_in("range", 150)
    visitor.upload("upload_files", FIELD / "daily-log.csv", FIELD / "meadow.geojson")
    visitor.sees("4 of 12 rows became 4 sensors")
    visitor.page.get_by_text("Rows and columns", exact=True).click()
    visitor.sees("8 merged into their sensor's latest reading by 'timestamp'")
    expect(visitor.page.get_by_role("combobox", name="Role of packets_received")).to_have_value("not used")
    pick(visitor, "Role of battery", "not used")
    visitor.sees("No batteries are given")
    assert "--" not in visitor.page.inner_text("[data-testid=stMain]")
    visitor.press("Use these")
    visitor.reload()
    visitor.go("Overview")
    visitor.sees(
        "daily-log.csv gives no batteries, so each was taken as 1. Of 12 rows in daily-log.csv, 4 count"
    )


def test_a_decimal_comma_in_each_kind_of_box(arrive):
    visitor = arrive(link_to("three-sensors", "design"))
    page = visitor.page
    for box in (visitor.box("range"), page.locator(".editor").get_by_label("Battery")):
        box.select_text()
        box.press_sequentially("12,5")
        box.press("Enter")
        visitor.settle()
        expect(box).to_have_value("12.5")
    assert visitor.saved_scenario()["range"] == 12.5
