"""What became of each row and column, and how that reaches the user."""

import ast
import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from snlp_core import InputError, load_scenario, make_scenario
from snlp_core.files.step3_schema.options import ReadOptions, Role
from snlp_core.files.step4_scenario.site import Given
from snlp_core.files.stored.scenario_file import scenario_document, scenario_from_document
from snlp_core.wording.accounts import reading_note
from tests.files.forms import opened, read, table
from tests.support import CASES, ROOT, with_sensors

FIELD = CASES / "field-files"
FATES = {
    "sensor": "s{0},{1},49.0,ok,2",
    "retired": "s{0},{1},49.0,retired,2",
    "no place": "s{0},,,ok,2",
    "no fix": "s{0},0,0,ok,2",
    "comment": "# checked",
    "header": "id,lon,lat,status,battery",
    "repeat": "first,8.0,49.0,ok,3",
}


def account_of(data, role=Role.SENSORS, **answers):
    file = Given(opened(data), role, ReadOptions(**answers))
    file.layer()
    return file.diagnostics.account


def roles_in(data, **answers):
    account = account_of(data, **answers)
    return {account.records.names[column]: role for column, role in account.roles.items()}


@given(st.lists(st.sampled_from(list(FATES)), max_size=12), st.booleans(), st.sampled_from([",", ";", "\t"]))
def test_every_row_of_any_variant_has_exactly_one_fate(fates, has_title, separator):
    rows = [FATES[fate].format(at, 8 + (at + 1) / 1000) for at, fate in enumerate(fates)]
    lines = [*["Our masts"] * has_title, FATES["header"], FATES["repeat"], *rows]
    account = account_of("\n".join(lines).replace(",", separator))
    left = [number for numbers in account.left_out.values() for number in numbers]
    assert (account.rows, account.used) == (len(lines) - 1, 1 + fates.count("sensor"))
    assert len(set(left)) == len(left) == account.rows - account.used
    assert not {3 + has_title + at for at, fate in enumerate(fates) if fate == "sensor"} & set(left)


LOG = table("id,lon,lat,battery,status,date,rssi", "{0},{1},{2},{3},ok,2025-06-01,-80")


def test_each_column_has_its_role_or_none():
    found = roles_in(
        LOG + LOG.partition("\n")[2].replace("ok,2025-06-01", "ok,2025-06-02").replace("ok", "retired", 1)
    )
    assert found == {
        "id": "id",
        "lon": "x",
        "lat": "y",
        "battery": "battery",
        "status": "filter",
        "date": "time",
    }
    assert roles_in("a 1 2 3\nb 4 5 6\n") == {
        f"column {at}": it for at, it in enumerate(["id", "x", "y", "battery"], 1)
    }


@pytest.mark.parametrize("name", ["id", "battery", "status"])
def test_any_column_can_lose_its_role(name):
    assert name not in roles_in(LOG, unused=[name])


def test_a_chosen_column_has_no_second_role():
    found = read(table(), choice={"range": "battery"}).scenario
    assert (found.ranges.tolist(), found.batteries.tolist()) == ([1.5, 2, 12.25], [1] * 3)
    with pytest.raises(InputError, match="no single column 'batery'"):
        read(table(), unused=["batery"])


def solved(snlp, name, *flags):
    files = ("--sensors", FIELD / name, "--area", FIELD / "meadow.geojson")
    return snlp("solve", *files, "--range", 150, "--method", "exact", *flags)


def test_explain_prints_the_account_and_leaves_the_result_alone(snlp):
    run = solved(snlp, "daily-log.csv", "--explain", "--columns", "unused=packets_received", "--out", "-")
    assert json.loads(run.out)["lifetime"] == pytest.approx(7.75)
    for line in (
        "4 +became 4 sensors",
        "8 +merged .*rows 2, 3, 4, 5, 10, …",
        "packets_received +not used +88",
    ):
        assert re.search(line, run.err)


def test_what_was_assumed_travels_with_the_answer(snlp, tmp_path):
    saved, report = tmp_path / "site.json", tmp_path / "report.html"
    first = solved(snlp, "camera-seasons.csv", "--save-scenario", saved, "--report", report)
    later = snlp("solve", saved), snlp("plan", saved, "--count", 1)
    for text in (first.out, report.read_text(encoding="utf-8"), *(run.out for run in later)):
        assert "each was taken as 1. Of 9 rows in camera-seasons.csv, 3 count (6 not in the field" in text
    assert "Reading" not in solved(snlp, "form-export.csv").out
    assert "taken as 1" not in reading_note(with_sensors(load_scenario(saved), battery=5))


def test_a_user_s_own_key_of_that_name_stays_theirs():
    document = scenario_document(read(table()).scenario) | {"assumed": ["flat ground"]}
    assert scenario_document(scenario_from_document(document, "file").scenario)["assumed"] == ["flat ground"]


def test_advice_has_the_flag_of_its_own_file(snlp, tmp_path):
    (targets := tmp_path / "a --keep b.csv").write_text("a,b\n1,2\n")
    run = snlp("solve", "--sensors", FIELD / "form-export.csv", "--targets", targets, "--range", 9)
    assert re.search(r"a --keep b.csv: .* give --watched-columns x=NAME,y=NAME", run.err)


def test_python_is_told_its_keyword():
    with pytest.raises(InputError, match="pass crs='plane'"):
        make_scenario([[0, 0], [40, 40]], range=1, crs="EPSG:4326")


def test_only_the_command_line_spells_flags():
    for path in [
        *ROOT.glob("snlp_core/files/**/*.py"),
        *ROOT.glob("snlp_core/model/*.py"),
        *ROOT.glob("pages/**/*.py"),
    ]:
        texts = [
            it.value
            for it in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(it, ast.Constant)
        ]
        assert not [it for it in texts if isinstance(it, str) and re.search(r"(^|[ (])--[a-z]{3}", it)], path
