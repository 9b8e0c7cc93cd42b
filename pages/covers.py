"""Covers: step 4 of Algorithm 4.3."""

from pages.ui.layout import open_page, picture_and_notes
from pages.ui.maps import stage
from pages.ui.solving import paper_stages, show_caveats
from pages.ui.squares import choose_square, describe_square
from snlp_core.views.cover_scene import cover_scene, square_at

visit, view = open_page("covers", "Solve each square on its own")
found, stages = paper_stages(visit)

picture, notes = picture_and_notes()
with notes:
    shift, square = choose_square(visit, stages)
with picture:
    stage(
        cover_scene(found.scenario, stages, shift, square) | {"frame": visit.focus.get("frame", 0)},
        "cover_map",
        on_pick=lambda place: visit.focus.update(square=square_at(stages, shift, place), frame=0),
        on_frame=lambda frame: visit.focus.update(frame=frame),
    )
with notes:
    describe_square(found.scenario, stages, shift, square)
    show_caveats(visit, found)
