"""The figures and charts of one moment."""

import streamlit as st

from nqea.plots.numbers import amount, percent
from nqea.plots.run import tables
from nqea.plots.run.convergence import convergence
from nqea.plots.run.operators import improvements
from nqea.plots.run.qubits import qubit_history, qubits_now, settling
from nqea.plots.run.scene import Scene
from nqea.ui.chart import chart
from nqea.ui.text import text_table


def headline(scene: Scene) -> None:
    gap = float(scene.reference.gap(scene.best.profit))
    with st.container(horizontal=True, key="headline"):
        st.metric("Iteration", f"{scene.iteration:,}")
        st.metric("Best profit", amount(scene.best.profit))
        st.metric(f"Gap to {scene.reference.name}", percent(gap))
        st.metric("Over marginal greedy", tables.gain_over(scene, "marginal"))
        st.metric("Qubits settled", f"{100 * scene.timeline.last('settled_share'):.0f} %")


def all_views(scene: Scene, log_gap: bool, live: bool) -> None:
    """Three rows. The left of each runs along the iterations; the right shows the moment."""
    rows = (
        ("best-profit", "Best profit", convergence(scene, log_gap)),
        ("qubits-now", "Qubits now", qubits_now(scene)),
        ("qubit-history", "Qubits over the run", qubit_history(scene)),
        ("improvements", "Who found the improvements", improvements(scene)),
        ("settling", "Settling", settling(scene)),
    )
    cells = [cell for _ in range(3) for cell in st.columns([3, 2], gap="medium")]
    for cell, (key, title, figure) in zip(cells, rows, strict=False):
        with cell.container(gap="xxsmall"):
            st.subheader(title, anchor=False)
            chart(figure, key, live=live)
    with cells[-1].container(gap="xxsmall"):
        st.subheader("NQEA against greedy", anchor=False)
        text_table(tables.against_greedy(scene))


def large_views(scene: Scene, log_gap: bool) -> None:
    left, right = st.columns([3, 2], gap="medium")
    with left:
        chart(convergence(scene, log_gap, height=600), "best-profit", font_size=18)
    with right:
        chart(qubits_now(scene, height=600), "qubits-now", font_size=18)
