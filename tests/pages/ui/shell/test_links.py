from streamlit.testing.v1 import AppTest

from snlp_core.files.stored.lesson import Lesson, lesson_text
from snlp_core.files.stored.samples import load_sample
from snlp_core.model.settings import Settings
from tests.support import ROOT


def test_a_link_to_an_unknown_method_is_refused_and_changes_nothing():
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    app.query_params["lesson"] = lesson_text(Lesson(load_sample("lake"), Settings(method="magic"), "lake"))
    app.run()
    assert not app.exception
    assert "Unknown method" in app.error[0].value
    assert app.session_state["visit"].scenario is load_sample("meadow")
