"""The docs' links lead somewhere, their example runs, and the code that they name exists."""

import re

import pytest

from snlp_core.methods.registry import METHODS
from tests.support import ROOT
from tests.test_layout import LAYERS, SOURCES

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda it: it.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in target.read_text(encoding="utf-8").lower()


def test_the_tutorial_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    (tutorial,) = re.findall(r"```python\n(.*?)```", text_of("python.md"), re.DOTALL)
    exec(tutorial, names := {})
    assert 0.5 < names["result"].stages.f <= 1
    assert len(tutorial.splitlines()) <= 25


@pytest.mark.parametrize("page", ["algorithm.md", "glossary.md"])
def test_the_code_that_a_page_names_is_real(page):
    found = re.findall(r"`([\w/]+\.py)`: ((?:`\w+`(?:, )?)+)", text_of(page))
    assert len(found) > 15
    for path, names in found:
        for name in re.findall(r"\w+", names):
            assert re.search(
                rf"(def|class) {name}\b", (ROOT / "snlp_core" / path).read_text(encoding="utf-8")
            )


def test_the_tree_shows_every_layer_in_order():
    folders = re.findall(r"^ {6,10}(\w+)/", text_of("development.md"), re.MULTILINE)
    packages = [layer for layer in LAYERS if f"{layer}.__init__" in SOURCES]
    assert folders == [
        layer.rpartition(".")[2] for layer in packages if layer not in ("snlp_core", "pages.ui")
    ]


def test_the_table_of_methods_says_what_the_registry_does():
    section = text_of("methods.md").partition("## Which method takes which model")[2].partition("\n## ")[0]
    header, _, *rows = (
        [cell.strip(" `") for cell in line.split("|")[1:-1]]
        for line in section.splitlines()
        if line.startswith("|")
    )
    ticked = {
        row[0]: {column.lower() for column, cell in zip(header, row, strict=True) if cell == "✓"}
        for row in rows
    }
    assert ticked == {
        key: method.takes | ({"as 𝒜"} if method.is_inner else set()) for key, method in METHODS.items()
    }
