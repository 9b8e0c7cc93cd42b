"""Design: read the user's own files, and preview them before they open."""

from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import Final, NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.session.controls import bound_choice, bound_picks, on_this_version
from pages.ui.session.current_study import gap_of
from pages.ui.session.state import Visit
from pages.ui.session.uploads import Upload, uploads
from pages.ui.shell.layout import picture_and_notes
from pages.ui.sites.joining import carried_over, joined
from pages.ui.text import aside, plain, say, warn
from pages.ui.widgets.file_account import file_account
from pages.ui.widgets.file_choices import file_choices, with_controls
from pages.ui.widgets.maps import stage
from pages.ui.widgets.site_list import open_name
from pages.ui.widgets.street_map import street_map_switch
from snlp_core import limits
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source
from snlp_core.files.step2_formats.bundles import bundled
from snlp_core.files.step3_schema.file_roles import proposed_roles
from snlp_core.files.step3_schema.options import ReadOptions, Role
from snlp_core.files.step4_scenario.assemble import Reading
from snlp_core.files.step4_scenario.onto_map import with_obstacles, with_sinks
from snlp_core.files.step4_scenario.site import Given, read_site
from snlp_core.model.backdrop import Backdrop
from snlp_core.model.radio import usual_figures
from snlp_core.model.scenario import Scenario
from snlp_core.verifier.farthest import Gap
from snlp_core.views.scenes.draft import drawing_bounds, plain_scene
from snlp_core.wording.accounts import rows_used
from snlp_core.wording.models import model_note
from snlp_core.wording.quantities import amount, count
from snlp_core.wording.summaries import gap_note

_KEEP: Final = "session"
_NOTES_ON_TOP = 2
_MAP = "Map"
_ACCOUNT = "Rows and columns"
_LEFT_OUT = "Leave it out"
_USES = {
    "Sensors": Role.SENSORS,
    "The area": Role.AREA,
    "Targets": Role.TARGETS,
    "Obstacles": Role.OBSTACLES,
    "Sinks": Role.SINKS,
    _LEFT_OUT: None,
}
_PASTED = {"sensors": "Pasted sensors", "watched": "Pasted area"}
_WELCOME = """Drop your files together: the sensors, and any area, targets, obstacles or sinks.
You will see them here first. They then open as a new site, or join the open one.

| Kind | Formats |
|---|---|
| Tables | CSV and other text, xlsx, xls, ods, JSON records |
| Maps | GeoJSON, KML, KMZ, GPX, WKT, TopoJSON, Esri and Overpass JSON |
| GIS files | GeoPackage, FlatGeobuf, a shapefile with its .dbf and .prj |
| Simulations | Cooja, ns-2 |

A table needs only two columns: x and y, or longitude and latitude. This one is ready to paste:

```
id,latitude,longitude,battery
gate,49.0110,8.4160,12
mast,49.0113,8.4166,10
shed,49.0108,8.4167,8
```
"""


class _Card(NamedTuple):
    """One file in the list, and the room under it for its choices."""

    upload: Upload
    given: Given
    room: DeltaGenerator


def import_view(visit: Visit) -> None:
    imports: list[str] = st.session_state.setdefault("imports", [])
    picture, notes = picture_and_notes(hands_on=True)
    with notes:
        confirm = st.container()
        crs = st.text_input(
            "Coordinate system",
            placeholder="automatic",
            key="import_crs",
            help="EPSG:4326, any other code, or plane.",
            persist_state=_KEEP,
        )
        listed = st.container()
        handed_in = uploads("import", _sources(len(imports)))
    with listed:
        cards = _cards(handed_in, has_radio=visit.scenario.radio is not None)
    if not cards:
        picture.markdown(_WELCOME)
        return
    with picture:
        pane = st.session_state.setdefault("import_pane", {"open": _MAP})
        choice = bound_picks("import_panes", pane["open"], lambda new: pane.update(open=new))
        st.segmented_control("Show", (_MAP, _ACCOUNT), required=True, label_visibility="collapsed", **choice)
        above = st.container()
        accounts = st.container()
        below = st.container()
    reading = None
    try:
        with confirm:
            joins = _joins(visit, cards)
            found = _read(visit, cards, crs.strip() or None, joins=joins)
            reading = found if joins else _offer_backdrop(visit.scenario, found)
    except InputError as error:
        above.error(plain(with_controls(error, has_system_box=True)))
    for card in cards:
        with card.room:
            _choices(card, is_read=reading is not None)
        if pane["open"] == _ACCOUNT or reading is None:
            with accounts:
                account = card.given.diagnostics.account
                file_account(card.upload, card.given.role, account, partial(pane.update, open=_ACCOUNT))
    if reading is None:
        return
    gap = gap_of(reading.scenario) if reading.scenario.has_region else None
    with confirm:
        accept = on_this_version(partial(_accept, visit, reading, joins=joins, imports=imports))
        st.button("Use these", type="primary", width="stretch", on_click=accept)
        say(_summary(reading.scenario))
        if gap is not None and reading.scenario.ids:
            aside(gap_note(reading.scenario, gap))
        if reading.scenario.projection is not None and visit.scenario.projection is None:
            street_map_switch("preview_street_map")  # The side bar has none yet.
    advice = [with_controls(note, has_system_box=True) for note in reading.notes]
    on_top = _NOTES_ON_TOP if pane["open"] == _MAP else 0
    with above:
        warn(advice[:on_top])
        if pane["open"] == _MAP:
            _preview(reading.scenario, gap)
    with below:
        warn(advice[on_top:])


def _choices(card: _Card, *, is_read: bool) -> None:
    diagnostics = card.given.diagnostics
    if is_read:
        aside(f"{rows_used(diagnostics.account, card.given.role)}.")
    file_choices(card.upload, card.given.role, diagnostics)
    if diagnostics.holds_site:
        st.checkbox("Watch the site that it holds", True, key="import_own_site", persist_state=_KEEP)


def _sources(imports: int) -> list[Source]:
    """Return the dropped files and the pasted texts. The boxes are empty again after each import."""
    dropped = st.file_uploader("Your files", key="upload_files", accept_multiple_files=True)
    sources = bundled([Source(upload.name, upload.getvalue()) for upload in dropped])
    with st.expander("Or paste it"):
        for key, label in (("sensors", "Sensors"), ("watched", "An area or targets")):
            if (text := st.text_area(label, key=f"paste_{key}_{imports}", persist_state=_KEEP)).strip():
                sources.append(Source(_PASTED[key], text.encode(errors="replace")))
    return sources


def _cards(handed_in: list[Upload], *, has_radio: bool) -> list[_Card]:
    """List the files, each with a choice of its use, and return those that are in use."""
    for upload in handed_in:
        if upload.flaw:
            st.error(plain(upload.flaw))
    opened = [(upload, upload.file) for upload in handed_in if upload.file]
    names = {role: name for name, role in _USES.items()}
    cards = []
    roles = proposed_roles([file for _, file in opened], has_radio=has_radio)
    for (upload, file), proposed in zip(opened, roles, strict=True):
        use = upload.use or names[proposed]
        room = st.container(border=True, gap="xsmall")
        room.selectbox(
            plain(upload.name), **bound_choice(f"use_{upload.key}", _USES, use, partial(_set_use, upload))
        )
        if role := _USES[use]:
            cards.append(_Card(upload, Given(file, role, upload.options), room))
    return cards


def _set_use(upload: Upload, use: str) -> None:
    upload.use = use
    upload.options = ReadOptions()


def _joins(visit: Visit, cards: list[_Card]) -> bool:
    """Whether the files join the open site, or open as a new one. Where either may be meant, it asks.

    By default half a site joins one that has the other half.
    """
    roles = {card.given.role for card in cards}
    has_sensors = Role.SENSORS in roles
    has_watched = bool(roles & {Role.AREA, Role.TARGETS})
    if has_sensors == has_watched:
        return not has_sensors
    scenario = visit.scenario
    completes_it = not scenario.ids and not scenario.watches_hull if has_sensors else bool(scenario.ids)
    is_likely = completes_it and not visit.site.is_sample
    label = plain(f"Add to {open_name(visit)}")
    explanation = "Otherwise these files open as a new site."
    return st.checkbox(label, is_likely, key=f"import_joins_{is_likely}", help=explanation)


def _read(visit: Visit, cards: list[_Card], crs: str | None, *, joins: bool) -> Reading:
    """Return the files as a scenario of their own, or the open site with what they bring."""
    current = visit.scenario
    reach = visit.import_range or current.range
    sensors, watched, obstacles, sinks = (
        [card.given for card in cards if card.given.role in roles]
        for roles in ([Role.SENSORS], [Role.AREA, Role.TARGETS], [Role.OBSTACLES], [Role.SINKS])
    )
    for rivals, what in (
        (sensors, "the sensors"),
        (watched, "the area or the targets"),
        (obstacles, "obstacles"),
        (sinks, "sinks"),
    ):
        if len(rivals) > 1:
            raise InputError(
                f"Only one file can hold {what}. Leave out {rivals[0].file.name} or {rivals[1].file.name}."
            )
    if not (sensors or watched):
        current = replace(current, range=reach)
        return _with_sinks(
            with_obstacles(obstacles[0], current) if obstacles else Reading(current, []), sinks
        )
    read = partial(
        read_site,
        next(iter(sensors), None),
        next(iter(watched), None),
        reach,
        obstacles=next(iter(obstacles), None),
        dimensions=max(card.given.options.dimensions for card in cards),
        takes_hull=not st.session_state.get("import_own_site", True),
        name=PurePath((sensors or watched)[0].file.name).stem,
    )
    reading = read(crs)
    if joins and crs is None and current.projection and reading.scenario.projection is None:
        reading = read(current.projection.crs)  # A file that names no system is in the site's.
    if joins:
        scenario, notes = joined(current, reading.scenario)
        reading = Reading(scenario, list(dict.fromkeys(reading.notes + notes)))
    limits.APP_SENSORS.check(len(reading.scenario.ids))
    return _with_sinks(reading, sinks)


def _with_sinks(reading: Reading, sinks: list[Given]) -> Reading:
    if not sinks:
        return reading
    old, notes = reading
    figures = old.radio.figures if old.radio else usual_figures(old.largest_range)
    if old.radio is None:
        notes = [*notes, "Radio is now on, with a range and costs that are only a guess. Set them on Draw."]
    new, own_notes = with_sinks(sinks[0], old, figures)
    return Reading(new, notes + own_notes)


def _offer_backdrop(old: Scenario, reading: Reading) -> Reading:
    """Offer to keep the backdrop: by default if the files lie on it, or if it has no sensors yet."""
    if old.backdrop is None or reading.scenario.backdrop is old.backdrop:
        return reading
    new, notes = reading
    backdrop = carried_over(old, new)
    if not st.checkbox("Keep the backdrop", backdrop is not None or not old.ids):
        return reading
    if backdrop is None:
        backdrop = Backdrop.covering(old.backdrop.picture, drawing_bounds(new))
        notes = [*notes, "The backdrop lay elsewhere, and was moved under these files. Scale it again."]
    return Reading(replace(new, backdrop=backdrop), notes)


def _summary(scenario: Scenario) -> str:
    if scenario.targets is not None:
        watched = count(len(scenario.targets), "target")
    else:
        watched = "an area" if scenario.area is not None else "no area, so their convex hull is watched"
    where = f"in {scenario.length_unit}" if scenario.length_unit else "plain plane units"
    where = where if scenario.projection is None else "metres on the ground"
    model = f" Also: {model_note(scenario)}." if model_note(scenario) else ""
    sensors = f"{count(len(scenario.ids), 'sensor')} with a range of {amount(scenario.range, digits=6)}"
    return f"Read {sensors}, and {watched}. Lengths are {where}.{model}"


def _preview(scenario: Scenario, gap: Gap | None) -> None:
    if not scenario.has_region:
        st.info("These sensors enclose no ground. Add an area or targets, or use them and draw one.")
        return
    stage(plain_scene(scenario, gap), "preview")


def _accept(visit: Visit, reading: Reading, *, joins: bool, imports: list[str]) -> None:
    if joins:
        visit.edit("Import files", *reading)
    else:
        visit.add_site(*reading)
    imports.append(visit.site.id)
    visit.import_range = None
    visit.go("design", "draw")
