"""The account of one file: what became of its rows, and a table of its columns whose roles can be changed."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.ui.session.controls import bound_choice, guarded
from pages.ui.session.uploads import Upload
from pages.ui.text import plain
from snlp_core.files.step1_source.columns import ATTRIBUTES, DRAINS, PLACING
from snlp_core.files.step3_schema.options import Account, ReadOptions, Role
from snlp_core.wording.accounts import NOT_USED, column_line, role_name, row_lines
from snlp_core.wording.quantities import count

_OF_EVERY_FILE = (NOT_USED, *PLACING, "zone", "id", "filter")
_ALSO = {
    Role.SENSORS: ("battery", *DRAINS, "time", "start", "end", *ATTRIBUTES),
    Role.TARGETS: ("z",),
    Role.AREA: ("part", "radius"),
    Role.OBSTACLES: ("radius",),
}
_OF_CHARGES = (NOT_USED, "id", "battery", *DRAINS, "time")
_COLUMNS_AT_FIRST = 12
_MOST_COLUMNS = 200
_WIDTHS = (2, 1)


def file_account(
    upload: Upload, role: Role, account: Account, on_change: Callable[[], object] = lambda: None
) -> None:
    if not account.rows:
        return
    with st.container(border=True, key=f"account_{upload.key}", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{plain(upload.name)}**: {count(account.rows, 'row')} came in", width="stretch")
            if upload.options != ReadOptions():
                reset = guarded(partial(setattr, upload, "options", ReadOptions()))
                st.button("Undo my choices", f"reset_{upload.key}", on_click=reset, type="tertiary")
        st.markdown("  \n".join(f"**{rows:,}** {plain(fate)}" for rows, fate in row_lines(account, role)))
        _columns(upload, role, account, on_change)


def _columns(upload: Upload, role: Role, account: Account, on_change: Callable[[], object]) -> None:
    def store(column: int, new: str) -> None:
        _give_role(upload, account, column, new)
        on_change()

    offered = _OF_CHARGES if role == Role.BATTERIES else (*_OF_EVERY_FILE, *_ALSO.get(role, ()))
    roles = _told(upload.options, account)
    columns = list(range(len(account.records.header)))
    if len(columns) > _COLUMNS_AT_FIRST:
        others = [it for it in columns if it not in roles][:_MOST_COLUMNS]
        label = f"Also show the columns that are not used: {len(columns) - len(roles):,}"
        if not st.toggle(label, not roles, key=f"all_columns_{upload.key}"):
            others = []
        columns = sorted([*roles, *others])
    if columns:
        for cell, title in zip(
            st.columns(_WIDTHS, gap="xsmall"), ("Column, and its first values", "Read as"), strict=True
        ):
            cell.caption(title)
    for column in columns:
        name, examples, _ = column_line(account, column)
        own = roles.get(column, NOT_USED)
        options = dict.fromkeys([*offered, own])
        left, right = st.columns(_WIDTHS, vertical_alignment="center", gap="xsmall")
        left.markdown(f"**{plain(name[:60])}** &ensp; :gray[{plain(examples)}]")
        right.selectbox(
            plain(f"Role of {name[:60]}"),
            format_func=role_name,
            label_visibility="collapsed",
            **bound_choice(f"role_{column}_{upload.key}", options, own, partial(store, column)),
        )


def _told(options: ReadOptions, account: Account) -> dict[int, str]:
    """Return the roles in use, and those that the visitor has given but the reading has not reached."""
    told = dict.fromkeys(options.keep, "filter") | {name: role for role, name in options.columns.items()}
    names = account.records.names
    own = {at: told[key] for at, name in enumerate(names) for key in (name, _key(account, at)) if key in told}
    return account.roles | own


def _key(account: Account, column: int) -> str:
    """Return the column's name, or its number where that would not tell it from another."""
    names = [name.casefold() for name in account.records.names]
    return account.records.names[column] if names.count(names[column]) == 1 else str(column + 1)


def _give_role(upload: Upload, account: Account, column: int, role: str) -> None:
    options = upload.options
    key = _key(account, column)
    columns = dict(options.columns)
    if role in ("x", "y"):  # The other coordinate stays as it was found, or the two swap.
        found = {own: _key(account, at) for at, own in account.roles.items() if own in ("x", "y")}
        columns = {own: name for own, name in (found | columns).items() if own != "place"}
        other = "y" if role == "x" else "x"
        if columns.get(other) == key and role in columns:
            columns[other] = columns[role]
    elif role == "place":
        columns = {own: name for own, name in columns.items() if own not in PLACING}
    columns = {own: name for own, name in columns.items() if name != key}
    keep = {name: values for name, values in options.keep.items() if name != key}
    unused = tuple(name for name in options.unused if name != key)
    if role == NOT_USED:
        unused += (key,)
    elif role == "filter":
        keep[key] = list(dict.fromkeys(account.records.column(column)))
    elif role in (*_OF_EVERY_FILE, *(it for more in _ALSO.values() for it in more)):
        columns[role] = key
    dimensions = 3 if role == "z" else 2 if account.roles.get(column) == "z" else options.dimensions
    upload.answer(columns=columns, keep=keep, unused=unused, dimensions=dimensions)
