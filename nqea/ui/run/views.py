"""The figures and charts of one moment."""

import streamlit as st

from nqea.plots.numbers import amount, percent
from nqea.plots.run import tables
from nqea.plots.run.catalogue import VIEWS, story_of
from nqea.plots.run.scene import Scene
from nqea.ui.chart import chart
from nqea.ui.text import text_table

_REST_OF_WINDOW = "max(360px, 100vh - 285px)"
_WITH_STORY = ["best-profit", "story", "qubit-history", "qubits-now", "settling", "improvements"]


def headline(scene: Scene) -> None:
    gap = float(scene.reference.gap(scene.best.profit))
    with st.grid(5, min_column_width=140, gap="xsmall"):
        st.metric("Iteration", f"{scene.iteration:,}")
        st.metric("Best profit", amount(scene.best.profit))
        st.metric(f"Gap to {scene.reference.name}", percent(gap))
        st.metric("Over marginal greedy", tables.gain_over(scene, "marginal"))
        st.metric("Qubits settled", f"{100 * scene.timeline.last('settled_share'):.0f} %")


def all_views(scene: Scene, log_gap: bool, live: bool) -> None:
    """The left column runs along the iterations; the right one shows the moment."""
    story = story_of(scene)
    keys = list(VIEWS) if story is None else _WITH_STORY
    cells = [cell for _ in range(len(keys) // 2 + 1) for cell in st.columns([3, 2], gap="medium")]
    for cell, key in zip(cells, keys, strict=False):
        with cell.container(gap="xxsmall"):
            if story is not None and key == "story":
                st.subheader("The best solution", anchor=False)
                chart(story, key, live=live, css_height="340px")
            else:
                st.subheader(VIEWS[key].title, anchor=False, help=VIEWS[key].help)
                chart(VIEWS[key].draw(scene, log_gap), key, live=live)
    with cells[len(keys)].container(gap="xxsmall"):
        st.subheader("NQEA against greedy", anchor=False)
        text_table(tables.against_greedy(scene))


def large_views(scene: Scene, log_gap: bool) -> None:
    left, right = st.columns([3, 2], gap="medium")
    best = VIEWS["best-profit"].draw(scene, log_gap)
    best["layout"]["margin"] = {"l": 185, "r": 20, "t": 34, "b": 104}
    moment = story_of(scene) or VIEWS["qubits-now"].draw(scene, log_gap)
    with left:
        chart(best, "large-best-profit", font_size=18, css_height=_REST_OF_WINDOW)
    with right:
        chart(moment, "large-moment", font_size=18, css_height=_REST_OF_WINDOW)
