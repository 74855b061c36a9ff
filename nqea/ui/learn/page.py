"""The path through the steps."""

from urllib.parse import urlencode

import streamlit as st

from nqea.ui.learn import experiments, microscope, neighbours, problem, qubit, rotation, string
from nqea.ui.shell import set_address
from nqea.ui.widgets import bound

_STEPS = {
    "Problem": ("Pack a knapsack by hand", problem.step),
    "Qubit": ("A qubit is a loaded coin", qubit.step),
    "String": ("Eight qubits hold 256 knapsacks", string.step),
    "NO1 and NO2": ("Explore, or exploit?", neighbours.step),
    "NO3": ("How the qubits learn", rotation.step),
    "Iteration": ("One iteration under the microscope", microscope.step),
    "Experiments": ("Predict, run, explain", experiments.step),
}
_TITLES = list(_STEPS)


def render() -> None:
    asked = st.query_params.get("step")
    name = st.session_state.setdefault("learn_step", asked if asked in _STEPS else _TITLES[0])
    with st.container(horizontal_alignment="center"), st.container(width=1100):
        st.segmented_control(
            "Step",
            _TITLES,
            required=True,
            label_visibility="collapsed",
            width="stretch",
            wrap=True,
            **bound("learn_steps", name, lambda name: _go(_TITLES.index(name))),
        )
        position = _TITLES.index(name)
        heading, step = _STEPS[name]
        st.header(f"{position + 1}. {heading}", anchor=False)
        with st.container(key=f"learn-{position}"):
            step()
        with st.container(horizontal=True):
            if position > 0:
                st.button("Back", on_click=_go, args=(position - 1,))
            if position + 1 < len(_TITLES):
                label = f"Next: {_TITLES[position + 1]}"
                st.button(label, on_click=_go, args=(position + 1,), type="primary")
    set_address(urlencode({"step": name}))


def _go(position: int) -> None:
    st.session_state["learn_step"] = _TITLES[position]
