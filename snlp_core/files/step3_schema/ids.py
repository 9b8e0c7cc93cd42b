"""Which column names the rows. An id tells rows apart, so a name alone does not make one."""

from snlp_core.errors import InputError
from snlp_core.files.step1_source.columns import chosen_column, first_named, vocabulary, words
from snlp_core.files.step1_source.records import UNCALCULATED, Records
from snlp_core.files.step3_schema.options import Account, ReadOptions, Role
from snlp_core.files.step3_schema.vocabulary import thing_named

_PLAIN = "id sensorid nodeid moteid stationid name sensor node label code codigo"  # The likeliest come first.
_DEVICE = vocabulary("device dev deveui eui serial mac station gerat")
_IDENTITY = vocabulary("id name no nr number eui address")


def id_columns(records: Records) -> list[int]:
    """Return the columns that may be ids, the likeliest first. "project_id" may be the same in every row."""
    header = records.header
    plain = [it for name in _PLAIN.split() if (it := first_named(header, {name})) is not None]
    ending = [column for column, name in enumerate(header) if words(name)[-1:] in (("id",), ("name",))]
    device = first_named(header, {"device", "deveui", "gerat", "capteur"})
    others = [it for it in dict.fromkeys([*ending, device]) if it is not None and it not in plain]
    doubted = [it for it in others if len(records) > 1 and len(set(records.column(it))) == 1]
    stand_ins = [it for it in device_columns(records) if doubted and it not in (*plain, *others)]
    return [it for it in (*plain, *others, *stand_ins) if it not in doubted]


def device_columns(records: Records) -> list[int]:
    """Return those that are named for a device and no more, such as "camera" or "serial number"."""
    found = []
    for column, name in enumerate(records.header):
        named = set(words(name))
        things = {word for word in named if word in _DEVICE or thing_named(word) == Role.SENSORS}
        if things and named <= things | _IDENTITY:
            found.append(column)
    return sorted(found, key=lambda it: "station" in words(records.header[it]))


def with_ids(records: Records, options: ReadOptions, account: Account) -> Records:
    if "id" not in options.columns:
        # A table has one column of ids, but each feature of a map has its own keys.
        named = id_columns(records)[: 1 if records.noun == "Row" else 5]
    elif (column := chosen_column(options.columns, "id", records.names)) is None:
        named = []
    elif not any(records.column(column)):
        raise InputError(f"No row has a value for {records.names[column]!r}, which was named as the id.")
    else:
        named = [column]
    ids = [""] * len(records)
    for column in named:
        if (more := [own or cell for own, cell in zip(ids, records.column(column), strict=True)]) != ids:
            account.use("id", records, column)
            ids = more
    return records.changed(ids=["" if name == UNCALCULATED else str(name) for name in ids])
