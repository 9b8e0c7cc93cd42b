"""`snlp experiment` and `snlp.experiment`: the runs, their file and their workers."""

import os
import signal
import subprocess
import sys
from dataclasses import replace

import pandas as pd
import pytest

from snlp_core import InputError, experiment, generate, solve
from snlp_core.analysis.experiments import runs
from snlp_core.runtime import spare_processes
from tests.support import CASES, ROOT

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PLUGINS = CASES / "plugins" / "algorithms.py"
SMALL = ["--family", "field", "--sensors", 30, "--seeds", 2, "--time-limit", "inf", "--workers", 1]
KEYWORDS = {"family": "field", "sensors": 30, "seeds": 2, "time_limit": None}
COLUMNS = "family sensors seed method epsilon delta lifetime range upper_bound stop verified seconds"


def all_on(matrix, batteries):
    return [range(len(batteries))], [batteries.min()]


def untimed(rows):
    return rows.drop(columns=["seconds", "cpu_seconds"]).to_csv(index=False, float_format="%.12g")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "runs.csv"


@pytest.fixture
def command(snlp, out):
    return lambda *more: snlp("experiment", *SMALL, "--out", out, *more)


@pytest.fixture
def solves(monkeypatch):
    """Grows by one for each run in this process."""
    calls, real = [], runs.run_method
    monkeypatch.setattr(runs, "run_method", lambda *given: calls.append(1) or real(*given))
    return calls


def test_a_method_runs_once_for_each_setting_that_it_reads(command, out):
    methods = "greedy,exact-stretched,garg-konemann,exact,paper,exact"
    run = command("--method", methods, "--epsilon", "0.5,0.3", "--delta", "0,0.2", "--seeds", 1)
    rows = pd.read_csv(out)
    assert (run.code, "9 of 9 runs" in run.err, list(rows)[:12]) == (0, True, COLUMNS.split())
    assert rows[["method", "epsilon", "delta", "range", "inner"]].to_numpy(object, na_value="").tolist() == [
        ["paper", 0.3, 0, 1, "exact"],
        ["paper", 0.3, 0.2, 1.2, "exact"],
        ["paper", 0.5, 0, 1, "exact"],
        ["paper", 0.5, 0.2, 1.2, "exact"],
        ["exact", "", "", 1, ""],
        ["exact-stretched", "", 0.2, 1.2, ""],
        ["garg-konemann", 0.3, "", 1, ""],
        ["garg-konemann", 0.5, "", 1, ""],
        ["greedy", "", "", 1, ""],
    ]
    assert rows["verified"].all()
    case = generate("field", 30)
    assert rows["lifetime"][1] == pytest.approx(solve(case, "paper", 0.3, 0.2).lifetime)
    assert rows["lifetime"][5] == pytest.approx(solve(replace(case, range=1.2), "exact").lifetime)


def test_the_function_gives_the_command_s_rows(command, snlp, out):
    command()
    assert untimed(experiment(**KEYWORDS, workers=1)) == untimed(pd.read_csv(out))
    assert len(snlp("experiment", *SMALL, "--out", "-").out.splitlines()) == 5


def test_ctrl_c_prints_the_finished_rows_that_have_no_file(snlp, monkeypatch):
    real = runs.run_method

    def until_the_second_seed(scenario, *rest):
        if scenario.name.endswith("seed 1"):
            raise KeyboardInterrupt
        return real(scenario, *rest)

    monkeypatch.setattr(runs, "run_method", until_the_second_seed)
    run = snlp("experiment", *SMALL, "--out", "-")
    assert (run.code, len(run.out.splitlines())) == (130, 3)


def test_sizes_with_one_nearest_lattice_run_once():
    assert experiment("lattice", [15, 16, 17], "greedy", seeds=1)["sensors"].tolist() == [16]


@pytest.mark.parametrize(
    ("more", "added"),
    [
        ([], 0),
        (["--seeds", 3], 2),
        (["--sensors", 20], 4),
        (["--method", "greedy"], 2),
        (["--inner", "greedy"], 2),
        (["--scaling", "tight"], 2),
        (["--tiling", "hexagon"], 2),
    ],
)
def test_finished_rows_are_kept_and_only_the_rest_is_run(command, out, solves, more, added):
    command()
    before = out.read_text().splitlines()
    assert command(*more).code == 0
    after = out.read_text().splitlines()
    assert (len(solves), len(after), set(before) <= set(after)) == (4 + added, 5 + added, True)


def test_a_file_cut_off_anywhere_in_its_last_line_is_completed(command, out):
    command("--method", "greedy")
    whole = out.read_bytes()
    expected = untimed(pd.read_csv(out))
    for length in [*range(whole.rindex(b"\n", 0, -1), len(whole), 9), -4, -3, -2, -1]:
        out.write_bytes(whole[:length])
        assert (
            untimed(experiment(**KEYWORDS, method="greedy", out=out)) == untimed(pd.read_csv(out)) == expected
        )


def test_a_file_that_another_program_has_saved_again_is_still_ours(command, out, solves):
    command()
    pd.read_csv(out)[::-1].to_csv(out, index=False, lineterminator="\r\n", encoding="utf-8-sig")
    assert (command().code, len(solves), pd.read_csv(out)["seed"].tolist()) == (0, 4, [0, 0, 1, 1])


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--family", "field,forest"], "Unknown family 'forest'"),
        (["--method", "best"], "Unknown method 'best'"),
        *(([f"--{name}", " ,"], f"list for {name} is empty") for name in ("family", "sensors", *runs.VARIED)),
        (["--method", ""], "list for method is empty"),
        (["--sensors", "30.5"], "must be a whole number"),
        (["--sensors", "3"], "at least 7 sensors"),
        (["--seeds", 0], "seeds must be a whole number of at least 1"),
        (["--seeds", 10**9], "Too many runs"),
        (["--epsilon", "2", "--method", "exact"], "at most 1"),
        (["--workers", 0], "at least 1"),
        (["--time-limit", 5], "another experiment: its time limit is inf s, not 5 s"),
        (["--family", "clusters"], "another experiment, on field"),
        (["--figures", PLUGINS], "Cannot make the folder"),
    ],
)
def test_bad_input_is_named_and_the_file_is_left_as_it_was(command, out, more, words):
    command("--seeds", 1)
    out.write_bytes(before := out.read_bytes() + b'"field",3')
    run = command(*more)
    assert (run.code, words in run.err, out.read_bytes()) == (2, True, before)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"epsilon,delta,lifetime\n0.1,0.2,3\n", "its columns are not those"),
        (b"my notes", "its columns are not those"),
        (b"\x89PNG\0\xff\n", "its columns are not those"),
        (",".join(runs.Row._fields).encode() + b"\nsee below\nfield", "Line 2 of"),
    ],
)
def test_a_file_that_is_not_ours_is_left_as_it_was(command, out, content, words):
    out.write_bytes(content)
    run = command()
    assert (run.code, words in run.err, out.read_bytes()) == (2, True, content)


def test_a_run_that_fails_is_a_row_and_is_tried_again(out):
    def mine(matrix, batteries):
        if is_broken:
            raise SystemExit("out of\nluck")
        return all_on(matrix, batteries)

    is_broken = True
    with pytest.warns(UserWarning, match="2 runs gave no verified schedule"):
        rows = experiment(**KEYWORDS, method=[mine, "exact"], out=out)
    assert rows["stop"].tolist() == ["optimal", "failed"] * 2
    assert rows["problem"][1] == "SystemExit: out of luck"
    is_broken = False
    assert experiment(**KEYWORDS, method=mine, out=out)["verified"].tolist() == [True] * 4


def test_a_schedule_that_the_verifier_refuses_says_so(command, out, monkeypatch):
    real = runs.run_method
    monkeypatch.setattr(runs, "run_method", lambda *given: replace(real(*given), range=0.1))
    assert command("--method", "exact").code == 1
    row = pd.read_csv(out).iloc[0]
    assert (row["verified"], row["stop"], "range" in row["problem"]) == (False, "finished", True)


def test_a_user_s_text_stays_text_and_its_rows_are_found_again(out, solves):
    def mine(*given):
        return all_on(*given)

    mine.__name__ = '=SUM(1,"ε");@a'
    for _ in range(2):
        assert experiment(**KEYWORDS, method=mine, out=out)["method"].tolist() == [mine.__name__] * 2
    assert (pd.read_csv(out)["method"][0], len(solves)) == ("'=SUM(1,\"ε\");'@a", 2)


def test_functions_that_cannot_be_told_apart_or_would_never_run_are_refused():
    with pytest.raises(InputError, match="Two methods are named <lambda>"):
        experiment(**KEYWORDS, method=[lambda *_: 1, lambda *_: 2])
    with pytest.raises(InputError, match="would never run"):
        experiment(**KEYWORDS, method="exact", inner=all_on)


def test_a_function_gives_the_same_rows_on_several_threads():
    one, three = (experiment(**KEYWORDS, method=["paper", all_on], inner=all_on, workers=it) for it in (1, 3))
    assert (untimed(one), one["verified"].all()) == (untimed(three), True)


def test_compiling_is_not_in_a_row_s_seconds(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(runs, "cpu_seconds", lambda: now[0])
    monkeypatch.setattr(runs.time, "perf_counter", lambda: now[0])
    monkeypatch.setattr(runs, "compile_kernels", lambda: now.insert(0, now[0] + 30))
    rows = experiment(**KEYWORDS, workers=1)
    assert (now[0], set(rows["seconds"]), set(rows["cpu_seconds"])) == (120, {0}, {0})


def test_where_no_process_can_start_threads_do_the_work(monkeypatch):
    monkeypatch.setattr(spare_processes, "_SCRIPT", "")
    with pytest.warns(UserWarning, match="No process could be started"):
        assert untimed(experiment(**KEYWORDS, workers=2)) == untimed(experiment(**KEYWORDS, workers=1))


@pytest.mark.slow
def test_processes_give_the_same_rows_and_one_that_dies_costs_one_run(command, out):
    methods = ["--seeds", 1, "--inner", f"exact,{PLUGINS}:mine", "--method"]
    assert command(*methods, f"paper,exact,{PLUGINS}:mine").code == 0
    serial = pd.read_csv(out)
    out.unlink()
    assert (
        command(*methods, f"{PLUGINS}:ending_its_caller,{PLUGINS}:mine,exact,paper", "--workers", 2).code == 1
    )
    rows = pd.read_csv(out).set_index("method", drop=False)
    assert "process ended" in rows["problem"]["ending_its_caller"]
    assert untimed(rows.drop(index="ending_its_caller")) == untimed(serial)
    assert serial["cpu_seconds"].isna().tolist() == [False, True, False, True]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="It signals a process group.")
def test_ctrl_c_loses_no_finished_row_and_leaves_no_process(out):
    methods = f"exact,paper,{PLUGINS}:with_a_helper"
    arguments = [*SMALL, "--seeds", 1, "--workers", 2, "--method", methods, "--out", out]
    with subprocess.Popen(
        [sys.executable, "-m", "snlp_core", "experiment", *map(str, arguments)],
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert "started\n" in process.stderr  # The third run begins only once a row is written.
        os.killpg(process.pid, signal.SIGINT)
        told = process.stderr.read()  # It ends when the last process that shares it does.
    assert (process.returncode, "Traceback" in told, "the same command adds" in told) == (130, False, True)
    assert pd.read_csv(out)["verified"].tolist() in ([True], [True, True])
