"""`snlp generate`, and the families."""

import numpy as np
import pytest

from snlp_core import InputError, generate, load_scenario, solve
from snlp_core.analysis.families import FAMILIES, field, lattice


@pytest.mark.parametrize("family", FAMILIES)
def test_a_file_names_its_instance_and_loads_to_it(snlp, tmp_path, family):
    assert snlp("generate", family, "--sensors", 100, "--seed", 3, "--out", tmp_path / "a.json").code == 0
    loaded = load_scenario(tmp_path / "a.json")
    assert loaded.name == f"{family}, 100 sensors, seed 3"
    assert loaded.fingerprint == generate(family, 100, seed=3).fingerprint
    assert not np.array_equal(loaded.positions, generate(family, 100, seed=4).positions)


def test_the_families_are_the_benchmarks_instances():
    for found, expected in [
        (generate("field", 150, 2), field(150, 2)),
        (generate("lattice", 156, 2), lattice(12, 2)),
        (generate("lattice", 157, 2), lattice(13, 2)),
        (generate("dense", 3000, 2), field(3000, 2, side=5)),
    ]:
        assert (found.sensors.content, found.area) == (expected.sensors.content, expected.area)


@pytest.mark.parametrize("family", FAMILIES)
def test_a_family_has_covers_from_its_smallest_size_on(family):
    for sensors in (FAMILIES[family].fewest, 25, 60, 400):
        assert all(solve(generate(family, sensors, seed), "always-on").lifetime > 0 for seed in range(5))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["meadow", "--sensors", 50], "Unknown family 'meadow'. Choose from field, lattice, dense, clusters"),
        (["field", "--sensors", 6], "at least 7 sensors, not 6"),
        (["lattice", "--sensors", 12], "at least 16 sensors, not 12"),
        (["field", "--sensors", 10**400], "Too many sensors"),
        (["field", "--sensors", 50, "--seed", -1], "seed must be a whole number, and not negative"),
    ],
)
def test_bad_input_is_named_and_the_file_is_left(snlp, tmp_path, arguments, words):
    (out := tmp_path / "a.json").write_text("mine")
    run = snlp("generate", *arguments, "--out", out)
    assert (run.code, words in run.err, out.read_text()) == (2, True, "mine")


def test_a_size_is_a_whole_number():
    with pytest.raises(InputError, match="number of sensors must be a whole number"):
        generate("field", 50.5)
