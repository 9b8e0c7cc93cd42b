"""One state of a site: its scenario, and what has been decided about it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import NamedTuple

import shapely

from pages.ui.sites.joining import between_maps, on_alike_maps
from snlp_core.analysis.risk.hazards import USUAL_HAZARDS, Hazards
from snlp_core.arrays import Points
from snlp_core.model.backdrop import Picture
from snlp_core.model.radio import Radio
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario

FIRST_START = datetime(2000, 1, 1)
LAST_START = datetime(2200, 1, 1)


class Timing(NamedTuple):
    """The timetable switches only at multiples of `slot`, and has dates if it has a `start`."""

    slot: float
    start: datetime | None = None


class SetAside(NamedTuple):
    """Parts that the scenario once had and does not use now, kept so that they can come back."""

    area: shapely.Geometry | None = None
    targets: Points | None = None
    radio: Radio | None = None


@dataclass(frozen=True, eq=False)
class Version:
    scenario: Scenario
    set_aside: SetAside = field(default_factory=SetAside)
    added: Mapping[str, str] = field(default_factory=dict)
    """The ids of the sensors that plans added, each with the name of its candidate place, or ""."""
    promise: Result | None = None
    """The schedule whose lifetime the visitor was shown when they chose this scenario."""
    timing: Timing | None = None
    hazards: Hazards = USUAL_HAZARDS
    """What every replay of the site assumes."""

    @property
    def picture(self) -> Picture | None:
        return None if self.scenario.backdrop is None else self.scenario.backdrop.picture

    def with_scenario(self, scenario: Scenario) -> "Version":
        """Return the version that holds `scenario`, with every decision that still applies to it."""
        ids = set(scenario.ids)
        is_promise_kept = self.promise is not None and _solved_alike(self.scenario, scenario)
        keeps_watchers = scenario.watchers == self.scenario.watchers
        return Version(
            scenario,
            _set_aside(self.set_aside, self.scenario, scenario),
            {name: candidate for name, candidate in self.added.items() if name in ids},
            self.promise if is_promise_kept else None,
            self.timing,
            self.hazards if keeps_watchers else replace(self.hazards, spare_watchers=0),
        )


def round_slot(scenario: Scenario) -> float:
    """Return the slot to offer first: a power of ten, of which a typical battery holds three to thirty."""
    return 10.0 ** math.floor(math.log10(scenario.typical_charge / 3))


def _solved_alike(old: Scenario, new: Scenario) -> bool:
    """Whether the two differ at most in what no solver sees."""
    unseen = {
        name: getattr(new, name) for name in ("name", "description", "length_unit", "time_unit", "costs")
    }
    return replace(old, backdrop=None, **unseen).fingerprint == replace(new, backdrop=None).fingerprint


def _set_aside(earlier: SetAside, old: Scenario, new: Scenario) -> SetAside:
    """Return what `old` used or had set aside, and `new` does not use, on the map of `new`."""
    if not on_alike_maps(old, new):
        return SetAside()

    def moved(points: Points) -> Points:
        return between_maps(points, old, new)

    area = earlier.area if old.area is None else old.area
    targets = earlier.targets if old.targets is None else old.targets
    radio = old.radio or earlier.radio
    return SetAside(
        None if area is None or new.targets is None else shapely.transform(area, moved),
        None if targets is None or new.area is None else moved(targets),
        None if radio is None or new.radio else replace(radio, sinks=moved(radio.sinks)),
    )
