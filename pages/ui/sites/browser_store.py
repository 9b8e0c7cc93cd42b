"""Keeps the library and the browser's storage in step. `keeper.js` is the other half."""

from dataclasses import dataclass, field
from typing import NamedTuple

from pages.ui.sites.library import Library
from pages.ui.sites.site import Site
from pages.ui.sites.site_text import read_site, site_text
from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.views.scenes.messages import Holdings, SiteWrite, StorageNews, StoredSite


class Unreadable(NamedTuple):
    id: str
    text: str
    reason: str


@dataclass
class BrowserStore:
    """What one visit knows of the browser's storage."""

    library: Library
    refused: set[str] = field(default_factory=set)
    """The ids of the sites for which the browser has no room."""
    unreadable: list[Unreadable] = field(default_factory=list)
    _revisions_sent: dict[str, str] = field(default_factory=dict)
    _pictures_sent: dict[str, str] = field(default_factory=dict)
    """The digest of the picture that each site's last text went with."""

    def holdings(self) -> Holdings:
        """Return what the browser should keep. Only a revision that it has not seen is encoded and sent."""
        sites = self.library.sites
        unsent = [site for site in sites.values() if self._revisions_sent.get(site.id) != site.revision]
        return {
            "revisions": {site.id: site.revision for site in sites.values()},
            "writes": [self._write(site) for site in unsent],
            "forgotten": sorted(self.library.forgotten),
            "refused": sorted(self.refused),
        }

    def hear(self, news: StorageNews) -> None:
        """Take in what other tabs have stored or forgotten, and what this one could not store."""
        for site_id in news["forgotten"]:
            self.library.forget(site_id)
        for stored in news["changed"][: limits.APP_SITES_LISTED]:
            self._take(stored)
        for site_id in news["lacking"]:
            self._revisions_sent.pop(site_id, None)
            self._pictures_sent.pop(site_id, None)
        self.refused = set(news["refused"])

    def forget_unreadable(self, entry: Unreadable) -> None:
        self.leave_unreadable(entry)
        self.library.forget(entry.id)

    def leave_unreadable(self, entry: Unreadable) -> None:
        self.unreadable = [other for other in self.unreadable if other.id != entry.id]

    def _take(self, stored: StoredSite) -> None:
        try:
            site = read_site(stored)
        except InputError as error:
            self.unreadable.append(Unreadable(stored["id"], stored["text"], str(error)))
            if stored["id"] in self.library.sites:
                self.library.move_aside(stored["id"])
        else:
            self.library.merge(site)
            self._revisions_sent[site.id] = site.revision

    def _write(self, site: Site) -> SiteWrite:
        write: SiteWrite = {"id": site.id, "revision": site.revision, "text": site_text(site)}
        self._revisions_sent[site.id] = site.revision
        if (picture := site.version.picture) is not None:
            write["digest"] = picture.digest
            if self._pictures_sent.get(site.id) != picture.digest:
                write["picture"] = picture.data_url
                self._pictures_sent[site.id] = picture.digest
        return write
