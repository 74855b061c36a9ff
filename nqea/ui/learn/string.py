"""Step 3: a qubit string as a distribution."""

import streamlit as st

from nqea.instances.samples import sample
from nqea.plots.learn.distribution import distribution
from nqea.solver.solve import solve
from nqea.ui.background import compiling
from nqea.ui.chart import chart
from nqea.ui.text import text_table


def step() -> None:
    trip = sample("tiny")
    st.markdown(
        "One qubit an item gives *every* knapsack a chance: multiply P(1) for each item that is "
        "in, and 1 − P(1) for each that is out. That takes the place of a population. The qubits "
        "start by leaning toward the greedy solution. A draw that is too heavy is *repaired*: its "
        "least valuable items are dropped, and any room left is refilled. Move through a real "
        "run, and watch the chances gather on the optimum and on knapsacks close to it."
    )
    with compiling():
        result = solve(trip)
    iteration = st.slider(
        "Iteration", 0, result.iterations, key="learn_iteration", persist_state="session"
    )
    probabilities = result.probabilities[iteration]
    chart(distribution(trip, probabilities), "distribution")
    text_table([["Item", *trip.labels], ["P(1)", *(f"{each:.2f}" for each in probabilities)]])
