"""The app with no browser, on a scenario of a test's choosing."""

from streamlit.testing.v1 import AppTest

from pages.ui.session.state import Visit
from snlp_core.model.settings import Settings
from tests.support import ROOT


def opened(page, case, view="", state=None, **settings):
    """`state` holds values for widgets, by key."""
    visit = Visit(settings=Settings(time_limit=5.0, **settings), views={page: view})
    visit.add_site(case)
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    sweep = {"sweep_epsilons": "0.2, 1", "sweep_deltas": "0, 0.5"}
    for key, value in ({"visit": visit} | sweep | (state or {})).items():
        app.session_state[key] = value
    return app.switch_page(f"pages/{page}.py").run()


def control(controls, name):
    """A control that has been replaced has white space after its name."""
    return next(it for it in controls if (it.key or "").strip() == name)


def labelled(controls, label):
    return next(it for it in controls if it.label.replace("\\", "").startswith(label))


def text_of(app):
    kinds = (
        app.main.markdown,
        app.main.caption,
        app.main.info,
        app.main.warning,
        app.main.error,
        app.main.success,
    )
    return " ".join(element.value for kind in kinds for element in kind).replace("\\", "")
