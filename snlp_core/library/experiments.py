"""The public functions that generate scenarios, and run experiments on them."""

from snlp_core.analysis.families import Instance
from snlp_core.model.scenario import Scenario


def generate(family: str, sensors: int, seed: int = 0) -> Scenario:
    """Build a random scenario with range 1, as `snlp generate` does. `save_scenario` writes it.

    Parameters
    ----------
    family
        "field", "lattice", "dense" or "clusters".
    sensors
        How many. A lattice takes the nearest square number.
    seed
        The same seed gives the same scenario.

    Returns
    -------
    Scenario
        The instance that an experiment solves in its rows of this family, size and seed.

    Examples
    --------
    >>> snlp.generate("lattice", sensors=50, seed=3)
    <Scenario of 49 sensors with range 1>
    """
    return Instance.nearest(family, sensors, seed).scenario()
