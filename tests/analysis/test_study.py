"""A study that starts from an earlier one."""

from dataclasses import replace

import pytest

from snlp_core.analysis.families import field
from snlp_core.analysis.study import cache_of, solve_and_study
from snlp_core.files.stored.result_file import result_text
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED

CASE, FIRST = field(150), Settings()


@pytest.mark.parametrize("changes", [{"epsilon": 0.35}, {"scaling": "optimal"}, {"k": 4}])
def test_squares_that_are_solved_already_change_no_result_and_count_in_the_time(changes):
    earlier, settings = solve_and_study(CASE, FIRST, UNLIMITED), replace(FIRST, **changes)
    again = solve_and_study(CASE, settings, UNLIMITED, cache=cache_of(earlier, CASE, settings))
    assert result_text(again.result) == result_text(solve_and_study(CASE, settings, UNLIMITED).result)
    stages = again.result.stages
    assert any(new is old for new in stages.solved for old in earlier.result.stages.solved)
    assert again.seconds > stages.snapped.seconds + sum(square.seconds for square in stages.solved)


@pytest.mark.parametrize("changes", [{"delta": 0.3}, {"inner": "greedy"}, {"method": "exact"}])
def test_other_settings_start_afresh(changes):
    assert cache_of(solve_and_study(CASE, FIRST, UNLIMITED), CASE, replace(FIRST, **changes)) is None


def test_so_does_another_scenario_or_a_solver_whose_accuracy_is_epsilon():
    assert cache_of(solve_and_study(CASE, FIRST, UNLIMITED), field(150, 1), FIRST) is None
    case, rough = field(30), Settings(inner="garg-konemann", epsilon=0.9)
    assert cache_of(solve_and_study(case, rough, UNLIMITED), case, replace(rough, epsilon=0.8)) is None
