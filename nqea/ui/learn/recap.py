"""Step 9: the whole path on one screen, and where to go from here."""

import streamlit as st

from nqea.instances.samples import sample
from nqea.solver.options import APP_PRESET
from nqea.teaching.lessons import SAMPLE
from nqea.ui.shell import go_to
from nqea.ui.state import open_run

_LOOP = {
    "1. Vary": "Copy the qubits, and move the copy with :orange[**NO1**] to explore or with "
    ":blue[**NO2**] to stay near the best knapsack.",
    "2. Observe": "Draw one bit from each qubit. A qubit is only the chance of packing its item.",
    "3. Repair": "Drop items until the knapsack fits, refill it, and keep it if it beats the best.",
    "4. Learn": "After ten such trials, **NO3** turns the qubits a little toward the best. "
    "Then begin again.",
}
_FINDINGS = """
- **The learning rate can be too low or too high.** Slow qubits keep their first mistakes, and fast
  ones lock in new ones.
- **The best NO1 share depends on the instance.** Some reward exploring, and some exploiting.
- **Repair and the refill do much of the work**, and a good start does too.
- **A strong operator can hide a weak one.** To find out whether a part matters, switch it off.
- **What the qubits learn from matters.** Many good knapsacks teach more than the single best.
"""


def step() -> None:
    st.markdown(
        "NQEA keeps one qubit for each item and one best knapsack, and repeats four things."
    )
    for column, (name, what) in zip(st.columns(4, border=True), _LOOP.items(), strict=True):
        column.markdown(f"**{name}**\n\n{what}")
    st.subheader("What the experiments showed", anchor=False)
    st.markdown(_FINDINGS)
    with st.container(horizontal=True):
        if st.button("Steer a run yourself", type="primary"):
            open_run(sample(SAMPLE), preset=APP_PRESET)
        if st.button("See whether the paper's results hold"):
            go_to("paper")
