"""The editor's letters, carried out on the site that they were drawn on. `edits.js` is the other half."""

from dataclasses import replace
from typing import cast

from pages.ui.sites.library import Library
from pages.ui.sites.site import Site
from snlp_core.files.stored.samples import SAMPLES
from snlp_core.model.sensors import unused_ids
from snlp_core.views.scenes.draft import from_draft, to_draft, unclosed_rings
from snlp_core.views.scenes.messages import Edit, SiteDraft, SiteLetter

# Only the page's controls can give a site these, so an edit that comes too late must not.
_OPTIONAL = ("targetHeights", "sinks", "backdrop")


def draft_of(site: Site) -> SiteDraft:
    """Return the editor's document for a site, with the area or the targets that it has set aside."""
    if site.draft is not None:
        return site.draft
    draft = to_draft(site.version.scenario)
    unused = site.version.set_aside
    if unused.area is not None:
        draft["parts"] = unclosed_rings(unused.area)
    if unused.targets is not None:
        draft["targets"] = unused.targets.tolist()
    return draft


def carry_out(library: Library, letter: SiteLetter) -> list[str]:
    """Apply an edit, an undo or a redo, whichever site is open by now. Return notes on what was drawn."""
    site = _addressee(library, letter)
    if site is None:
        return []
    if "edit" not in letter:
        library.travel(site, letter["travel"])
        return []
    draft = edited(draft_of(site), letter["edit"])
    scenario, notes = from_draft(draft, site.version.scenario)
    version = site.version.with_scenario(scenario)
    if not draft["targets"]:  # They were deleted, not set aside.
        version = replace(version, set_aside=version.set_aside._replace(targets=None))
    library.change(site, letter["label"], version, draft)
    if library.open.is_sample and library.open.origin == letter["sample"]:
        library.open = library.sites[site.id]  # The visitor has since opened the sample afresh, or reloaded.
    return notes


def edited(draft: SiteDraft, edit: Edit) -> SiteDraft:
    """Return the draft with an edit made. What the edit does not name stays, whoever has changed it."""
    removed = set(edit["removed"])
    sensors = {row["id"]: row for row in draft["sensors"] if row["id"] not in removed}
    for row in edit["changed"]:
        if row["id"] in sensors:
            merged = sensors[row["id"]] | row
            sensors[row["id"]] = {key: value for key, value in merged.items() if value is not None}
    for row in edit["added"]:
        is_taken = row["id"] in sensors and sensors[row["id"]]["at"] != row["at"]
        name = unused_ids(list(sensors), 1)[0] if is_taken else row["id"]
        sensors[name] = row | {"id": name}
    shapes = {key: shape for key, shape in edit["shapes"].items() if key in draft or key not in _OPTIONAL}
    return cast(SiteDraft, {**draft, **shapes, "sensors": list(sensors.values())})


def _addressee(library: Library, letter: SiteLetter) -> Site | None:
    """Return the site that a letter is about, or None if it has been forgotten."""
    site_id = letter["site"]
    if site_id in library.sites:
        return library.sites[site_id]
    if site_id in library.forgotten or letter["sample"] not in SAMPLES:
        return None
    return replace(Site.sample(letter["sample"]), id=site_id)
