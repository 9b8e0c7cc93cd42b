"""Places that lie far from all the others, as after a lost minus sign."""

from collections.abc import Sequence

import numpy as np

from snlp_core.arrays import Floats, Points
from snlp_core.errors import InputError
from snlp_core.files.step3_schema.layer import Layer
from snlp_core.files.step4_scenario.systems import place_in
from snlp_core.model.projection import EARTH_RADIUS, Projection

_FAR = 50  # Times the median distance from the middle. Less would take a site's outposts for slips.
_LEAST = 2000  # metres
_SLIPS = {
    "Its longitude may have the wrong sign.": [[-1, 0], [0, 1]],
    "Its latitude may have the wrong sign.": [[1, 0], [0, -1]],
    "Its longitude and latitude may be swapped.": [[0, 1], [1, 0]],
}


def map_around(layers: Sequence[Layer], lon_lat: Sequence[Points], crs: str) -> Projection:
    """Return a flat map for all layers. A stray place gets a note, or is named if no map can hold it."""
    every = np.concatenate(lon_lat)
    strays = [
        _stray(layer, own, own if len(own) > 2 else every) for layer, own in zip(layers, lon_lat, strict=True)
    ]
    try:
        projection = Projection.around(every, crs)
    except InputError as error:
        for layer, stray in zip(layers, strays, strict=True):
            if stray:
                raise InputError(
                    f"{layer.name}: {stray} No flat map holds them all: correct or remove it."
                ) from error
        for layer, own in zip(layers[1:], lon_lat[1:], strict=True):
            if stray := _stray(layer, own, lon_lat[0], f"the places in {layers[0].name}"):
                raise InputError(
                    f"{layer.name}: {stray} No flat map holds both files.", *error.options
                ) from error
        raise
    for layer, stray in zip(layers, strays, strict=True):
        if stray and layer.is_from_a_map:
            layer.note(f"{stray} It was kept.")
    return projection


def _stray(layer: Layer, own: Points, others: Points, whose: str = "the others") -> str:
    """Return a sentence on the farthest of `own`, if it is far outside the bulk of the `others`."""
    middle = np.median(_on_the_globe(others), axis=0)

    def distances(points: Points) -> Floats:
        chords = np.linalg.norm(_on_the_globe(points) - middle, axis=1)
        return 2 * EARTH_RADIUS * np.arcsin(np.minimum(chords / 2, 1))

    far = distances(own)
    allowed = max(_FAR * float(np.median(distances(others))), _LEAST)
    if not (count := int((far > allowed).sum())):
        return ""
    worst = int(far.argmax())
    more = f", and {count - 1:,} more lie far off" if count > 1 else ""
    slips = [said for said, turn in _SLIPS.items() if distances(own[[worst]] @ turn)[0] <= allowed]
    said = f"{place_in(layer, own, worst)} lies {far[worst] / 1000:,.0f} km from {whose}{more}."
    return " ".join([said, *slips[:1]])


def _on_the_globe(lon_lat: Points) -> np.ndarray:
    longitude, latitude = np.radians(lon_lat).T
    return np.column_stack(
        [np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)]
    )
