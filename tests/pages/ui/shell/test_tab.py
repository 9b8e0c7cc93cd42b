"""Two tabs go through all that a visitor can do, with the app's own Python and JavaScript on either side.

No site is lost or changed except by an action on it, and Undo restores exactly.
"""

import json
import shutil
import subprocess
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime
from pathlib import Path

import pytest
import shapely
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from pages.ui.navigation import PAGES
from pages.ui.session.inbox import Inbox
from pages.ui.session.state import Visit
from pages.ui.shell.links import lesson_of, open_link
from pages.ui.shell.tab import Tab
from pages.ui.sites.editing import draft_of
from pages.ui.sites.version import Timing
from snlp_core import load_scenario, solve
from snlp_core.files.stored.lesson import lesson_text
from snlp_core.files.stored.scenario_file import scenario_document
from snlp_core.lessons.tour import STOPS
from snlp_core.model.radio import Radio
from snlp_core.model.sensors import Sensors, unused_ids
from tests.support import CASES

RELEASED = CASES / "stored" / "release-13de942"
FILES = [load_scenario(RELEASED / f"{name}.scenario.json") for name in ("degrees", "backdrop", "wall")]
TABS = st.sampled_from(["left", "right"])
MISHAPS = st.sampled_from(["none", "lost mail", "lost answer", "reload", "restart", "another range"])


class Browser:
    def __init__(self):
        command = ["node", Path(__file__).with_name("browser.js")]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def do(self, tab, action, value=None):
        """Returns the mail that the tab would send next."""
        self.process.stdin.write(json.dumps({"tab": tab, "action": action, "value": value}) + "\n")
        self.process.stdin.flush()
        return json.loads(self.process.stdout.readline())


def content(site):
    """All that a visitor can get out of a site. It leans on nothing that stores one."""
    version = site.version
    area, targets, radio = version.set_aside
    return (
        json.dumps(scenario_document(version.scenario)),
        version.scenario.positions.tobytes(),
        dict(version.added),
        version.promise and (version.promise.lifetime, sorted(version.promise.on.items())),
        version.timing,
        area and shapely.normalize(area).wkb,
        None if targets is None else targets.tolist(),
        radio and (radio.sinks.tolist(), radio.figures),
    )


@dataclass
class History:
    past: list = field(default_factory=list)
    now: tuple = ()
    future: list = field(default_factory=list)


class TwoTabs(RuleBasedStateMachine):
    def __init__(self, browser):
        super().__init__()
        self.browser, self.tabs, self.histories, self.clicks = browser, {}, {}, 0
        browser.do("", "clear")
        for name in ("left", "right"):
            self.start(name)
            self.exchange(name)
            self.tabs[name].visit.open_sample("three-sensors")
        self.settle()

    def start(self, name):
        page = self.tabs[name].visit.page if name in self.tabs else "design"
        self.tabs[name] = Tab(Visit(page=page), Inbox())

    def run(self, name, mail):
        """One run of the app. Returns the shell's orders."""
        tab = self.tabs[name]
        if mail is not None:
            tab.receive(mail)
        tab.hear_greeting()
        tab.hear_letters()
        assert tab.visit.error == ""
        return tab.orders()

    def exchange(self, name):
        """Until the tab has nothing left to say."""
        mail = self.browser.do(name, "storage event")
        for _ in range(8):
            if (mail := self.browser.do(name, "receive", self.run(name, mail))) is None:
                return
        raise AssertionError("The tab never falls silent")

    def settle(self):
        for name in 2 * ["left", "right"]:
            self.exchange(name)

    def place(self, name):
        visit = self.tabs[name].visit
        return visit.site.origin if visit.site.is_sample else visit.site.id, visit.settings

    @contextmanager
    def acting(self, name, *, moves=False):
        """The other tab stays where it is, and so does this one unless the action `moves` it."""
        staying = [it for it in self.tabs if it != name or not moves]
        before = [self.place(it) for it in staying]
        yield self.tabs[name].visit
        self.settle()
        assert [self.place(it) for it in staying] == before

    def note_step(self, site):
        """The site has taken one step, unless that changed nothing."""
        history = self.histories.get(site.id)
        if history is None:  # A sample's copy, which begins as the sample under another name.
            history = self.histories[site.id] = History(now=content(site.undone()))
            assert len(site.past) <= 1
        if content(site) != history.now:
            history.past, history.now, history.future = [*history.past, history.now], content(site), []

    def note_opened(self, site):
        if not site.is_sample:
            self.histories.setdefault(site.id, History(now=content(site)))

    def change(self, name, action):
        with self.acting(name, moves=self.tabs[name].visit.site.is_sample) as visit:
            action(visit)
            self.note_step(visit.site)

    def post(self, name, **letter):
        site = self.tabs[name].visit.site
        value = {"site": site.id, "sample": site.origin if site.is_sample else "", **letter}
        return self.browser.do(name, "post", {"to": "sites", "name": "edit", "value": value})

    def new_place(self):
        self.clicks += 1
        return [self.clicks / 7, self.clicks % 5 / 3]

    @rule(name=TABS)
    def start_with_a_blank_page(self, name):
        with self.acting(name, moves=True) as visit:
            visit.open(visit.library.add_blank())
            assert visit.scenario.ids == ()
            self.note_opened(visit.site)

    @rule(name=TABS, scenario=st.sampled_from(FILES))
    def open_a_file(self, name, scenario):
        with self.acting(name, moves=True) as visit:
            visit.add_site(scenario)
            assert visit.scenario.fingerprint == scenario.fingerprint
            self.note_opened(visit.site)

    @rule(name=TABS, source=TABS)
    def follow_a_link(self, name, source):
        linked = self.tabs[source].visit
        text, ids, timing = lesson_text(lesson_of(linked)), linked.scenario.ids, linked.site.version.timing
        with self.acting(name, moves=True) as visit:
            open_link(visit, text)
            assert visit.scenario.ids == ids
            assert timing in (None, visit.site.version.timing)
            self.note_opened(visit.site)

    @rule(name=TABS, key=st.sampled_from(["three-sensors", "courtyard"]))
    def look_at_a_sample(self, name, key):
        with self.acting(name, moves=True) as visit:
            visit.open_sample(key)

    @rule(name=TABS, number=st.integers(0, 9))
    def choose_from_the_list(self, name, number):
        with self.acting(name, moves=True) as visit:
            if ids := list(visit.library.names()):
                visit.open(visit.library.sites[ids[number % len(ids)]])

    @rule(name=TABS, page=st.sampled_from(list(PAGES)))
    def turn_the_page(self, name, page):
        with self.acting(name) as visit:
            visit.go(page)

    @rule(name=TABS, delta=st.sampled_from([0.1, 0.9]))
    def move_a_slider(self, name, delta):
        with self.acting(name, moves=True) as visit:
            visit.change(delta=delta)

    @rule(name=TABS, stops=st.integers(1, len(STOPS)), adds_a_sensor=st.booleans())
    def take_the_tour(self, name, stops, adds_a_sensor):
        tour, was_on_a_sample = self.tabs[name].tour, self.tabs[name].visit.site.is_sample
        with self.acting(name, moves=was_on_a_sample) as visit:
            tour.begin()
            if adds_a_sensor:
                self.add_by_a_plan(visit)
                self.note_step(visit.site)
            for _ in range(stops):
                tour.move_on(1)
            tour.move_on(0)
            self.note_opened(visit.site)

    @rule(name=TABS, factor=st.sampled_from([0.9, 1.25]))
    def change_the_range(self, name, factor):
        self.change(name, lambda visit: visit.adjust("Range", range=factor * visit.scenario.range))

    @rule(name=TABS, new=st.sampled_from(["Orchard", "<b>Höfe</b> ~ 1", ""]))
    def rename(self, name, new):
        version = self.tabs[name].visit.site.version
        self.change(name, lambda visit: visit.adjust("Rename", name=new))
        renamed = self.tabs[name].visit.site.version
        assert (renamed.promise, renamed.added, renamed.timing) == (
            version.promise,
            version.added,
            version.timing,
        )

    @rule(name=TABS, slot=st.sampled_from([0.5, 2.0]), start=st.sampled_from([None, datetime(2027, 3, 1)]))
    def set_the_timetable(self, name, slot, start):
        timing = Timing(slot, start)
        self.change(name, lambda visit: visit.write("Slot", replace(visit.site.version, timing=timing)))

    @rule(name=TABS)
    def switch_the_radio(self, name):
        radio = None if self.tabs[name].visit.scenario.radio else Radio([self.new_place()], 50)
        self.change(name, lambda visit: visit.adjust("Radio", radio=radio))

    @rule(name=TABS)
    def apply_a_plan(self, name):
        self.change(name, self.add_by_a_plan)

    def add_by_a_plan(self, visit):
        ids = unused_ids(visit.scenario.ids, 1, "new")
        planned = replace(
            visit.scenario, sensors=visit.scenario.sensors.concat(Sensors.of([self.new_place()], ids))
        )
        promise = solve(planned, "always-on") if planned.has_region else None
        visit.decide("Add 1 sensor", planned, promise, {ids[0]: "mast"})

    @rule(name=TABS, tool=st.sampled_from(["Sensor", "Target"]), mishap=MISHAPS)
    def click_the_map(self, name, tool, mishap):
        site, place = self.tabs[name].visit.site, self.new_place()
        edit = {"added": [], "changed": [], "removed": [], "shapes": {}}
        if tool == "Sensor":
            edit["added"] = [{"id": unused_ids(site.version.scenario.ids, 1)[0], "at": place, "battery": 2}]
        else:
            edit["shapes"] = {"watch": "targets", "targets": [*draft_of(site)["targets"], place]}
        with self.acting(name, moves=site.is_sample):
            self.suffer(name, mishap, self.post(name, edit=edit, label=tool))
            self.exchange(name)
            now = self.tabs[name].visit.site
            self.note_step(now)
        old, new = site.version.scenario, now.version.scenario
        assert now.id == site.id
        if tool == "Sensor":
            assert new.positions.tolist() == [*old.positions.tolist(), place]
        else:
            assert new.targets.tolist() == edit["shapes"]["targets"]
            assert old.area is None or now.version.set_aside.area.equals(old.area)

    def suffer(self, name, mishap, mail):
        if mishap in ("none", "lost answer", "restart"):
            orders = self.run(name, mail)
        if mishap == "none":
            self.browser.do(name, "receive", orders)
        if mishap == "reload":
            self.browser.do(name, "load")
        if mishap in ("reload", "restart"):
            self.start(name)
        if mishap == "another range":
            visit = self.tabs[name].visit
            visit.adjust("Range", range=1.1 * visit.scenario.range)
            self.note_step(visit.site)

    @rule(
        name=TABS, direction=st.sampled_from([-1, -1, 1]), mishap=st.sampled_from([None, "none", "restart"])
    )
    def undo_or_redo(self, name, direction, mishap):
        """With no mishap at all it is the button under the heading, and otherwise the editor's."""
        with self.acting(name) as visit:
            history = self.histories.get(visit.site.id, History())
            if mishap is None:
                visit.travel(direction)
            else:
                self.suffer(name, mishap, self.post(name, travel=direction))
        source, sink = (history.past, history.future) if direction < 0 else (history.future, history.past)
        if source:
            sink.append(history.now)
            history.now = source.pop()

    @rule(name=TABS)
    def forget(self, name):
        visit = self.tabs[name].visit
        if not visit.site.is_sample:
            del self.histories[visit.site.id]
            visit.library.forget(visit.site.id)
            self.settle()

    @rule(name=TABS, is_reload=st.booleans())
    def reload_or_restart(self, name, is_reload):
        with self.acting(name):
            if is_reload:
                self.browser.do(name, "load")
            self.start(name)

    @rule()
    def change_one_site_in_both_tabs_at_once(self):
        left, right = self.tabs["left"].visit, self.tabs["right"].visit
        if left.site.is_sample:
            return
        right.open(right.library.sites[left.site.id])
        before = self.histories[left.site.id]
        for visit, factor in ((left, 1.5), (right, 2)):
            visit.adjust("Range", range=factor * visit.scenario.range)
        wanted = [content(left.site), content(right.site)]
        self.settle()
        assert [content(left.site), content(right.site)] == wanted
        for visit in (left, right):
            self.histories[visit.site.id] = History([*before.past, before.now], content(visit.site))

    @invariant()
    def both_tabs_and_a_new_one_hold_just_the_sites_that_were_made(self):
        self.tabs["new"] = Tab(Visit(page="design"), Inbox())
        self.run("new", self.browser.do("new", "receive", self.run("new", None)))
        self.browser.do("new", "close")
        expected = {site_id: history.now for site_id, history in self.histories.items()}
        for tab in self.tabs.values():
            library = tab.visit.library
            assert {site.id: content(site) for site in library.sites.values()} == expected
            assert len({*library.names().values()}) == len(expected)
            assert tab.store.unreadable == []
        del self.tabs["new"]


@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not installed")
@pytest.mark.parametrize("visits", [4, pytest.param(60, marks=pytest.mark.slow)])
def test_no_site_is_lost_or_changed_except_by_an_action_on_it(visits):
    browser = Browser()
    with browser.process:
        chosen = settings(max_examples=visits, stateful_step_count=40)
        run_state_machine_as_test(lambda: TwoTabs(browser), settings=chosen)
