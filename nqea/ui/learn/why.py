"""Step 8: the qubits against the optimum's bits."""

from functools import lru_cache

import numpy as np
import streamlit as st

from nqea.instances.samples import sample
from nqea.plots.learn.learning import against_optimum
from nqea.plots.style import Figure
from nqea.teaching.learning import RATES, learning, ranked
from nqea.teaching.lessons import SAMPLE
from nqea.ui.background import compiling
from nqea.ui.learn.playback import playback

_FIRST_SEED = 5
_ITERATIONS = np.unique(np.rint(1000 * np.linspace(0, 1, 80) ** 2))  # most happens early


def step() -> None:
    st.markdown(
        "Each bar is one of 100 qubits. It is :green[**right**] if it leans the way of the "
        "optimum, which the search never sees, and :red[**wrong**] if not. **Play the three "
        "runs.** Slow qubits keep the greedy start's mistakes. Fast ones lock in the mistakes of "
        "an early solution. At the paper's rate most turn round, and the close calls stay open."
    )
    seed = st.session_state.setdefault("learn_seed", _FIRST_SEED)
    with compiling():
        figures = _figures(seed)
    playback(figures, "learning", at_end=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Try another seed", on_click=st.session_state.update, args=({"learn_seed": seed + 1},)
        )
        st.caption(
            f"Seed {seed}, on Table V's 100 items. The close calls stand near the dotted line. A "
            "qubit is locked in once it is 98 % sure."
        )


@lru_cache(maxsize=4)
def _figures(seed: int) -> dict[int, Figure]:
    instance = sample(SAMPLE)
    runs = {name: learning(instance, seed, options) for name, options in RATES.items()}
    return {int(at): against_optimum(runs, ranked(instance)[1], int(at)) for at in _ITERATIONS}
