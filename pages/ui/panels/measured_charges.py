"""Design: measured charges, which replace batteries by id so that the rest is planned."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pages.ui.session.controls import on_this_version
from pages.ui.session.state import Visit
from pages.ui.session.uploads import uploads
from pages.ui.text import plain, say, warn
from pages.ui.widgets.file_account import file_account
from pages.ui.widgets.file_choices import file_choices, with_controls
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source
from snlp_core.files.step3_schema.charges import as_flaw_of_charges
from snlp_core.files.step3_schema.options import Role
from snlp_core.files.step4_scenario.assemble import Reading
from snlp_core.files.step4_scenario.recharge import with_measured_charges
from snlp_core.files.step4_scenario.site import Given
from snlp_core.wording.accounts import battery_note, rows_used


def measured_charges(visit: Visit, boxes: DeltaGenerator, outcome: DeltaGenerator) -> None:
    """Draw the upload in one container, and in the other what it will do and its button."""
    taken: list[str] = st.session_state.setdefault("charge_uploads", [])
    boxes.markdown("**Measured charges**, to plan the rest of a network's life")
    dropped = boxes.file_uploader(
        "A table of ids and charges: times, percentages of full batteries, or mAh",
        key=f"charges_file_{len(taken)}",  # A new key empties it, once its charges are taken.
    )
    for upload in uploads("charges", [Source(dropped.name, dropped.getvalue())] if dropped else []):
        if upload.file is None:
            boxes.error(plain(as_flaw_of_charges(upload.flaw)))
            continue
        given = Given(upload.file, Role.BATTERIES, upload.options)
        try:
            reading = with_measured_charges(given, visit.scenario)
        except InputError as error:
            outcome.error(plain(_with_controls(error)))
        else:
            with outcome:
                say(f"{rows_used(given.diagnostics.account, given.role)}. {battery_note(reading.scenario)}")
                accept = on_this_version(partial(_accept, visit, reading, taken))
                st.button("Use these charges", type="primary", width="stretch", on_click=accept)
            with boxes:
                warn(map(_with_controls, reading.notes))
        with boxes:
            file_choices(upload, given.role, given.diagnostics)
            with st.expander("Rows and columns"):
                file_account(upload, given.role, given.diagnostics.account)


def _with_controls(message: str | InputError) -> str:
    return with_controls(message, own={"awake_current": "fill in “Awake current” above and press Apply"})


def _accept(visit: Visit, reading: Reading, taken: list[str]) -> None:
    visit.edit("Take measured charges", *reading)
    taken.append(visit.site.id)
