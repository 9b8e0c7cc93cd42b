"""Which rows count: by a column of status or of kind, or as the user says."""

import heapq
from collections import Counter
from collections.abc import Callable, Sequence

from snlp_core.errors import InputError, Option
from snlp_core.files.step1_source.columns import column_named, listing, vocabulary, words
from snlp_core.files.step1_source.numbers import is_missing
from snlp_core.files.step1_source.records import Records
from snlp_core.files.step3_schema import vocabulary as said
from snlp_core.files.step3_schema.layer import Placed
from snlp_core.files.step3_schema.options import ALL, OUTLINED, Diagnostics, Offer, ReadOptions, Role

_STATUS = vocabulary("status statut estado estatus stato zustand betriebsstatus etat condition lifecycle")
_MAY_BE_STATUS = vocabulary("state stage phase")
_OF_SOMETHING_ELSE = vocabulary("date time datum since changed updated by code id battery gps fix door alarm")
_KIND = vocabulary("kind type typ role category class art tipo categorie kategorie layer folder")
_ON_IF_TRUE = said.WORKING - vocabulary(
    "on up current use used normal sleep sleeping asleep standby idle awake"
)
_OFF_IF_TRUE = said.NOT_WORKING - vocabulary("off down old missing construction hs closed")
_DATE = vocabulary("date timestamp time datum")
_COLUMNS_TO_SEARCH = 100  # Later ones need a telling name, which keeps maps with many tags quick.
_MOST_VALUES = 50  # A column with more is taken for free text, and not for a status or a kind.

_KEEP_ALL = Option("keep", ALL, "take every row")

_Verdict = Callable[[str], bool | None]
"""Whether a row with this value counts. None if that must be asked."""


def kept_rows(rows: Placed, role: Role, options: ReadOptions, diagnostics: Diagnostics) -> Placed:
    records = rows.records
    asked = {column_named(name, records.names): values for name, values in options.keep.items()}
    kept = list(range(len(records)))
    for column, name in enumerate(records.names):
        verdict: _Verdict | None
        if column in asked:
            verdict = _as_asked(records, column, asked[column])
        elif options.keeps_all or (verdict := _rule_for(records, column, role, diagnostics)) is None:
            continue
        diagnostics.account.use("filter", records, column)
        before = kept
        kept = _filtered(records, column, kept, verdict, diagnostics, is_asked=column in asked)
        left = sorted(set(before) - set(kept)) if len(kept) < len(before) else []
        values = listing(list(dict.fromkeys(records.column(column)[row] or "empty" for row in left)), 4)
        numbers = [records.numbers[row] for row in left]
        diagnostics.account.leave_out(f"whose {name[:40]!r} is {values}", numbers)
    return rows if len(kept) == len(records) else rows.take(kept)


def kind_columns(records: Records) -> list[int]:
    return [column for column, name in enumerate(records.header) if _KIND & set(words(name))]


def _as_asked(records: Records, column: int, values: Sequence[str]) -> _Verdict:
    wanted = {value.casefold() for value in values}
    found = Counter(records.column(column))
    if lacking := wanted - {value.casefold() for value in found}:
        raise InputError(
            f"No row has {min(lacking)!r} for {records.names[column]!r}. The values are: {_listed(found)}."
        )
    return lambda value: value.casefold() in wanted


def _filtered(
    records: Records,
    column: int,
    rows: list[int],
    verdict: _Verdict,
    diagnostics: Diagnostics,
    *,
    is_asked: bool,
) -> list[int]:
    name = records.names[column]
    cells = records.column(column)
    counts = Counter(cells[row] for row in rows)
    verdicts = {value: verdict(value) for value in dict.fromkeys(cells)}
    if not is_asked and all(verdicts[value] for value in counts):
        return rows
    is_open = any(verdicts[value] is None for value in counts)
    diagnostics.filters[name] = Offer(list(verdicts), [it for it in verdicts if verdicts[it] and not is_open])
    kept = [row for row in rows if verdicts[cells[row]]]
    if is_asked and rows and not kept:
        raise InputError(f"No row is left once only those values of {name!r} count.")
    if is_open or (rows and not kept):
        raise InputError(
            f"Which rows count? The status in {name!r} is {_listed(counts)}.", _keeping(name), _KEEP_ALL
        )
    if not is_asked:
        left = Counter({value: number for value, number in counts.items() if not verdicts[value]})
        diagnostics.note(f"Left out for their {name!r}: {_listed(left)}.", _keeping(name), _KEEP_ALL)
    return kept


def _rule_for(records: Records, column: int, role: Role, diagnostics: Diagnostics) -> _Verdict | None:
    name = records.names[column]
    named = set(words(records.header[column]))
    telling = _STATUS | _MAY_BE_STATUS | _KIND | _ON_IF_TRUE | _OFF_IF_TRUE
    if column >= _COLUMNS_TO_SEARCH and not named & telling:
        return None
    if diagnostics.account.roles.get(column) in ("x", "y", "place"):
        return None
    values = {value for value in set(records.column(column)) if not is_missing(value)}
    if named & _KIND and (rule := _kind_rule(name, values, role, diagnostics)):
        return rule
    rule = _status_rule(named, values) if values else None
    if rule and role in (Role.SENSORS, Role.SINKS):
        if any(map(is_missing, set(records.column(column)))) and named & _STATUS:
            diagnostics.note(f"Rows with an empty {name!r} were kept.")
        return lambda value: is_missing(value) or rule(value)
    has_ended = bool(named & (said.END - {"to"}) and named & _DATE and values) and role == Role.SENSORS
    remarks = [it for it in heapq.nsmallest(_MOST_VALUES, values) if said.GONE & set(words(it))]
    drops_targets = rule and role == Role.TARGETS and not all(map(rule, values))
    if has_ended or (role != Role.CANDIDATES and remarks) or drops_targets:
        diagnostics.note(
            f"{name!r} may mark rows that are out of service, but all were kept.",
            Option("keep", "{}=" if has_ended else "{}=VALUE,VALUE", "keep only the others", name),
            is_assumed=True,
        )
        options = list(dict.fromkeys(records.column(column)))
        diagnostics.filters[name] = Offer(options, options)
    return None


def _kind_rule(name: str, values: set[str], role: Role, diagnostics: Diagnostics) -> _Verdict | None:
    """Return a rule that drops rows of other kinds. A file of nothing but gateways is read as given."""
    if not 1 < len(values) <= _MOST_VALUES:
        return None
    own = {value for value in values if said.thing_named(value) == role}
    if role == Role.OBSTACLES:
        own = set(filter(said.names_obstacles, values))
    if role == Role.SINKS:
        own = set(filter(said.names_sinks, values))
    if role != Role.SENSORS and not own:
        return None
    # Unless other rows say "sensor", a longer name is more likely a product's than a kind's.
    others = {it for it in values if said.is_another_thing(it, role) and (own or len(words(it)) <= 2)}
    if own and role not in OUTLINED and values - own - others:
        unknown = listing(sorted(values - own - others), 5)
        diagnostics.note(f"Rows whose {name!r} is {unknown} count too.", _keeping(name))
        diagnostics.filters[name] = Offer(sorted(values), sorted(values - others))
    is_one_kind = not own and all(said.is_another_thing(it, role) for it in values)
    return (lambda value: value not in others) if others and others != values and not is_one_kind else None


def _status_rule(named: set[str], values: set[str]) -> _Verdict | None:
    folded = {value.casefold() for value in values}
    is_yes_or_no = folded <= said.YES | said.NO
    if named & said.GONE and (is_yes_or_no or "by" not in named):
        # Anything else, such as a date, says that it is gone.
        return lambda value: value.casefold() in said.NO
    if is_yes_or_no and len(named) <= 3 and named & (_ON_IF_TRUE | _OFF_IF_TRUE):
        is_good = bool(said.is_working(" ".join(named)))
        return lambda value: (value.casefold() in said.YES) == is_good
    if len(values) > _MOST_VALUES or any("<" in it for it in values) or named & _OF_SOMETHING_ELSE:
        return None
    meanings = {value: said.is_working(value) for value in values}
    if named & _STATUS:
        if is_yes_or_no and not folded & {"0", "1"}:  # As a code, 0 often means that all is well.
            return lambda value: value.casefold() in said.YES
        return meanings.get if len(values) > 1 or False in meanings.values() else None
    # OK and ON are also places, so elsewhere the words must show both sides.
    is_telling = bool(named & _MAY_BE_STATUS) or set(meanings.values()) == {True, False}
    is_switch = folded <= {"on", "off", "up", "down", "good", "old", "normal", "closed", "ok", "missing"}
    return meanings.get if is_telling and False in meanings.values() and not is_switch else None


def _listed(counts: Counter[str]) -> str:
    return listing([f"{value[:20] or '(empty)'} ({number})" for value, number in counts.most_common(13)], 12)


def _keeping(column: str) -> Option:
    return Option("keep", "{}=VALUE,VALUE", "choose", column)
