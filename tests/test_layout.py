"""Who may import what."""

import ast
import re
from importlib.util import resolve_name

import pytest

from tests.support import ROOT

# Lowest first. A module imports only from its own layer and from those before it.
# A name stands for what lies directly in that package; one that is not listed fails the tests.
LAYERS = [
    "snlp_core.errors",
    "snlp_core.limits",
    "snlp_core.arrays",
    "snlp_core.runtime",
    "snlp_core.model",
    "snlp_core.geometry",
    "snlp_core.files",
    "snlp_core.files.step1_source",
    "snlp_core.files.step2_formats",
    "snlp_core.files.step2_formats.maps",
    "snlp_core.files.step2_formats.tables",
    "snlp_core.files.step2_formats.content",
    "snlp_core.files.step2_formats.bundles",
    "snlp_core.files.step2_formats.registry",
    "snlp_core.files.step3_schema",
    "snlp_core.files.step4_scenario",
    "snlp_core.files.stored",
    "snlp_core.files.exports",
    "snlp_core.solvers",
    "snlp_core.solvers.pricing",
    "snlp_core.solvers.heuristics",
    "snlp_core.solvers.exact",
    "snlp_core.solvers.timetabling",
    "snlp_core.solvers.hardware",
    "snlp_core.solvers.baselines",
    "snlp_core.paper",
    "snlp_core.verifier",
    "snlp_core.self_organising",
    "snlp_core.methods",
    "snlp_core.analysis",
    "snlp_core.analysis.planner",
    "snlp_core.analysis.planner.discs",
    "snlp_core.analysis.planner.directional",
    "snlp_core.analysis.planner.plans",
    "snlp_core.analysis.risk",
    "snlp_core.analysis.decisions",
    "snlp_core.analysis.experiments",
    "snlp_core.wording",
    "snlp_core.lessons",
    "snlp_core.views",
    "snlp_core.views.web",
    "snlp_core.views.scenes",
    "snlp_core.views.charts",
    "snlp_core.views.exports",
    "snlp_core.views.lesson",
    "snlp_core.library",
    "snlp_core.cli",
    "snlp_core.public",
    "snlp_core",
    "snlp_core.__main__",
    "pages.ui",
    "pages.ui.sites",
    "pages.ui.session",
    "pages.ui.widgets",
    "pages.ui.shell",
    "pages.ui.panels",
    "pages",
    "app",
]
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text(encoding="utf-8")
    for path in [ROOT / "app.py", *(ROOT / "snlp_core").rglob("*.py"), *(ROOT / "pages").rglob("*.py")]
}
OUR_MODULES = {name.removesuffix(".__init__") for name in SOURCES} | {"pages"}


def layer_of(module):
    """The root's own `__init__` is a layer, so no loose module can hide under its name."""
    package = module.rpartition(".")[0]
    if module in LAYERS:
        return module
    is_package = f"{module}.__init__" in SOURCES
    return package if package in LAYERS and package != "snlp_core" and not is_package else None


def imported_by(name, source):
    """Every module that the source names, wherever the import stands and however it is spelt."""
    package, found = name.rpartition(".")[0], set()
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), package)
            members = [f"{base}.{alias.name}" for alias in node.names]
            found |= {member if member in OUR_MODULES else base for member in members}
        elif isinstance(node, ast.Call) and re.search(r"(import_module|__import__)$", ast.unparse(node.func)):
            assert isinstance(node.args[0], ast.Constant), f"{name} hides an import behind a variable"
            found.add(resolve_name(node.args[0].value, package))
        elif isinstance(node, ast.Attribute) and ast.unparse(node) in OUR_MODULES:
            found.add(ast.unparse(node))
    return found


def upward_imports(name, source):
    own = LAYERS.index(layer_of(name.removesuffix(".__init__")))
    ours = imported_by(name, source) & OUR_MODULES
    return sorted(module for module in ours if LAYERS.index(layer_of(module)) > own)


def importers_of(pattern, among=""):
    sources = {name: source for name, source in SOURCES.items() if name.startswith(among)}
    assert sources
    return {
        name
        for name, source in sources.items()
        if any(re.match(pattern, module) for module in imported_by(name, source))
    }


def test_every_module_is_in_a_layer_and_every_layer_exists():
    assert {layer_of(module) for module in OUR_MODULES} == set(LAYERS)


def test_no_import_runs_upward():
    upward = {name: upward_imports(name, source) for name, source in SOURCES.items()}
    assert {name: modules for name, modules in upward.items() if modules} == {}


@pytest.mark.parametrize(
    "source",
    [
        "import snlp_core.views",
        "import snlp_core.paper.snap as snap",
        "import snlp_core",
        "from snlp_core import views",
        "from snlp_core import limits, solve",
        "from snlp_core.paper import snap",
        "from snlp_core.paper.snap import *",
        "from .. import paper",
        "from ..paper.snap import snap",
        "from pages.ui import text",
        "def late():\n    from snlp_core.geometry.frame import Frame",
        "if TYPE_CHECKING:\n    from snlp_core.paper.stages import Stages",
        "importlib.import_module('snlp_core.paper')",
        "import_module('..paper', __package__)",
        "__import__('snlp_core.paper')",
        "import snlp_core.limits\nsnlp_core.paper.snap",
    ],
)
def test_an_upward_import_is_seen_in_any_spelling(source):
    assert upward_imports("snlp_core.model.result", source)


def test_the_verifier_shares_nothing_with_the_solver():
    above_the_model = LAYERS[LAYERS.index("snlp_core.model") + 1 : LAYERS.index("snlp_core.verifier")]
    assert importers_of("|".join(above_the_model), among="snlp_core.verifier") == set()


def test_geometry_ends_at_the_matrix():
    pattern = r"shapely|snlp_core\.(geometry|files|model\.(scenario|sensors|result))"
    assert importers_of(pattern, among="snlp_core.solvers") == set()


def test_the_core_does_not_import_streamlit():
    assert importers_of("streamlit", among="snlp_core") == set()


@pytest.mark.parametrize(
    ("private", "adapter"),
    [
        (r"streamlit\.(?!delta_generator$)", "pages.ui.widgets.media_files"),
        (r"numba\.(?!extending$)", "snlp_core.runtime.kernel_cache"),
    ],
)
def test_one_adapter_imports_a_library_s_private_parts(private, adapter):
    assert importers_of(private) == {adapter}
