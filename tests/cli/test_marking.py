"""`snlp verify` on a pile of result files."""

import csv
import io
import json
import re
import shlex
import shutil
from itertools import permutations
from pathlib import Path

import pytest

from snlp_core import generate, load_scenario, save_result, solve, verify
from tests.support import ROOT

ORCHARD = ROOT / "sample_data" / "orchard.json"


@pytest.fixture
def pile(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    orchard = load_scenario(ORCHARD)
    save_result(solve(orchard, "exact"), "honest.json")
    save_result(solve(orchard, "paper", delta=0.2), "paper.json")
    save_result(solve(orchard.stretched_to(500), "exact"), "wide.json")
    document = json.loads(Path("honest.json").read_text())
    Path("boast.json").write_text(json.dumps(document | {"lifetime": 70, "upper_bound": 70}))
    Path("=junk.json").write_text("x,y")


def marks(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def test_any_range_is_granted_unless_a_stretch_is_given(snlp, pile):
    assert snlp("verify", ORCHARD, "wide.json").out.startswith("Valid: a lifetime of 920 days")
    refused = snlp("verify", ORCHARD, "wide.json", "--max-stretch", 1)
    assert (refused.code, refused.out[:9]) == (1, "Not valid")
    assert "Its range of 500 is" in refused.out
    assert [snlp("verify", ORCHARD, "paper.json", "--max-stretch", it).code for it in (1.2, 1.19)] == [0, 1]


def test_each_file_is_a_row_also_if_it_cannot_be_read(snlp, pile):
    names = ["=junk.json", "honest.json", "absent.json", "wide.json", "boast.json", "."]
    run = snlp("verify", ORCHARD, *names, "--max-stretch", 1, "--csv", "marks.csv")
    rows = marks(Path("marks.csv").read_text(encoding="utf-8"))
    assert (run.code, list(rows[0])) == (1, ["file", "valid", "lifetime", "range", "problem"])
    assert [row["file"] for row in rows] == ["'=junk.json", *names[1:]]
    assert [row["valid"] for row in rows] == ["false", "true", "false", "false", "false", "false"]
    assert [bool(row["problem"]) for row in rows] == [True, False, True, True, True, True]
    assert (float(rows[1]["lifetime"]), float(rows[3]["range"])) == pytest.approx((66, 500))
    assert (rows[0]["lifetime"], rows[0]["range"]) == ("", "")
    assert "is not watched" in rows[4]["problem"]
    assert run.out.endswith("Valid: 1 of 6 files.\n")


def test_a_valid_pile_exits_0_and_its_table_alone_goes_to_standard_output(snlp, pile):
    run = snlp("verify", ORCHARD, "honest.json", "paper.json", "--csv", "-")
    assert (run.code, [row["valid"] for row in marks(run.out)]) == (0, ["true", "true"])


def test_one_unreadable_file_is_bad_input_unless_a_table_is_asked_for(snlp, pile):
    assert snlp("verify", ORCHARD, "=junk.json").code == 2
    assert snlp("verify", ORCHARD, "=junk.json", "--csv", "marks.csv").code == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([ORCHARD, "honest.json", "--max-stretch", "nan"], "multiple of the range"),
        ([ORCHARD, "honest.json", "paper.json", "--csv", "paper.json"], "already reads"),
        (["=junk.json", "honest.json", "paper.json", "--csv", "marks.csv"], "=junk.json"),
    ],
)
def test_the_markers_own_mistakes_mark_nobody(snlp, pile, arguments, message):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    run = snlp("verify", *arguments)
    assert (run.code, run.out) == (2, "")
    assert message in run.err
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_result_for_another_seed_is_refused():
    instances = [generate("field", sensors=400, seed=seed) for seed in range(4)]
    results = [solve(case, epsilon=0.5) for case in instances]
    assert not any(verify(instances[own], results[other]).valid for own, other in permutations(range(4), 2))


@pytest.mark.slow
def test_the_assignment_runs_as_it_is_written(snlp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    section = (ROOT / "docs" / "teaching.md").read_text(encoding="utf-8").partition("## An assignment")[2]
    hand_out, hand_in, mark = (shlex.split(it) for it in re.findall(r"^    snlp (.*)", section, re.MULTILINE))
    tutorial = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    Path("mine.py").write_text("import numpy as np\n" + re.search(r"def mine.*?\n\n", tutorial, re.DOTALL)[0])
    for folder in ("instances", "results"):
        Path(folder).mkdir()
    for student in ("17", "18", "19"):
        assert snlp(*(it.replace("17", student) for it in hand_out)).code == 0
    assert snlp(*hand_in).code == 0
    for name in ("18", "stranger"):
        shutil.copy("results/17.json", f"results/{name}.json")
    run = snlp(*mark[:2], *sorted(Path().glob(mark[2])), *mark[3:])
    own, borrowed, stranger, absent = marks(Path("marks.csv").read_text(encoding="utf-8"))
    assert (run.code, own["valid"], borrowed["valid"]) == (1, "true", "false")
    assert "is not watched" in borrowed["problem"]
    assert "no scenario named stranger.json" in stranger["problem"]
    assert (absent["file"], absent["valid"], absent["problem"][:9]) == ("19.json", "false", "No result")
