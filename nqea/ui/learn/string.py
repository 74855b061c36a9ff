"""Step 3: a qubit string as a distribution."""

from functools import cache

import streamlit as st

from nqea.instances.samples import sample
from nqea.plots.learn.distribution import distribution
from nqea.plots.style import Figure
from nqea.solver.options import APP_PRESET
from nqea.solver.solve import solve
from nqea.ui.background import compiling
from nqea.ui.learn.playback import playback


def step() -> None:
    st.markdown(
        "With one qubit for each item, *every* knapsack has some chance of being drawn. The qubits "
        "start by leaning toward the diagonal greedy's knapsack. **Play a real run**, and watch "
        "the chance move to :green[the optimum and its items]."
    )
    with compiling():
        figures = _figures()
    playback(figures, "distribution")
    st.caption(
        "A knapsack's chance is a product: P(1) for each item in it, and 1 − P(1) for each item "
        "left out. A draw that is too heavy is *repaired* by dropping its least valuable items. "
        "Any room left is then *refilled*."
    )


@cache
def _figures() -> dict[int, Figure]:
    trip = sample("tiny")
    probabilities = solve(trip, APP_PRESET).probabilities
    return {at: distribution(trip, probabilities[at]) for at in range(0, len(probabilities), 20)}
