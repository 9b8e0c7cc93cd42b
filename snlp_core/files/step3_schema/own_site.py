"""An outline or targets that lie in the sensors' own file."""

from collections.abc import Sequence
from dataclasses import replace

from snlp_core.files.step1_source import columns
from snlp_core.files.step1_source.sheet import Sheet
from snlp_core.files.step2_formats.tables.place_cells import is_outline
from snlp_core.files.step3_schema.interpret import interpret
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.files.step3_schema.options import ALL, Diagnostics, ReadOptions, Role
from snlp_core.files.step3_schema.outlines import radius_column
from snlp_core.files.step3_schema.places import has_places
from snlp_core.files.step3_schema.row_filters import kind_columns
from snlp_core.files.step3_schema.vocabulary import thing_named


def site_among(sheets: Sequence[Sheet], options: ReadOptions, sensors: Layer) -> Layer | None:
    """Return the targets in the sensors' file, or else its outline, or None. Targets repeat no notes."""
    roles = (*columns.PLACING, "zone", "z")
    placing = {role: name for role, name in options.columns.items() if role in roles}
    own = ReadOptions(columns=placing, layers=[ALL], crs=options.crs, dimensions=options.dimensions)
    usable = [it for it in sheets if not it.flaw and (it.shapes is not None or has_places(it, own))]
    named = [sheet for sheet in usable if len(usable) > 1 and thing_named(sheet.name) == Role.TARGETS]
    layer = interpret(named, Role.TARGETS, own, Diagnostics()) if named else Layer()
    if layer.points and layer.points != sensors.points:
        return replace(layer, notes=[])
    for sheet in usable:
        for column in kind_columns(sheet.records):
            values = set(sheet.records.column(column))
            targets = [value for value in values if thing_named(value) == Role.TARGETS]
            if targets and len(targets) < len(values):
                only_targets = replace(own, keep={str(column + 1): targets})
                layer = interpret([sheet], Role.TARGETS, only_targets, Diagnostics())
                if layer.points:
                    return replace(layer, notes=[])
    outlined = [it for it in usable if _holds_outlines(it, is_alone=len(usable) == 1)]
    layer = interpret(outlined, Role.AREA, own, Diagnostics(), is_a_guess=True) if outlined else Layer()
    return layer if layer.parts else None


def _holds_outlines(sheet: Sheet, *, is_alone: bool) -> bool:
    if not is_alone and thing_named(sheet.name) == "other":
        return False
    if sheet.shapes is not None:
        has_outlines = any(shape.parts or shape.lines for shape in sheet.shapes)
        return has_outlines or radius_column(sheet.records) is not None
    if not is_alone:
        return thing_named(sheet.name) == Role.AREA
    cells = (cell for it in range(len(sheet.records.header)) for cell in sheet.records.column(it))
    return not columns.coordinate_pairs(sheet.records.header) and any(map(is_outline, cells))
