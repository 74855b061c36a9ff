"""The path through the steps. The address names the step, and each move is a history entry."""

from pathlib import Path
from urllib.parse import urlencode

import streamlit as st

from nqea.ui.component import component
from nqea.ui.learn import (
    experiments,
    microscope,
    neighbours,
    problem,
    qubit,
    recap,
    rotation,
    string,
    why,
)
from nqea.ui.shell import set_address
from nqea.ui.widgets import bound_choice

_STEPS = {  # links hold these names
    "Problem": ("Pack a knapsack by hand", problem.step),
    "Qubit": ("A qubit is a loaded coin", qubit.step),
    "String": ("Eight qubits give 256 knapsacks a chance", string.step),
    "NO1 and NO2": ("Explore, or exploit?", neighbours.step),
    "NO3": ("How the qubits learn", rotation.step),
    "Iteration": ("One iteration under the microscope", microscope.step),
    "Experiments": ("Predict, run, explain", experiments.step),
    "Why it works": ("Do the qubits learn the optimum?", why.step),
    "Recap": ("What you have seen", recap.step),
}
_NAMES = list(_STEPS)


def render() -> None:
    if (asked := st.query_params.get("step")) in _STEPS:
        st.session_state["learn_step"] = asked
    name = st.session_state.setdefault("learn_step", _NAMES[0])
    position, (heading, step) = _NAMES.index(name), _STEPS[name]
    st.html(Path(__file__).with_name("learn.css"))
    with st.container(horizontal_alignment="center"), st.container(width=1100):
        st.segmented_control(
            "Step",
            required=True,
            label_visibility="collapsed",
            width="stretch",
            wrap=True,
            **bound_choice("learn_steps", _NAMES, name, _go),
        )
        st.container(key="learn_heading").header(f"{position + 1}. {heading}", anchor=False)
        place = f"{name}: {experiments.open_lesson()}"
        component("arrival", "ui/learn/arrival.js")(key="arrival", data={"place": place})
        with st.container(key=f"learn-{position}"):
            step()
        with st.container(horizontal=True):
            if position > 0:
                st.button("Back", on_click=_go, args=(_NAMES[position - 1],))
            for following in _NAMES[position + 1 : position + 2]:
                st.button(f"Next: {following}", on_click=_go, args=(following,), type="primary")
    set_address(urlencode({"step": name}))


def _go(name: str) -> None:
    st.query_params["step"] = name
