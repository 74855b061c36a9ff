"""Step 5: NO3 and Table IV."""

import math

import streamlit as st

from nqea.plots.learn.qubit import rotation
from nqea.teaching.demonstrations import turned
from nqea.ui.background import compiling
from nqea.ui.chart import chart
from nqea.ui.text import text_table

_BEFORE = math.pi / 4
_RATE = 0.08 * math.pi
_LEADS = {"The best": 1, "The drawn": -1, "Neither": 0}
_CASES = [(fitter, observed, 1 - observed) for fitter in _LEADS for observed in (1, 0)]


def step() -> None:
    st.markdown(
        "In each iteration NQEA draws one knapsack from the qubits and compares it with the best "
        "so far. Where the two disagree about an item, **NO3** turns that item's qubit toward the "
        "knapsack that earns more. The size of the turn is the *learning rate*, Δθ. "
        "**Choose a case.**"
    )
    with st.container(horizontal=True):
        observed = int(_choice("Drawn bit", ["0", "1"], "0"))
        best = int(_choice("Best's bit", ["0", "1"], "1"))
        fitter = _choice("Which earns more", list(_LEADS), "The best")
    with compiling():
        after = turned(_BEFORE, observed, best, _LEADS[fitter], _RATE)
    picture, cases = st.columns(2, gap="large", vertical_alignment="center")
    with picture:
        chart(rotation(_BEFORE, after), "rotation")
    with cases:
        rows = [["Either", "equal", "equal", _turn("The best", 1, 1)]]
        rows += [[*map(str, case), _turn(*case)] for case in _CASES]
        lit = 1 if observed == best else 2 + _CASES.index((fitter, observed, best))
        text_table([["Earns more", "Drawn bit", "Best's bit", "Turn"], *rows], lit=lit)
        st.caption("This is the paper's Table IV. Its Δθ is 0.001π, and the picture's is 0.08π.")


def _choice(label: str, choices: list[str], default: str) -> str:
    return st.segmented_control(
        label,
        choices,
        default=default,
        required=True,
        key=f"learn {label}",
        persist_state="session",
    )


def _turn(fitter: str, observed: int, best: int) -> str:
    change = turned(_BEFORE, observed, best, _LEADS[fitter], _RATE) - _BEFORE
    return "none" if change == 0 else f"Δθ toward {int(change > 0)}"
