"""The path through the steps."""

import streamlit as st

from nqea.ui.learn import experiments, microscope, neighbours, problem, qubit, rotation, string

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
    with st.container(horizontal_alignment="center"), st.container(width=1100):
        name = st.segmented_control(
            "Step",
            _TITLES,
            default=_TITLES[0],
            required=True,
            key="step",
            bind="query-params",
            label_visibility="collapsed",
            width="stretch",
            wrap=True,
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


def _go(position: int) -> None:
    st.session_state["step"] = _TITLES[position]
