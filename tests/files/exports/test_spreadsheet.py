import codecs
import csv
import io
import re
from dataclasses import replace
from itertools import product

import pytest

from snlp_core.files.exports.spreadsheet import csv_text, undefused
from snlp_core.files.stored.samples import load_sample
from snlp_core.files.stored.scenario_file import scenario_text
from tests.support import with_sensors


@pytest.mark.parametrize(
    ("ids", "unit", "marked"),
    [("abc", "days", False), (["Süd", "b", "c"], "", True), ("abc", "Nächte", True)],
)
def test_a_timetable_is_marked_as_utf_8_whenever_it_holds_more_than_ascii(snlp, tmp_path, ids, unit, marked):
    case = replace(with_sensors(load_sample("three-sensors"), ids=ids), time_unit=unit)
    (tmp_path / "site.json").write_text(scenario_text(case), encoding="utf-8")
    assert snlp("solve", tmp_path / "site.json", "--timetable", tmp_path / "out.csv").code == 0
    data = (tmp_path / "out.csv").read_bytes()
    assert data.startswith(codecs.BOM_UTF8) == marked
    assert data.decode("utf-8-sig").startswith("id,on")
    assert ids[0] in data.decode("utf-8-sig")


def test_so_is_any_other_table():
    assert csv_text(["name"], [["ε"]]) == '\ufeffname\n"ε"\n'


def test_two_texts_never_become_one():
    texts = ["".join(it) for size in range(6) for it in product("'=-; \ta", repeat=size)]
    cells = [cell for (cell,) in csv.reader(io.StringIO(csv_text(["id"], [[it] for it in texts])))][1:]
    assert len(set(cells)) == len(texts)
    assert [undefused(cell) for cell in cells] == texts
    assert [it for it in cells if re.search(r"^\s*[=-]|[;\t]\s*=", it)] == []


def test_an_apostrophe_before_no_formula_stays_single():
    assert csv_text(["id"], [["'t Hof"], ["=a"], ["'=a"]]) == 'id\n"\'t Hof"\n"\'=a"\n"\'\'=a"\n'
