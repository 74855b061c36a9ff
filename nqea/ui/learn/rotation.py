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
_LEADS = {"The best": 1, "The observed": -1, "Neither": 0}
_CASES = [(fitter, observed, 1 - observed) for fitter in _LEADS for observed in (1, 0)]


def step() -> None:
    words, picture = st.columns(2, gap="large")
    with words:
        st.markdown(
            "Once an iteration the qubits themselves are observed, and that solution is set beside "
            "the best. Where their bits differ, **NO3** turns the qubit by the learning rate Δθ "
            "toward the fitter one's bit. Choose a case of the paper's Table IV. The turn is drawn "
            "80 times as large as the paper's 0.001π."
        )
        with st.container(horizontal=True):
            observed = int(_choice("Observed bit", ["0", "1"], "0"))
            best = int(_choice("Best's bit", ["0", "1"], "1"))
            fitter = _choice("The fitter solution", list(_LEADS), "The best")
        with compiling():
            rows = [["Either", "equal", "equal", _turn("The best", 1, 1)]]
            rows += [[*map(str, case), _turn(*case)] for case in _CASES]
        lit = 1 if observed == best else 2 + _CASES.index((fitter, observed, best))
        text_table([["Fitter", "Observed bit", "Best's bit", "Turn"], *rows], lit=lit)
    with picture:
        after = turned(_BEFORE, observed, best, _LEADS[fitter], _RATE)
        chart(rotation(_BEFORE, after), "rotation")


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
