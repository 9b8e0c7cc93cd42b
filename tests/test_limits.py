import re

import pytest

from snlp_core import InputError, limits, solve, verify
from snlp_core.analysis.families import field
from tests.oversized import OVERSIZED
from tests.support import ROOT, scenario


@pytest.mark.parametrize("name", OVERSIZED)
@pytest.mark.slow
def test_a_refusal_names_its_limit(name):
    limit, make, use = OVERSIZED[name]
    with pytest.raises(InputError, match=f"{re.escape(limit.what)}.*limit is {limit.most:,.0f}"):
        use(make())


def test_the_docs_state_every_limit():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8").lower()
    every = [it for it in vars(limits).values() if isinstance(it, limits.Limit)]
    assert [it.what for it in every if f"| {it.what.lower()} | {it.most:,.0f} |" not in page] == []


def test_5000_sensors_that_all_overlap_are_solved_once_snapped():
    case = field(5000, side=1.4)
    result = solve(case)
    assert verify(case, result).valid
    assert result.lifetime > 0.5 * case.batteries.sum()


def test_collinear_sensors_with_no_area():
    with pytest.raises(InputError, match="lie on one line"):
        solve(scenario([[0, 0], [1, 1], [2, 2]]))
