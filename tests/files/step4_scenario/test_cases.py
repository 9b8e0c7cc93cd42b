"""Small files that each stand for a kind of fault, with their right results."""

import json

import pytest

from tests.support import CASES

FILES = CASES / "files"


@pytest.mark.parametrize(
    ("sensors", "watched", "reach", "lifetime", "note"),
    [
        ("sensors.csv", "site.geojson", 300, 7.75, ""),
        ("decimal-comma.csv", "site.geojson", 300, 7.75, ""),
        ("pipes.csv", "site.geojson", 300, 7.75, ""),
        ("title-row.csv", "site.geojson", 300, 7.75, ""),
        ("sensors.csv", "unclosed.geojson", 300, 7.75, "was closed"),
        ("sensors.csv", "some-heights.geojson", 300, 7.75, ""),
        ("sensors.csv", "utm.geojson", 300, 7.75, ""),
        ("xy-in-degrees.csv", "site.geojson", 300, 7.75, "read as degrees"),
        ("bowtie-sensors.csv", "bowtie.wkt", 4.5, 2, "crosses itself"),
        ("far-north.csv", "far-north-target.csv", 1000, 2, ""),
        ("date-line.csv", "date-line.geojson", 300, 3, ""),
    ],
)
def test_the_right_result(snlp, sensors, watched, reach, lifetime, note):
    flag = "--targets" if "target" in watched else "--area"
    run = snlp(
        "solve",
        "--sensors",
        FILES / sensors,
        flag,
        FILES / watched,
        "--range",
        reach,
        "--method",
        "exact",
        "--out",
        "-",
    )
    assert json.loads(run.out)["lifetime"] == pytest.approx(lifetime)
    assert note in run.err


def test_swapped_axes_are_named(snlp):
    run = snlp("solve", "--sensors", FILES / "swapped.csv", "--area", FILES / "site.geojson", "--range", 300)
    assert (run.code, "latitude and longitude look swapped" in run.err) == (2, True)


ANSWERS = json.loads((FILES / "answers.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("case", ANSWERS, ids=lambda it: f"{it['sensors']} {it.get('area', '')}")
def test_what_a_file_means(snlp, case):
    """Where a message would be right too, the lifetime is still asked for if there is one."""
    files = [
        it for key in ("sensors", "area", "targets") if key in case for it in (f"--{key}", FILES / case[key])
    ]
    run = snlp(
        "solve", *files, "--range", case["range"], *case.get("flags", []), "--method", "exact", "--out", "-"
    )
    said = run.err.lower()
    for key in ("sensors", "area", "targets"):
        said = said.replace(case.get(key, "?"), "")  # A file's name proves nothing.
    if "lifetime" in case:
        assert json.loads(run.out)["lifetime"] == pytest.approx(case["lifetime"])
        assert any(word in said for word in case.get("notes", [""]))
    else:
        assert run.code == 2
        assert any(word in said for word in case["or_says"])
