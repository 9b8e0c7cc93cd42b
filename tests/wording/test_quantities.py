import json
from dataclasses import replace
from types import SimpleNamespace

import pytest

from snlp_core.analysis.study import solve_and_study
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import UNLIMITED
from snlp_core.views.charts.space_chart import space_chart
from snlp_core.views.web.bundle import PALETTES
from snlp_core.wording.quantities import amount, fine_percent
from snlp_core.wording.summaries import range_assumed
from tests.support import CASES, ROOT, scenario, with_sensors

# The JavaScript's `amount` is held to the same list.
UNITS_OF_ONE = json.loads((CASES / "units-of-one.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("plural", "singular"), UNITS_OF_ONE.items())
def test_one_takes_the_singular(plural, singular):
    said = [amount(value, plural) for value in (1, 1.0004, 1.5, 0)]
    assert said == [f"1 {singular}", f"1 {singular}", f"1.5 {plural}", f"0 {plural}"]


def test_the_slider_of_the_3d_chart_says_one_day():
    floors = with_sensors(load_sample("floors"), battery=1)
    case = replace(floors, time_unit="days")
    found = solve_and_study(case, Settings(method="exact", slot=1), UNLIMITED)
    slider = space_chart(found, PALETTES["light"]).layout.sliders[0]
    said = [step.label + (slider.currentvalue.suffix or "") for step in slider.steps]
    assert said[:2] == ["0 days", "1 day"]


def test_a_fine_percentage_has_no_exponent():
    shares = [0, 3.14e-7, 0.0123, 0.456, 0.997, 1, 12.3]
    said = ["0%", "0.000031%", "1.2%", "46%", "99.7%", "100%", "1,230%"]
    assert [fine_percent(share) for share in shares] == said


def test_a_far_longer_range_has_no_exponent():
    said = range_assumed(scenario([[0, 0]], targets=[[0, 0]]), SimpleNamespace(range=13.0))
    assert "1,200% more" in said


def test_no_percentage_is_formatted_so_that_100_gets_an_exponent():
    sources = [*(ROOT / "snlp_core").rglob("*.py"), *(ROOT / "pages").rglob("*.py")]
    texts = {path.name: path.read_text(encoding="utf-8") for path in sources}
    assert [name for name, text in texts.items() if ".1g}%" in text or ".2g}%" in text] == []
