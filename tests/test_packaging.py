"""What a wheel holds, and what an installer is told."""

import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import version

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

from tests.support import ROOT

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
PROJECT = PYPROJECT["project"]


def test_a_wheel_holds_one_package_and_works_from_any_folder(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        assert {name.split("/")[0] for name in wheel.namelist() if "dist-info" not in name} == {"snlp_core"}
    bundled = tmp_path / "site" / "snlp_core" / "bundled"
    for needed in (
        "app.py",
        "pages/ui/shell/layout.css",
        ".streamlit/config.toml",
        "../views/web/widgets.js",
        "../views/web/lesson.html",
        "../views/web/lesson.css",
        "../views/web/lesson.js",
    ):
        assert (bundled / needed).is_file()
    program = "from snlp_core.files.stored.samples import *; print(APP_FOLDER, load_sample('lake').name)"
    said = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path / "site", text=True)
    assert said.strip() == f"{bundled.resolve()} Lake with an island"


def requirement(name, **machine):
    """The one that holds on that machine."""
    every = map(Requirement, PROJECT["dependencies"])
    (found,) = [it for it in every if it.name == name and (not it.marker or it.marker.evaluate(machine))]
    return found.specifier


@pytest.mark.parametrize("name", ["numba", "streamlit"])
def test_a_library_whose_private_parts_we_use_is_capped_at_a_minor_version(name):
    allowed = requirement(name, sys_platform="linux")
    (cap,) = [Version(it.version) for it in allowed if it.operator == "<"]
    assert version(name) in allowed
    assert (cap.major, cap.minor > 0) == (Version(version(name)).major, True)


@pytest.mark.parametrize(
    ("name", "last", "next_one"), [("numba", "0.62.1", "0.63"), ("pyproj", "3.7.2", "3.8")]
)
def test_only_an_intel_mac_is_held_to_its_last_wheels(name, last, next_one):
    intel = requirement(name, sys_platform="darwin", platform_machine="x86_64")
    assert (last in intel, next_one in intel) == (True, False)
    assert next_one in requirement(name, sys_platform="darwin", platform_machine="arm64")
    assert next_one in requirement(name, sys_platform="linux", platform_machine="x86_64")


def test_poetry_finds_no_extra_that_names_the_project_and_no_package_to_build():
    extras = PROJECT["optional-dependencies"]
    assert PROJECT["name"] not in {Requirement(it).name for extra in extras.values() for it in extra}
    assert set(extras["cluster"]) <= set(extras["dev"])
    assert PYPROJECT["tool"]["poetry"]["package-mode"] is False


def test_the_citation_names_this_version_which_is_past_the_first_release():
    assert f"\nversion: {PROJECT['version']}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert Version(PROJECT["version"]) > Version("0.1.0")
