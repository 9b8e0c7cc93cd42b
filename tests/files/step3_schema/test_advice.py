"""Advice that names a column can be pasted into sh, cmd.exe or PowerShell."""

import re
import shlex

import pytest

from snlp_core.cli.flags import flag_for
from snlp_core.files.step1_source.columns import column_option
from tests.files.forms import read, table
from tests.support import ROOT


def words_in_cmd(line):
    """cmd.exe and the C runtime know only double quotes."""
    return [word.replace('"', "") for word in re.findall(r'(?:"[^"]*"|[^\s"])+', line)]


@pytest.mark.parametrize("split", [shlex.split, words_in_cmd])
def test_advice_on_a_column_with_spaces_works_as_typed(split):
    text = table("id,lon,lat,battery,sensing range (m)", "{0},{1},{2},{3},250")
    advice = re.search(r"--columns .*\"(?=\.)", " ".join(read(text).notes))[0]
    assert split(advice) == ["--columns", "range=sensing range (m)"]


@pytest.mark.parametrize("name", ["a b", "it's", "R&D <1>", "charge %", "Größe"])
@pytest.mark.parametrize("split", [shlex.split, words_in_cmd])
def test_a_name_stays_one_argument(name, split):
    assert split(flag_for(column_option("battery", "", name))) == ["--columns", f"battery={name}"]


@pytest.mark.parametrize("name", ["$(date)", "`date`", 'a"b', "%PATH%", "a\\", "now!", "a\nb", "“a”"])
def test_a_name_that_some_shell_would_expand_is_left_for_the_user_to_type(name):
    assert flag_for(column_option("battery", "", name)) == '--columns "battery=NAME"'


def test_no_message_or_page_puts_a_flag_s_value_in_single_quotes():
    paths = [*ROOT.glob("snlp_core/**/*.py"), *ROOT.glob("pages/**/*.py"), *ROOT.glob("docs/*.md")]
    quoting = [it.name for it in paths if re.search(r"--[a-z-]+ '\S", it.read_text(encoding="utf-8"))]
    assert quoting == []
