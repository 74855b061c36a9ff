"""Step 2: one qubit, and observing it."""

import math
from dataclasses import dataclass, field

import streamlit as st

from nqea.kernels.random import Random, seeded
from nqea.plots.learn.qubit import tally
from nqea.teaching.demonstrations import observations
from nqea.ui.background import compiling
from nqea.ui.chart import chart
from nqea.ui.component import component


@dataclass
class _Qubit:
    degrees: int = 60
    zeros: int = 0
    ones: int = 0
    random: Random = field(default_factory=lambda: seeded(0))

    def turn(self) -> None:
        if request := st.session_state["dial"].get("turn"):
            self.degrees, self.zeros, self.ones = min(max(int(request["degrees"]), 0), 90), 0, 0

    def observe(self, count: int) -> None:
        ones = int(observations(math.radians(self.degrees), count, self.random).sum())
        self.ones, self.zeros = self.ones + ones, self.zeros + count - ones


def step() -> None:
    st.markdown(
        "For each item, NQEA stores a *qubit*: an angle θ that sets P(1), the chance of packing "
        "that item. *Observing* the qubit tosses a coin with that chance, and gives a 0 or a 1. "
        "**Drag the qubit, then observe it.**"
    )
    qubit = st.session_state.setdefault("learn_qubit", _Qubit())
    left, right = st.columns(2, gap="large")
    with left:
        dial = component("dial", "ui/learn/dial.js")
        dial(key="dial", data={"degrees": qubit.degrees}, on_turn_change=qubit.turn)
    with right:
        with st.container(horizontal=True):
            labels = {1: "Observe once", 10: "10 times", 1000: "1000 times"}
            count = sum(count for count, label in labels.items() if st.button(label))
        with compiling():
            qubit.observe(count)
        probability = math.sin(math.radians(qubit.degrees)) ** 2
        chart(tally(qubit.zeros, qubit.ones, probability), "observations")
    st.caption(
        "No quantum computer is involved. The names are borrowed, the draws are ordinary random "
        "numbers, and observing leaves the qubit as it was. α = cos θ and β = sin θ are called its "
        "*amplitudes*."
    )
