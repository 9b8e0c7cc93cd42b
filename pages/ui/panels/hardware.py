"""Design: the view for hardware, prices and measured charges."""

import streamlit as st

from pages.ui.panels.hardware_form import hardware_form
from pages.ui.panels.measured_charges import measured_charges
from pages.ui.session.state import Visit

_WIDTHS = (7, 3)


def hardware_view(visit: Visit) -> None:
    for part in (hardware_form, measured_charges):
        with st.container(border=True):
            boxes, outcome = st.columns(_WIDTHS, gap="medium")
            part(visit, boxes.container(gap="xsmall"), outcome.container(gap="xsmall"))
