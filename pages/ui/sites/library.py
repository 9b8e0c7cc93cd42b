"""All of a visitor's sites, and the one that is open. Only `forget` removes any."""

import secrets
from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from pages.ui.sites.site import Site, new_id
from pages.ui.sites.version import Version
from snlp_core import limits
from snlp_core.analysis.risk.hazards import USUAL_HAZARDS
from snlp_core.files.stored.samples import FIRST_SAMPLE, SAMPLES
from snlp_core.model.scenario import Scenario
from snlp_core.model.sensors import NO_SENSORS
from snlp_core.views.scenes.messages import SiteDraft


class Library:
    def __init__(self) -> None:
        self.sites: dict[str, Site] = {}
        self.open = Site.sample(FIRST_SAMPLE)
        self.forgotten: set[str] = set()
        self._tab = secrets.token_hex(3)

    def names(self) -> dict[str, str]:
        """Return a distinct name for each site by its id, newest first."""
        names: dict[str, str] = {}
        for site_id in sorted(self.sites):
            name = self.sites[site_id].name
            numbered = (name if number == 1 else f"{name} ({number})" for number in count(1))
            names[site_id] = _first_unused(numbered, {*SAMPLES.values(), *names.values()})
        return dict(reversed(names.items()))

    def add(self, version: Version, origin: str | None = None) -> Site:
        """Return a new site that holds `version`, or the site that holds it already."""
        limits.APP_SENSORS.check(len(version.scenario.ids))
        for site in self.sites.values():
            is_same = site.version.scenario.fingerprint == version.scenario.fingerprint
            is_same &= version.hazards in (USUAL_HAZARDS, site.version.hazards)
            if is_same and version.timing in (None, site.version.timing):
                return site
        return self._keep(Site.of(version, origin))

    def add_blank(self) -> Site:
        """Return an empty site with the open one's range and units. One never drawn on is used again."""
        for site in self.sites.values():
            if not (site.past or site.future) and _is_empty(site.version.scenario):
                return site
        like = self.open.version.scenario
        blank = Scenario(
            sensors=NO_SENSORS,
            range=like.range,
            name=self._unused_name(f"Site {number}" for number in count(1)),
            length_unit=like.length_unit,
            time_unit=like.time_unit,
        )
        return self.add(Version(blank))

    def change(self, site: Site, label: str, version: Version, draft: SiteDraft | None = None) -> None:
        """Write a step to the site's history. A sample stays as it is, and a copy takes the step."""
        limits.APP_SENSORS.check(len(version.scenario.ids))
        if site.is_sample:
            copies = (f"{site.name} copy {number}".removesuffix(" 1") for number in count(1))
            name = self._unused_name(copies)
            if version.scenario.name == site.version.scenario.name:
                version = _named(version, name)
            site = replace(Site.of(_named(site.version, name), site.origin), id=site.id)
        self._keep(site.changed(label, version, draft))

    def travel(self, site: Site, direction: int) -> None:
        """Undo for a direction below 0, and otherwise redo, if the site's history goes on that way."""
        if (moved := site.undone() if direction < 0 else site.redone()) is not site:
            self._keep(moved)

    def forget(self, site_id: str) -> None:
        """Remove a site for good. If it was open, the newest one opens, or else the first sample."""
        self.forgotten.add(site_id)
        self.sites.pop(site_id, None)
        if self.open.id == site_id:
            self.open = self.sites[max(self.sites)] if self.sites else Site.sample(FIRST_SAMPLE)

    def merge(self, stored: Site) -> None:
        """Take in a site as another tab left it. If both tabs changed it at once, both versions are kept."""
        held = self.sites.get(stored.id)
        if stored.id in self.forgotten or (held is not None and held.descends_from(stored)):
            return
        if held is not None and not stored.descends_from(held):
            self.move_aside(held.id)
        self._put(stored)

    def move_aside(self, site_id: str) -> None:
        """Give a site a new id, since the browser holds something else under its old one."""
        moved = self._keep(replace(self.sites.pop(site_id), id=new_id()))
        if self.open.id == site_id:
            self.open = moved

    def _keep(self, site: Site) -> Site:
        """Put a site that this tab has changed."""
        changes = {**site.changes, self._tab: site.changes.get(self._tab, 0) + 1}
        return self._put(replace(site, changes=changes))

    def _put(self, site: Site) -> Site:
        self.sites[site.id] = site
        if self.open.id == site.id:
            self.open = site
        return site

    def _unused_name(self, names: Iterable[str]) -> str:
        return _first_unused(names, {site.name for site in self.sites.values()})


def _first_unused(names: Iterable[str], taken: set[str]) -> str:
    return next(name for name in names if name not in taken)


def _named(version: Version, name: str) -> Version:
    return replace(version, scenario=replace(version.scenario, name=name))


def _is_empty(scenario: Scenario) -> bool:
    return scenario.watches_hull and not (scenario.ids or scenario.backdrop or scenario.obstacles)
