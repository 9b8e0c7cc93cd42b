"""Schedule: step 5 of Algorithm 4.3, and the result of any method."""

import streamlit as st

from pages.ui.layout import open_page, picture_and_notes
from pages.ui.maps import widget
from pages.ui.solving import current_study, show_caveats
from pages.ui.take_away import result_downloads
from pages.ui.text import aside, figures, plain
from snlp_core import words
from snlp_core.views.playback import schedule_show

visit, view = open_page("schedule", "Play the schedule")
found = current_study(visit)
scenario, result = found.scenario, found.result

picture, notes = picture_and_notes()
with picture:
    widget(schedule_show(found), "schedule_player")
with notes:
    figures(
        Lifetime=words.amount(result.lifetime, scenario.time_unit),
        Upper_bound=(
            words.amount(result.upper_bound, scenario.time_unit),
            "Proven: no schedule at this range lasts longer.",
        ),
    )
    aside(f"Both at {words.range_assumed(scenario, result)}.")
    if result.lifetime:
        st.markdown(f"**Guarantee.** {plain(words.guarantee(scenario, result))}")
        verdict = plain(words.verdict_note(scenario, found.verdict))
        st.success(f"**Verified.** {verdict}") if found.verdict.valid else st.error(
            f"**Not valid.** {verdict}"
        )
    show_caveats(visit, found)
    result_downloads(found)
