"""`snlp lesson --figures`, and the browser that it needs."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from snlp_core import InputError, make_scenario, save_scenario
from snlp_core.views.exports import headless
from snlp_core.views.exports.headless import BROWSER_VARIABLE, find_browser, run_script
from snlp_core.views.lesson import page
from snlp_core.views.lesson.figures import FIGURE_NAMES
from tests.pictures import encoded, flag

SVG = "{http://www.w3.org/2000/svg}"
needs_a_shell = pytest.mark.skipif(sys.platform == "win32", reason="The stand-in is a shell script")


@pytest.fixture
def chromium():
    try:
        return find_browser()
    except InputError:
        pytest.skip("Chromium is not installed")


@pytest.fixture
def bare_computer(monkeypatch, tmp_path):
    """No browser is found, but for what a test puts in this folder."""
    monkeypatch.setattr(headless, "_ON_MACOS", ())
    for variable in (BROWSER_VARIABLE, "PLAYWRIGHT_BROWSERS_PATH"):
        monkeypatch.delenv(variable, raising=False)
    for variable in ("PATH", "HOME", "USERPROFILE", "PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA"):
        monkeypatch.setenv(variable, str(tmp_path))
    return tmp_path


def stand_in(path, command):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{command}\n", encoding="utf-8")
    path.chmod(0o755)
    return path


@pytest.mark.slow
def test_each_stage_is_written_for_a_slide(snlp, tmp_path, chromium, monkeypatch):
    monkeypatch.setattr(page, "exercise_views", dict)  # They take long, and are in no figure.
    name = "</script>é&"
    backdrop = {"picture": encoded(flag()), "top_left": (-2, 1), "top_right": (2, 1)}
    site = make_scenario([[0, 0], [1, 0]], range=1, targets=[[0.5, 0]], ids=[name, "b"], backdrop=backdrop)
    save_scenario(site, tmp_path / "site.json")
    folder = tmp_path / "new" / "figures"
    run = snlp("lesson", tmp_path / "site.json", "--out", folder / "lesson.html", "--figures", folder)
    assert run.code == 0
    figures = {path.name: ElementTree.parse(path).getroot() for path in folder.glob("*.svg")}
    assert set(figures) == set(FIGURE_NAMES)
    assert name in figures.pop("timeline.svg").itertext()
    for svg in figures.values():
        assert svg.get("viewBox") == "0 0 800 450"
        assert "Target" in svg.find(f"{SVG}g[@aria-label='Legend']").itertext()
        assert len(svg.findall(f"{SVG}g[@aria-label='Map']//{SVG}circle")) >= 2
        assert len(list(svg.iter(f"{SVG}image"))) == 1


@pytest.mark.slow
def test_a_script_that_fails_is_reported(chromium):
    with pytest.raises(InputError, match=r"drew nothing \(.*no such layer"):
        run_script(chromium, 'throw new Error("no such layer");')


def test_without_a_browser_nothing_is_solved_or_written(snlp, bare_computer):
    run = snlp("lesson", "--out", bare_computer / "lesson.html", "--figures", bare_computer / "figures")
    assert run.code == 2
    assert "Chrome, Chromium or Edge. None was found." in run.err
    assert BROWSER_VARIABLE in run.err
    assert not list(bare_computer.iterdir())


def test_a_named_browser_must_exist(monkeypatch, tmp_path):
    monkeypatch.setenv(BROWSER_VARIABLE, str(tmp_path / "absent"))
    with pytest.raises(InputError, match="absent, which is not a program"):
        find_browser()


@needs_a_shell
def test_a_broken_browser_is_named_and_passed_over(bare_computer):
    stand_in(bare_computer / "chromium", "echo 'a library is missing' >&2")
    with pytest.raises(InputError, match=r"chromium drew nothing \(a library is missing\)"):
        find_browser()
    folder = Path(".cache/ms-playwright/chromium_headless_shell-1/chrome-linux")
    working = stand_in(bare_computer / folder / "headless_shell", "echo '<output></output></body>'")
    assert find_browser() == working


@needs_a_shell
def test_a_figure_may_not_overwrite_the_lesson(snlp, bare_computer):
    stand_in(bare_computer / "chromium", "echo '<output></output></body>'")
    run = snlp("lesson", "--out", bare_computer / "snap.svg", "--figures", bare_computer)
    assert run.code == 2
    assert "already reads or writes it" in run.err
