"""Overview: the result in one sentence, playing, and a gallery of samples."""

import streamlit as st

from pages.ui.gallery import gallery
from pages.ui.layout import open_page
from pages.ui.maps import widget
from pages.ui.solving import current_study, show_caveats
from pages.ui.text import aside, say
from snlp_core import words
from snlp_core.views.playback import race_show

visit, view = open_page("overview", "Which sensors should sleep, and when?")
found = current_study(visit)
with st.container(key="headline"):
    say(words.headline(found))
    aside(f"{found.scenario.description} Both assume {words.range_assumed(found.scenario, found.result)}.")
    show_caveats(visit, found)
with st.container(key="race"):
    widget(race_show(found), "race_player")
st.markdown("**Try another sample**")
gallery(visit)
