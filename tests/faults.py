"""A fault to plant in the solver's geometry, for tests of what follows when the verifier catches it."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from snlp_core.files.stored.samples import load_sample
from snlp_core.geometry.footprints import Discs

# Its name keeps its false results apart from true ones in the app's cache.
MISJUDGED = replace(load_sample("three-sensors"), name="Misjudged")
CLAIMS = (
    "optimal",
    "fewest",
    "longest",
    "no schedule lasts",
    "outlasts",
    "at least",
    "watched for",
    "verified",
)


def let_every_sensor_see_everything(monkeypatch):
    seeing = Discs.seeing

    def sees_all(discs, *given, **named):
        true = seeing(discs, *given, **named)
        return csr_array(np.ones(true.shape, true.dtype))

    monkeypatch.setattr(Discs, "seeing", sees_all)


def claims_in(text):
    return [claim for claim in CLAIMS if claim in text.lower()]
