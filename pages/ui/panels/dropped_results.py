"""Compare: result files from elsewhere. Each is verified, and none of its claims is taken on trust."""

import hashlib
from functools import partial

import streamlit as st

from pages.ui.session.controls import guarded, widget_value
from pages.ui.session.jobs import run_cached
from pages.ui.text import warn
from snlp_core import limits
from snlp_core.analysis.study import Study, study_of_result
from snlp_core.errors import InputError
from snlp_core.files.step1_source.source import Source, naming
from snlp_core.files.stored.result_file import read_result
from snlp_core.methods.on_the_matrix import problem_of
from snlp_core.model.result import Result
from snlp_core.model.scenario import Scenario
from snlp_core.model.settings import Settings
from snlp_core.runtime.budget import Budget
from snlp_core.runtime.stop import Stop
from snlp_core.verifier.verdict import refusal_note, verify

_MOST_FILES = 8


def result_uploader() -> None:
    """Offer to add result files. They outlast the uploader, and so a look at another page."""
    kept = _kept()
    added = st.session_state.setdefault("result_uploads", [])
    key = f"upload_results_{len(added)}"
    pushed_out: list[str] = st.session_state.setdefault("results_pushed_out", [])

    def keep_uploads() -> None:
        for upload in widget_value(key) or ():
            kept[upload.name] = Source(upload.name, upload.getvalue())
        pushed_out[:] = list(kept)[:-_MOST_FILES]
        for name in pushed_out:
            del kept[name]
        added.append(key)  # The next uploader is empty.

    with st.expander("Add a result of your own", expanded=bool(kept)):
        st.file_uploader(
            "Result files for this site, as snlp solve or save_result writes them",
            key=key,
            accept_multiple_files=True,
            on_change=guarded(keep_uploads),
        )
        if kept and pushed_out:
            warn([f"Only the last {_MOST_FILES} files are kept. Left out: {', '.join(pushed_out)}."])
        if kept:
            st.button("Remove these results", on_click=guarded(kept.clear))


def dropped_studies(scenario: Scenario) -> list[Study | str]:
    """Return each file's study, or the reason why it cannot be read or is not valid for this scenario."""
    found: list[Study | str] = []
    for file in _kept().values():
        key = "dropped", scenario.fingerprint, file.name, hashlib.sha256(file.data).digest()
        try:
            found.append(
                run_cached(key, partial(_study, scenario, file), limits.APP_FIRST_SOLVE, may_fail=True)
            )
        except InputError as error:
            found.append(str(error))
    return found


def _kept() -> dict[str, Source]:
    return st.session_state.setdefault("dropped_results", {})


def _study(scenario: Scenario, file: Source, budget: Budget) -> Study | str:
    try:
        claimed = read_result(file)[0]
        with naming(file.name):
            if not (verdict := verify(scenario, claimed)).valid:
                raise InputError(refusal_note(verdict))
            # The verifier checks the schedule. The file's bound and its word "optimal" are only claims.
            reach = max(claimed.range, scenario.range)
            bound = problem_of(scenario.stretched_to(reach), budget).bottleneck_bound().value
    except InputError as error:
        return str(error)
    name = f"File: {file.name[:40]}"
    schedule = claimed.for_sensors(scenario.ids).schedule
    result = Result.of(
        scenario, name, schedule, range=reach, upper_bound=max(bound, claimed.lifetime), stop=Stop.FINISHED
    )
    return study_of_result(scenario, Settings(method=name), result, 0.0, budget)
