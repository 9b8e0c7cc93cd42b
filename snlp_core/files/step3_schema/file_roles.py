"""Propose what each of several files is, by its content and then by its name."""

from collections.abc import Sequence
from pathlib import PurePath

from snlp_core.files.step1_source.columns import all_words, part_column
from snlp_core.files.step2_formats.registry import Opened
from snlp_core.files.step2_formats.tables.place_cells import is_outline
from snlp_core.files.step3_schema.batteries import battery_columns
from snlp_core.files.step3_schema.options import Role
from snlp_core.files.step3_schema.vocabulary import names_obstacles, names_sinks, thing_named


def proposed_roles(files: Sequence[Opened], *, has_radio: bool = False) -> list[Role | None]:
    """Propose a role, or None, for each file: at most one of sensors, of what they watch, of obstacles.

    Sinks would switch the radio on, so one of those is proposed only where it is on already.
    """
    likings = [_liking(file) for file in files]
    roles: list[Role | None] = [None] * len(files)
    named_sinks = [place for place, file in enumerate(files) if names_sinks(PurePath(file.name).stem)]
    if has_radio and named_sinks:
        roles[named_sinks[0]] = Role.SINKS
    for rivals in ([Role.SENSORS], [Role.OBSTACLES], [Role.AREA, Role.TARGETS]):
        bids = [
            (liking.get(role, 0), -place, -rank)
            for place, liking in enumerate(likings)
            for rank, role in enumerate(rivals)
            if roles[place] is None
        ]
        if bids and (best := max(bids))[0] > 0:
            roles[-best[1]] = rivals[-best[2]]
    return roles


def _liking(file: Opened) -> dict[Role, int]:
    shapes = [shape for sheet in file.sheets for shape in sheet.shapes or ()]
    tables = [sheet.records for sheet in file.sheets if sheet.shapes is None and len(sheet.records)]
    first_cells = [it.column(column)[0] for it in tables for column in range(len(it.header))]
    named = thing_named(PurePath(file.name).stem)
    has_points = any(shape.points for shape in shapes) or (tables and not any(map(is_outline, first_cells)))
    is_outlined = not has_points or any(shape.parts or shape.lines for shape in shapes)
    if is_outlined and _are_obstacles(file):
        return {Role.OBSTACLES: 1}
    if not has_points:
        return {Role.AREA: {Role.AREA: 5, "other": 1}.get(named or "", 4)}
    has_batteries = any(battery_columns(sheet.records) for sheet in file.sheets)
    if named == Role.SENSORS or (has_batteries and named not in ("other", Role.TARGETS)):
        return {Role.SENSORS: 2 + has_batteries + (named == Role.SENSORS)}
    if named == Role.TARGETS:
        return {Role.TARGETS: 6}
    if named in ("other", Role.CANDIDATES):
        return {Role.SENSORS: 1}
    has_outlines = any(shape.parts for shape in shapes)
    has_parts = any(part_column(it.header) is not None for it in tables)
    lists_corners = tables and (named == Role.AREA or has_parts)
    if lists_corners or (has_outlines and named == Role.AREA):
        return {Role.SENSORS: 1, Role.AREA: 4}
    return {Role.SENSORS: 2, Role.AREA: 3 * has_outlines, Role.TARGETS: 2}


def _are_obstacles(file: Opened) -> bool:
    """Tell obstacles by the file's name, or by OpenStreetMap's tags where it holds nothing else."""
    tags = {name.lower() for sheet in file.sheets for name in sheet.records.header}
    has_points = any(shape.points for sheet in file.sheets for shape in sheet.shapes or ())
    is_many = sum(len(sheet.records) for sheet in file.sheets) > 1
    stem = PurePath(file.name).stem
    if thing_named(stem) in (Role.AREA, Role.SENSORS) or {"outline", "boundary"} & set(all_words(stem)):
        return False
    is_tagged = is_many and not has_points and bool({"building", "barrier"} & tags)
    return (names_obstacles(stem) and stem.lower() != "building") or is_tagged
