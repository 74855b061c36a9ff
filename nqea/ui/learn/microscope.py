"""Step 6: Table II, one change at a time."""

import streamlit as st

from nqea.instances.samples import sample
from nqea.plots.learn.strings import strings
from nqea.teaching.commentary import FIRST_SEED, LINES, narrated_iteration
from nqea.ui.background import compiling
from nqea.ui.chart import chart
from nqea.ui.text import text_table


def step() -> None:
    st.markdown("This is the solver's own loop, halted whenever something changes.")
    seed, position = st.session_state.setdefault("learn_moment", (FIRST_SEED, 0))
    with compiling():
        narration = narrated_iteration(sample("tiny"), seed)
    remark, count = narration.remarks[position], len(narration.remarks)
    with st.container(horizontal=True, vertical_alignment="center"):
        # The keys keep the keyboard's focus on a button whose label changes.
        st.button("Previous", on_click=_go, args=(seed, position - 1), disabled=position == 0)
        if position + 1 < count:
            st.button("Go on", key="learn_on", on_click=_go, args=(seed, position + 1))
        else:
            st.button("Again, with new draws", key="learn_on", on_click=_go, args=(seed + 1, 0))
        st.caption(f"{position + 1} of {count}", width="content")
    st.container(key="learn_remark").info(remark.text)
    picture, code = st.columns([3, 2], gap="large")
    with picture:
        chart(strings(narration, remark), "strings")
    with code:
        rows = [["The paper's Table II", "Step"], *map(list, LINES.values())]
        text_table(rows, lit=1 + list(LINES).index(remark.line))
        st.caption(
            "Qubits are shown as P(1), and outlined cells have just been written. To keep it "
            "short there are two trials in place of ten, and the learning rate is 0.02π."
        )


def _go(seed: int, position: int) -> None:
    st.session_state["learn_moment"] = (seed, position)
