"""Hardness: the student sets prices and hunts for a cheap cover; and what the paper proves with that."""

import secrets

import numpy as np
import streamlit as st

from pages.ui.panels.exercises import seed_input, seeded
from pages.ui.session.state import Visit
from pages.ui.text import plain
from pages.ui.widgets.guide import guide
from pages.ui.widgets.maps import widget
from snlp_core.arrays import Floats
from snlp_core.lessons import hardness
from snlp_core.lessons.hardness import NAMES, puzzle
from snlp_core.views.scenes.exercise_scenes import duality_briefing
from snlp_core.views.scenes.messages import Guess

_PROVED = """#### Proved in the paper

1. **Cited.** Finding a lightest dominating set of a unit disc graph is NP-hard (Theorem 2).
2. **Lemma 3.** A set dominates the graph exactly when its discs cover all the points.
3. **Theorem 3.** So finding a cheapest cover of points by unit discs is NP-hard.
4. **Lemma 4.** To check prices for the dual LP is to ask just that: does any cover cost less than 1?
5. **Cited.** An LP can be solved in polynomial time exactly when its constraints can be checked in
   polynomial time (Theorem 4, by the ellipsoid method).
6. **Theorem 5.** So the lifetime problem is NP-complete.
"""
_ILLUSTRATED = """#### Only illustrated here

Seven sensors prove nothing about hardness. With so few, every cover fits in the table; with hundreds,
the columns could never be listed, and the hunt is the whole difficulty.

The page does prove two things about its own instance. The cover that it calls cheapest is cheapest, by
branch and bound. And the lifetime is optimal, since the best prices give the same figure.

#### Worth knowing

Steps 1 to 3 build targets. For an area the paper cites the reduction of areas to targets, and does not
spell out the reverse, which hardness needs.

Hardness does not contradict Theorem 1. That needs extra range, and solves only squares of bounded size.
"""


def pricing_view(visit: Visit) -> None:
    instance, work = seeded(visit, puzzle)
    prices = np.minimum([visit.focus.get(f"price_{name}", hardness.FIRST_PRICE) for name in NAMES], 1)
    revision = work.setdefault("revision", secrets.token_hex(8))

    def keep(new_prices: Floats, chosen: list[int]) -> None:
        visit.focus.update({f"price_{name}": float(it) for name, it in zip(NAMES, new_prices, strict=True)})
        work["chosen"] = chosen

    def hear(message: Guess) -> None:
        if message["revision"] == work.get("revision"):
            work["revealed"] = work.get("revealed") and np.array_equal(prices, message["prices"])
            keep(np.clip(message["prices"], 0, 1), message["chosen"])

    def reveal(new_prices: Floats) -> None:
        keep(new_prices, instance.cheapest(new_prices).tolist())
        work.update(revealed=True, revision=secrets.token_hex(8))

    guide(hardness.NOTICE)
    with st.container(key="duality"):
        revealed = bool(work.get("revealed"))
        widget(
            duality_briefing(instance, prices.tolist(), work.get("chosen", []), revision, revealed=revealed),
            "duality_views",
            guess=hear,
        )
    with st.container(key="pricing_controls", horizontal=True, vertical_alignment="bottom"):
        st.button("Show the cheapest cover", on_click=lambda: reveal(prices), type="primary")
        st.button("Use the best prices", on_click=lambda: reveal(instance.best.prices))
        seed_input(work)
        if revealed:
            st.info(plain(hardness.finding(instance, prices)))
        else:
            st.caption(hardness.OWN_INSTANCE)


def proof_view(visit: Visit) -> None:
    with st.container(key="proof"):
        for column, text in zip(st.columns(2, gap="large"), (_PROVED, _ILLUSTRATED), strict=True):
            column.markdown(text)
