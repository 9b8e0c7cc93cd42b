"""Footprints in the form that `web/footprints.js` draws."""

import numpy as np

from snlp_core.geometry.footprints import Discs
from snlp_core.views.scenes.messages import Shapes

_ON_THE_CIRCLE = -1


def shapes_of(discs: Discs, radius: float) -> Shapes:
    """Describe how the footprints depart from plain discs of that radius, for `web/footprints.js`."""
    shapes: Shapes = {}
    if not np.allclose(discs.radii, radius, rtol=1e-9):
        shapes["radii"] = np.round(discs.radii / radius, 5).tolist()
    if (visibility := discs.visibility) is not None:
        ends = (
            np.column_stack([np.hypot(*visibility.tail.T), np.hypot(*visibility.head.T)])
            / discs.radii[visibility.owner, None]
        )
        ends[visibility.is_arc] = _ON_THE_CIRCLE
        wedges = np.round(np.column_stack([visibility.start, visibility.end, ends]), 4)
        shapes["fans"] = [own.ravel().tolist() for own in np.split(wedges, visibility.first[1:])[:-1]]
    return shapes
