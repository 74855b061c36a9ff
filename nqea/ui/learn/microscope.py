"""Step 6: Table II, line by line."""

import streamlit as st

from nqea.instances.samples import sample
from nqea.plots.learn.strings import strings
from nqea.teaching.commentary import LINES, narrated_iteration
from nqea.ui.background import compiling
from nqea.ui.chart import chart
from nqea.ui.text import text_table

_FIRST_SEED = 9  # its iteration shows every operator at work


def step() -> None:
    st.markdown(
        "This is the solver's own loop, halted after each operator: two trials in place of ten, "
        "and a learning rate of 0.02π so that the turns show. Outlined cells were just written."
    )
    seed, position = st.session_state.setdefault("learn_moment", (_FIRST_SEED, 0))
    with compiling():
        names, remarks = narrated_iteration(sample("tiny"), seed)
    remark, last = remarks[position], len(remarks) - 1
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Previous line", on_click=_go, args=(seed, position - 1), disabled=position == 0)
        st.button("Next line", on_click=_go, args=(seed, position + 1), disabled=position == last)
        st.button("Other random draws", on_click=_go, args=(seed + 1, 0), type="tertiary")
        st.caption(f"{position + 1} of {last + 1}")
    st.info(remark.sentence)
    picture, code = st.columns([3, 2], gap="large")
    with picture:
        chart(strings(names, remark), "strings")
    with code:
        rows = [["Table II", "Step"], *map(list, LINES.values())]
        text_table(rows, lit=1 + list(LINES).index(remark.line))


def _go(seed: int, position: int) -> None:
    st.session_state["learn_moment"] = (seed, position)
