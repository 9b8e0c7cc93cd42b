"""Which of a file's sheets, folders or layers to read."""

from collections.abc import Sequence

from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.columns import all_words, listing, vocabulary, words
from snlp_core.files.step1_source.sheet import Sheet
from snlp_core.files.step3_schema.batteries import battery_columns
from snlp_core.files.step3_schema.ids import id_columns
from snlp_core.files.step3_schema.options import ALL, OUTLINED, Diagnostics, Offer, ReadOptions, Role
from snlp_core.files.step3_schema.places import has_places
from snlp_core.files.step3_schema.vocabulary import (
    NOT_WORKING,
    is_another_thing,
    names_obstacles,
    names_sinks,
    thing_named,
)

_ALTERNATIVES = vocabulary(
    "plan option variant variante alternative version draft copy scenario layout before after"
)
_CHOOSE = Option("layer", "NAME", "choose")
_ASIDE = NOT_WORKING - {"off", "down"} | {"backup", "alt", "alte", "ancien", "anciens"}


def chosen_sheets(
    sheets: Sequence[Sheet], role: Role, options: ReadOptions, diagnostics: Diagnostics
) -> list[Sheet]:
    fitting = [sheet for sheet in sheets if _fits(sheet, role, options)]
    account = diagnostics.account
    account.rows = sum(len(sheet.records) + sum(map(len, sheet.skipped.values())) for sheet in sheets)
    offered = fitting or [sheet for sheet in sheets if not sheet.flaw] or list(sheets[:1])
    if len(sheets) > 1:
        diagnostics.layers = Offer([sheet.name for sheet in sheets], [])
        diagnostics.layer_kind = sheets[0].kind
    chosen = _as_asked(sheets, offered, options.layers) if options.layers else _by_rule(sheets, offered, role)
    if diagnostics.layers:
        diagnostics.layers.chosen.extend(sheet.name for sheet in chosen)
    # A map's polygons are no rivals of its points. Any other sheet of a workbook might have been.
    rivals = sheets if sheets[0].shapes is None else offered
    if len(rivals) > 1 and not options.layers:
        verb = "was" if len(chosen) == 1 else "were"
        read = "all" if len(chosen) == len(rivals) else f"only {_names(chosen)}"
        diagnostics.note(f"Of the {sheets[0].kind}s {_names(rivals)}, {read} {verb} read.", _CHOOSE)
    for sheet in chosen:
        if sheet.flaw:
            raise InputError(f"{sheet.name}: {sheet.flaw}" if len(sheets) > 1 else sheet.flaw)
    for sheet in sheets:
        if any(sheet is it for it in chosen):
            for reason, numbers in sheet.skipped.items():
                account.leave_out(reason, numbers, could_count=False)
        else:
            skipped = [number for numbers in sheet.skipped.values() for number in numbers]
            could_count = not options.layers and any(sheet is it for it in fitting)
            reason = f"in the {sheet.kind} {sheet.name[:40]!r}, which was not read"
            account.leave_out(reason, sorted([*sheet.records.numbers, *skipped]), could_count=could_count)
    return chosen


def _fits(sheet: Sheet, role: Role, options: ReadOptions) -> bool:
    if role == Role.BATTERIES:
        return bool(id_columns(sheet.records))
    if sheet.shapes is None or not any(sheet.shapes):
        return has_places(sheet, options)
    if role in OUTLINED:
        return any(shape.parts or shape.lines for shape in sheet.shapes)
    return any(shape.points for shape in sheet.shapes)


def _as_asked(sheets: Sequence[Sheet], offered: list[Sheet], names: Sequence[str]) -> list[Sheet]:
    wanted = {name.strip().casefold() for name in names}
    known = {form for sheet in sheets for form in _spellings(sheet)}
    if wanted - known == {ALL}:
        return offered
    if unknown := wanted - known:
        there = f"There are: {_names(sheets)}." if len(sheets) > 1 else "The file has only one."
        raise InputError(f"There is no {sheets[0].kind} {min(unknown)!r}. {there}")
    return [sheet for sheet in sheets if wanted & _spellings(sheet)]


def _spellings(sheet: Sheet) -> set[str]:
    """Return a sheet's names. A folder also goes by its own, and by that of each folder round it."""
    name = sheet.name.strip().casefold()
    return {name, *(name.split("/") if sheet.kind == "folder" else ())}


def _by_rule(sheets: Sequence[Sheet], offered: list[Sheet], role: Role) -> list[Sheet]:
    if len(sheets) == 1:
        return offered
    if role == Role.BATTERIES:
        return _of_charges(sheets, offered)
    flawed = [it for it in sheets if it.flaw and thing_named(it.name) == role and len(words(it.name)) == 1]
    if flawed:
        return flawed
    likely = [
        it for it in offered if not is_another_thing(_last_telling(it), role) and not _is_aside(it, role)
    ]
    named = [sheet for sheet in likely if thing_named(_last_telling(sheet)) == role]
    if role == Role.OBSTACLES:
        return [it for it in offered if names_obstacles(it.name)] or likely or offered
    if role == Role.SINKS and (sinks := [it for it in likely if names_sinks(_last_telling(it))]):
        return sinks
    if role == Role.AREA and offered[0].shapes is not None:
        return likely or offered  # Several features make one area.
    is_map = offered[0].kind == "folder"
    likely = named or [it for it in likely if is_map or thing_named(it.name) != Role.AREA] or likely
    powered = [sheet for sheet in likely if role == Role.SENSORS and battery_columns(sheet.records)]
    if not is_map and not named and len(powered) == 1:
        return powered
    if len(likely) == 1 or (likely and is_map and len(powered) in (0, len(likely)) and _complement(likely)):
        return likely
    if len(offered) == 1 and role != Role.SENSORS:
        return offered
    raise InputError(
        f"Which {sheets[0].kind} holds the {role.value}? There are: {_names(sheets)}.",
        _CHOOSE,
        Option("layer", ALL, "take them all"),
    )


def _of_charges(sheets: Sequence[Sheet], offered: list[Sheet]) -> list[Sheet]:
    likely = [sheet for sheet in offered if battery_columns(sheet.records)] or offered
    if len(likely) > 1:
        raise InputError(f"Which {sheets[0].kind} holds the charges? There are: {_names(sheets)}.", _CHOOSE)
    return likely


def _last_telling(sheet: Sheet) -> str:
    """Return the part of a sheet's name that says what it holds. In "Sensors/Photos" that is the inner."""
    names = sheet.name.split("/") if sheet.kind == "folder" else [sheet.name]
    return next((name for name in reversed(names) if thing_named(name) not in (None, Role.AREA)), names[-1])


def _is_aside(sheet: Sheet, role: Role) -> bool:
    return role == Role.SENSORS and bool(_ASIDE & set(all_words(sheet.name)))


def _complement(folders: Sequence[Sheet]) -> bool:
    """Tell whether the folders are parts of one network, and not variants or years of it."""
    seen: set[tuple[float, float]] = set()
    for folder in folders:
        found = all_words(folder.name)
        places = {point for shape in folder.shapes or () for point in shape.points}
        is_dated = any(len(word) == 4 and word.startswith("20") for word in found)
        if _ALTERNATIVES & set(found) or is_dated or 2 * len(places & seen) > len(places):
            return False
        seen |= places
    return True


def _names(sheets: Sequence[Sheet]) -> str:
    return listing([repr(sheet.name[:28]) for sheet in sheets], 12)
