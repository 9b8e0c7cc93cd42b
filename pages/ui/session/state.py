"""What one tab has open: a site, the settings, and the place in the app. Only the visitor changes them."""

from collections.abc import Callable, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from pages.ui.navigation import VIEWS
from pages.ui.sites.library import Library
from pages.ui.sites.site import Site
from pages.ui.sites.version import Version
from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.lessons.tour import FIRST_SETTINGS
from snlp_core.methods.registry import checked
from snlp_core.model.result import Result
from snlp_core.model.scenario import HARDWARE_FEATURES, Scenario
from snlp_core.model.sensors import HARDWARE_COLUMNS
from snlp_core.model.settings import Settings

# The starts of the focus's names that mean nothing on another slide, among other sensors, or on another site.
_OF_THE_SLIDE = ("frame", "stopped", "moment")
_OF_THE_SENSORS = ("sensor", "square", "lost", "dead_")
_OF_THE_SITE = (*_OF_THE_SLIDE, *_OF_THE_SENSORS, "shift", "talk_shift", "plan_")

has_acted = ContextVar("has_acted", default=False)
"""Whether this run answers an action, and not a click on a link to a page.

It is the run's and not the visit's, since an overtaken run may still be under way.
"""


@dataclass
class Visit:
    library: Library = field(default_factory=Library)
    settings: Settings = FIRST_SETTINGS
    page: str = ""
    views: dict[str, str] = field(default_factory=dict)
    focus: dict[str, float] = field(default_factory=dict)
    """The chosen sensor, shift, square and the like, by name."""
    notes: Sequence[str] = ()
    error: str = ""
    presenting: bool = False
    wants_real_sensors: bool = False
    """Whether the visitor has asked for their tools."""
    import_range: float | None = None
    """The range for the files being imported, if it is not the open site's."""
    is_at_linked_step: bool = False
    """A link shows one step, so its page does not start to play."""

    @property
    def site(self) -> Site:
        return self.library.open

    @property
    def scenario(self) -> Scenario:
        return self.site.version.scenario

    def open(self, site: Site, notes: Sequence[str] = ()) -> None:
        self.library.open = site
        self.drop_focus(*_OF_THE_SITE)
        self.after_change(self.scenario, notes)
        self.import_range = None

    def open_sample(self, key: str) -> None:
        self.open(Site.sample(key))

    def add_site(self, scenario: Scenario, notes: Sequence[str] = ()) -> None:
        """Open a scenario beside the other sites."""
        self.open(self.library.add(Version(scenario)), notes)

    def write(self, label: str, version: Version, notes: Sequence[str] = ()) -> None:
        """Give the open site a new version. `label` names the step for Undo, such as "Add 4 sensors"."""
        before = self.scenario
        self.library.change(self.site, label, version)
        self.after_change(before, notes)

    def edit(self, label: str, scenario: Scenario, notes: Sequence[str] = ()) -> None:
        self.write(label, self.site.version.with_scenario(scenario), notes)

    def adjust(self, label: str, **changes: Any) -> None:
        self.edit(label, replace(self.scenario, **changes))

    def decide(
        self, label: str, scenario: Scenario, promise: Result | None, added: Mapping[str, str] | None = None
    ) -> None:
        """Take an offer: a scenario, with the schedule that was shown for it and the sensors that it adds."""
        version = self.site.version.with_scenario(scenario)
        self.write(label, replace(version, promise=promise, added={**version.added, **(added or {})}))

    def travel(self, direction: int) -> None:
        """Undo for a direction below 0, and otherwise redo."""
        before = self.scenario
        self.library.travel(self.site, direction)
        self.after_change(before)

    def after_change(self, before: Scenario, notes: Sequence[str] = ()) -> None:
        """Drop what belonged to the old scenario: its notes, its chosen sensors, and a longer time limit."""
        if self.scenario.ids[: len(before.ids)] != before.ids:
            self.drop_focus(*_OF_THE_SENSORS)
        self.notes = notes
        self.change()

    def change(self, **settings: Any) -> None:
        self.settings = checked(replace(self.settings, **{"time_limit": limits.APP_FIRST_SOLVE, **settings}))
        if "moment" in self.focus:
            self.focus["moment"] = 0  # Another schedule waits at its start.

    def go(self, page: str, view: str | None = None) -> None:
        """Turn to a page, and to one of its views. That view starts at its first frame."""
        if self.page:
            self.drop_focus(*_OF_THE_SLIDE)
        self.page = page
        self.is_at_linked_step = False
        if view is not None:
            self.views[page] = view

    def drop_focus(self, *starts: str) -> None:
        for name in [name for name in self.focus if name.startswith(starts)]:
            del self.focus[name]

    def chosen(self, name: str, options: Sequence[int], default: Callable[[], int]) -> int:
        return int(self.focus[name]) if int(self.focus.get(name, -1)) in options else default()

    @property
    def has_real_sensors(self) -> bool:
        models = self.scenario.features - {"share"} - HARDWARE_FEATURES
        return bool(models or set(self.scenario.sensors.given()) - {"battery", *HARDWARE_COLUMNS})

    @property
    def shows_real_sensors(self) -> bool:
        return self.wants_real_sensors or self.has_real_sensors

    @property
    def hidden_views(self) -> set[tuple[str, str]]:
        """A plain scenario is spared the views about real sensors. A link may still lead to the wall."""
        hidden = set() if self.scenario.dimensions == 3 else {("schedule", "space")}
        if not self.shows_real_sensors and self.views.get("snap") != "wall":
            hidden.add(("snap", "wall"))
        return hidden

    @property
    def offered_views(self) -> dict[str, str]:
        hidden = self.hidden_views
        return {key: name for key, name in VIEWS[self.page].items() if (self.page, key) not in hidden}

    @property
    def view(self) -> str:
        known = self.offered_views
        return self.views[self.page] if self.views.get(self.page) in known else next(iter(known))

    @property
    def slide(self) -> str:
        return f"{self.page}/{self.view}"

    def attempt(self, action: Callable[[], object]) -> None:
        """Carry out an action. Bad input changes nothing, and becomes one message until the next action."""
        self.error = ""
        has_acted.set(True)
        try:
            action()
        except InputError as error:
            self.error = str(error)


def visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit()
    return st.session_state["visit"]
