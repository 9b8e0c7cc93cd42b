"""Small files that each stand for a kind of fault, with their right results."""

import json
import re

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


def answers_in(folder):
    return [
        case | {"folder": folder}
        for case in json.loads((folder / "answers.json").read_text(encoding="utf-8"))
    ]


ANSWERS = answers_in(FILES) + answers_in(CASES / "field-files")
ROLES = ("sensors", "area", "targets", "obstacles")
# Either a reading or a refusal is right for these. The refusal names the cause.
REFUSED = {"one-stray.csv", "map-references.csv", "whole-number-degrees.csv", "receiver-log.csv"}


def solved(snlp, case, *flags):
    files = [it for key in ROLES if key in case for it in (f"--{key}", case["folder"] / case[key])]
    return snlp(
        "solve", *files, "--range", case["range"], *case.get("flags", []), "--method", "exact", *flags
    )


def name_of(case):
    return f"{case['sensors']} {case.get('area', '')}"


@pytest.mark.parametrize("case", ANSWERS, ids=name_of)
def test_what_a_file_means(snlp, case):
    """Where a message would be right too, the lifetime is still asked for, but for those in `REFUSED`."""
    run = solved(snlp, case, "--out", "-")
    said = run.err.lower()
    for key in ROLES:
        said = said.replace(case.get(key, "?"), "")  # A file's name proves nothing.
    if "lifetime" in case and case["sensors"] not in REFUSED:
        assert json.loads(run.out)["lifetime"] == pytest.approx(case["lifetime"])
        assert any(word in said for word in case.get("notes", [""]))
    else:
        assert run.code == 2
        assert any(word in said for word in case["or_says"])


@pytest.mark.parametrize("case", ANSWERS, ids=name_of)
def test_the_rows_add_up(snlp, case):
    """Also against the file itself, where its rows are its lines, and as far as a refused reading came."""
    accounts = re.findall(
        r"^(\S+), as the \w+: ([\d,]+) rows? came in\n((?: +[\d,]+  .*\n)+)",
        solved(snlp, case, "--explain").err,
        re.M,
    )
    assert accounts[0][0] == case["sensors"]
    for name, rows, fates in accounts:
        rows, fates = rows.replace(",", ""), fates.replace(",", "")
        assert int(rows) == sum(int(line.split()[0]) for line in fates.splitlines())
        if name.endswith((".csv", ".txt")):
            lines = (case["folder"] / name).read_text(encoding="utf-8").splitlines()
            assert int(rows) == len([line for line in lines if line.strip()]) - 1
