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
        "Each trial moves a copy of every qubit, then observes the copy. :orange[**NO1**] moves it "
        "a random part of the way to a *random* pole. :blue[**NO2**] moves it toward the bit of "
        "the *best solution*. On the left is one qubit whose best bit is 1; on the right, "
        f"{_TRIALS} solutions from each operator on 100 items. Make the qubits surer: NO2 closes "
        "in on the best, while NO1 keeps its distance."
    )
    sure = st.slider(
        "The qubits' chance of giving the best solution's bit",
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
    with right:
        chart(landings(found), "landings")
