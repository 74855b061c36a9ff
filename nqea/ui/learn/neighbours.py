"""Step 4: NO1 against NO2."""

import math

import streamlit as st

from nqea.instances.samples import sample
from nqea.plots.learn.qubit import fan, landings
from nqea.teaching.demonstrations import neighbours
from nqea.ui.background import compiling
from nqea.ui.chart import chart

_TRIALS = 150


def step() -> None:
    st.markdown(
        "In each *trial*, NQEA moves a copy of the qubits, called a *neighbour*, and observes it. "
        ":orange[**NO1**] explores: it moves each qubit toward 0 or 1 at random. :blue[**NO2**] "
        "exploits: it moves each toward the best knapsack so far. **Make the qubits surer.** NO2 "
        "closes in on the best knapsack, while NO1 keeps its distance."
    )
    sure = st.slider(
        "How sure the qubits are of the best knapsack",
        50,
        100,
        80,
        format="%d %%",
        key="learn_sure",
        persist_state="session",
    )
    angle = math.asin(math.sqrt(sure / 100))
    with compiling():
        found = neighbours(sample("table-v-100"), angle, _TRIALS)
    left, right = st.columns([2, 3], gap="large")
    with left:
        chart(fan(angle, found), "neighbours")
        st.caption("Where one qubit is moved to. The best knapsack packs its item.")
    with right:
        chart(landings(found), "landings")
        st.caption(f"The knapsacks that {_TRIALS} neighbours of each kind give, on 100 items.")
