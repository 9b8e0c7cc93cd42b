"""Explaining why no cover exists keeps to the time limit."""

import math

import pytest
import shapely

from snlp_core import make_scenario, solve
from snlp_core.analysis import unseen
from snlp_core.analysis.reach import find_gap, trimmed_to_reach
from snlp_core.analysis.study import solve_and_study
from snlp_core.files.stored.scenario_file import scenario_text
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.wording.summaries import gap_note

YARD = make_scenario(
    [(0, 0), (10, 0), (0, 10), (10, 10)],
    range=4,
    area=shapely.box(0, 0, 10, 10),
    obstacles=[shapely.box(4, 4, 6, 6)],
)
SECONDS_A_MATRIX = 10_000


@pytest.fixture
def matrices(clock, monkeypatch):
    """The ranges at which the explanation has built a matrix. Each takes long on the test's clock."""
    ranges = []
    real = unseen.demanded_coverage

    def slowly(scenario, *budget):
        found = real(scenario, *budget)
        ranges.append(scenario.range)
        clock.now += SECONDS_A_MATRIX
        return found

    monkeypatch.setattr(unseen, "demanded_coverage", slowly)
    return ranges


def test_cut_short_it_names_a_range_that_covers_though_not_the_least(matrices):
    gap = find_gap(YARD, Budget.starting_now(2.5 * SECONDS_A_MATRIX))
    assert len(matrices) == 3
    assert find_gap(YARD).distance < gap.distance < math.inf
    assert solve(YARD.stretched_to(gap.distance), "exact", time_limit=None).lifetime > 0


def test_with_no_time_it_names_the_place_and_claims_nothing_of_the_range(matrices):
    found = solve_and_study(YARD, Settings(method="exact"), Budget.starting_now(SECONDS_A_MATRIX / 2))
    note = gap_note(YARD, found.gap)
    assert matrices == [4]
    assert ("no sensor sees (" in note, "Time ran out" in note, "no way out" in note) == (True, True, False)


@pytest.mark.parametrize("command", [["solve"], ["sweep", "--epsilon", "0.5", "--delta", "0"]])
def test_the_commands_keep_to_the_limit(snlp, tmp_path, matrices, command):
    (tmp_path / "yard.json").write_text(scenario_text(YARD))
    run = snlp(*command, tmp_path / "yard.json", "--time-limit", 3.5 * SECONDS_A_MATRIX)
    assert (run.code, "one would" in run.err, len(matrices)) == (1, True, 4)


def test_trimming_tries_no_other_range(matrices):
    assert trimmed_to_reach(YARD)[1] < 1
    assert matrices == [4]
