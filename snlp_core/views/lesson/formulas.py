"""Each proof's claim as a formula, in plain HTML, which needs no font or script to be fetched."""

from snlp_core.analysis.study import Study
from snlp_core.paper.stages import Stages


def _formula(lines: list[str], key: str) -> str:
    rows = "".join(f"<span>{line}</span>" for line in lines)
    return f'<p class="formula">{rows}<small>{key}</small></p>'


NESTED_DISCS = _formula(
    ["D(<i>s</i>, 1) ⊆ D(<i>g</i>, 1 + δ/2) ⊆ D(<i>s</i>, 1 + δ)"],
    "The discs round a sensor <i>s</i> and its grid point <i>g</i>, in ranges",
)
LIFETIME_LP = _formula(
    [
        "max ∑ <i>t<sub>C</sub></i> with ∑<sub><i>C</i> ∋ <i>s</i></sub> <i>t<sub>C</sub></i> ≤ "
        "<i>b<sub>s</sub></i>",
        "= min ∑ <i>b<sub>s</sub> p<sub>s</sub></i> with ∑<sub><i>s</i> ∈ <i>C</i></sub> "
        "<i>p<sub>s</sub></i> ≥ 1",
    ],
    "Each cover <i>C</i> has a time <i>t</i> ≥ 0, each sensor <i>s</i> a battery <i>b</i> and a price "
    "<i>p</i> ≥ 0",
)


def load_formula(study: Study, stages: Stages) -> str:
    most = f"(<i>k</i> + {stages.tiling.extra_uses})"
    claim = f"{most} · 1/{most} = 1" if study.settings.k else f"{most} · (1 − ε)/<i>k</i> ≤ 1"
    return _formula([claim], f"A sensor's {stages.tiling.name}s, times the battery that each may use")


def guarantee_formula(study: Study, stages: Stages) -> str:
    kept = f"<i>k</i>/(<i>k</i> + {stages.tiling.extra_uses})" if study.settings.k else "(1 − ε)"
    return _formula(
        [f"<i>T</i>(1 + δ) ≥ {kept} · <i>f</i> · <i>T</i><sub>opt</sub>(1)"],
        "<i>T</i>(<i>r</i>) is the lifetime at <i>r</i> times the range",
    )
