"""Change the capacity of the current instance."""

import streamlit as st

from nqea.files.recipes import at_capacity
from nqea.instances.graphs import is_graph
from nqea.instances.instance import Instance
from nqea.ui.state import current_instance, set_instance, workspace
from nqea.ui.widgets import bound
from nqea.words import amount


def same_items(one: Instance | None, other: Instance) -> bool:
    """Whether two instances differ in no more than their capacity."""
    return one is not None and one.profit_units is other.profit_units


def set_capacity(capacity: float) -> None:
    """Going back to the first capacity brings back its best-known profit."""
    workspace().set_instance(at_capacity(_at_first_capacity(), capacity))


def _at_first_capacity() -> Instance:
    if not same_items(st.session_state.get("first_capacity"), current_instance()):
        st.session_state["first_capacity"] = current_instance()
    return st.session_state["first_capacity"]


def capacity_control() -> None:
    instance, first = current_instance(), _at_first_capacity()
    st.number_input(
        "Capacity (k)" if instance.story and is_graph(instance) else "Capacity",
        0.0,
        step=1.0 if instance.weight_decimals == 0 else 0.1,
        format="%.15g",
        help="The most that the chosen items may weigh together.",
        **bound("capacity", float(instance.capacity), set_capacity),
    )
    if first.capacity != instance.capacity:
        back = f"Back to {amount(first.capacity)}"
        st.button(back, "capacity_back", on_click=set_instance, args=(first,), type="tertiary")
