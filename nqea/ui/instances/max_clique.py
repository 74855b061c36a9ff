"""Max Clique on the current graph, by raising k."""

from collections.abc import Iterator

import streamlit as st

from nqea.experiments.clique import Attempt, conclusion, raise_k
from nqea.instances.instance import Instance
from nqea.plots.story import story_figure
from nqea.solver.options import PRESET_WORDS
from nqea.ui.chart import chart
from nqea.ui.picker.capacity import same_items
from nqea.ui.state import workspace
from nqea.ui.text import literal, text_table

_MOST_ROWS = 10


def max_clique(instance: Instance) -> None:
    settings = workspace().settings
    st.caption(
        "k nodes are a clique when they earn k(k − 1). Solve for k = 2, 3, 4 and on, with Run's "
        f"preset ({PRESET_WORDS[settings.preset].label}) and seed ({settings.seed}), "
        "until the search finds none."
    )
    if st.button("Raise k", type="primary"):
        st.session_state["cliques"] = (
            instance,
            [],
            raise_k(instance, settings.preset, settings.seed),
        )
    searched, attempts, rest = st.session_state.get("cliques", (None, [], None))
    if same_items(searched, instance):
        _go_on(attempts, rest)
        if attempts:
            _show(instance, attempts)


def _go_on(attempts: list[Attempt], rest: Iterator[Attempt]) -> None:
    """A touch of any control ends the script here, and the next one takes the search up."""
    progress = st.empty()
    while not attempts or attempts[-1].found:
        progress.info(f"Looking for a clique of {len(attempts) + 2}.", icon="spinner")
        if (attempt := next(rest, None)) is None:
            break
        attempts.append(attempt)
    progress.empty()


def _show(graph: Instance, attempts: list[Attempt]) -> None:
    clique = next((attempt.selected for attempt in reversed(attempts) if attempt.found), [])
    cells = st.grid(2, min_column_width=320, gap="medium")
    with cells.container():
        if figure := story_figure(graph, clique):
            chart(figure, "max-clique")
    with cells.container():
        st.markdown(conclusion(attempts))
        if clique:
            labels = graph.labels
            st.caption(f"Its nodes: {literal(', '.join(labels[node] for node in clique))}")
        rows = [
            [str(a.k), f"{a.edges} of {a.needed}", str(a.runs), "found" if a.found else "not found"]
            for a in attempts[-_MOST_ROWS:]
        ]
        text_table([["k", "Edges", "Runs", "Clique"], *rows])
