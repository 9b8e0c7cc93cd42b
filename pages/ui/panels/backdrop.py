"""Design: a floor plan or photo under the map."""

from dataclasses import replace

import streamlit as st

from pages.ui.session.controls import bound, guarded, widget_value
from pages.ui.session.state import Visit
from pages.ui.text import plain
from snlp_core import limits
from snlp_core.files.step1_source.pictures import read_picture
from snlp_core.files.step1_source.source import naming
from snlp_core.model.backdrop import Backdrop
from snlp_core.views.scenes.draft import drawing_bounds
from snlp_core.wording.quantities import with_unit


def backdrop_controls(visit: Visit) -> None:
    if visit.scenario.backdrop is None:
        _offer_upload(visit)
    else:
        _adjust(visit, visit.scenario.backdrop)


def _offer_upload(visit: Visit) -> None:
    names: list[str] = st.session_state.setdefault("backdrop_uploads", [])
    key = f"backdrop_file_{len(names)}"  # A new key empties the uploader.

    def add() -> None:
        if (upload := widget_value(key)) is None:
            return
        names.append(upload.name)
        with naming(upload.name):
            picture = read_picture(upload.getvalue(), notes := list[str]())
        backdrop = Backdrop.covering(picture, drawing_bounds(visit.scenario))
        visit.edit("Add a backdrop", replace(visit.scenario, backdrop=backdrop), notes)

    with st.container(key="backdrop_upload"):
        st.file_uploader(
            "A floor plan or photo: PNG, JPEG or WebP",
            key=key,
            on_change=guarded(add),
            max_upload_size=int(limits.PICTURE_BYTES.most / 1e6),
        )
    st.caption("It lies under every map, and is saved with the scenario. Its walls block nothing.")


def _adjust(visit: Visit, backdrop: Backdrop) -> None:
    def change(new: Backdrop | None) -> None:
        visit.adjust("Change the backdrop" if new else "Remove the backdrop", backdrop=new)

    def reshape(width: float | None = None, turn: float | None = None) -> None:
        if (now := visit.scenario.backdrop) is not None:
            change(now.reshaped(now.width if width is None else width, now.turn if turn is None else turn))

    st.caption("Choose the *Backdrop* tool to drag it, or to scale it by two clicks and a distance.")
    left, right = st.columns(2)
    left.number_input(
        plain(with_unit("Width", visit.scenario.length_unit)),
        step=1.0,
        format="%g",
        **bound("backdrop_width", float(f"{backdrop.width:.6g}"), lambda new: reshape(width=new)),
    )
    right.number_input(
        "Turn (° clockwise)",
        step=1.0,
        format="%g",
        **bound("backdrop_turn", round(backdrop.turn, 2) + 0.0, lambda new: reshape(turn=new)),
    )
    st.button("Remove the backdrop", on_click=guarded(lambda: change(None)), width="stretch")
