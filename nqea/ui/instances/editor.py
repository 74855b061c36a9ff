"""Type or edit a small instance. Each edit takes effect at once."""

from dataclasses import dataclass, field
from functools import partial
from uuid import uuid4

import pandas as pd
import streamlit as st

from nqea.errors import InputError
from nqea.files.grid import MAX_GRID_ITEMS, blank_instance, from_grid, pair_column, to_grid
from nqea.files.recipes import at_capacity
from nqea.instances.instance import Instance
from nqea.ui.picker.capacity import same_items
from nqea.ui.picker.editable import ITEM_COLUMNS, editable
from nqea.ui.state import set_instance, workspace
from nqea.ui.text import literal
from nqea.ui.workspace import Workspace


@dataclass
class _Editing:
    start: Instance  # whose items have columns
    made: Instance
    grid: pd.DataFrame  # as it was last seen, perhaps with a fault
    fault: str = ""
    id: str = field(default_factory=lambda: uuid4().hex)

    def take(self, space: Workspace, grid: pd.DataFrame) -> None:
        self.grid, self.fault = grid, ""
        try:
            made = from_grid(grid, at_capacity(self.start, space.instance.capacity))
        except InputError as error:
            self.fault = str(error)
            return
        if self.made is not self.start:  # or each edit would push out another own instance
            space.own_instances = [o for o in space.own_instances if not same_items(o, self.made)]
        self.made = self.start if same_items(made, self.start) else made
        space.set_instance(made)


def editor() -> bool:
    """False while the grid holds an edit that cannot be used."""
    space, state = workspace(), st.session_state
    instance, editing = space.instance, state.get("editing")
    if instance.size > MAX_GRID_ITEMS:
        editing = None
        st.caption(
            f"The grid holds up to {MAX_GRID_ITEMS} items. To edit this instance, download it as a "
            "workbook or CSV and upload it again."
        )
    else:
        if editing is None or not same_items(editing.made, instance):
            editing = state["editing"] = _Editing(instance, instance, to_grid(instance))
        _grid(editing, space)
    st.button("Type a new instance", on_click=lambda: set_instance(blank_instance()))
    return not (editing and editing.fault)


def _grid(editing: _Editing, space: Workspace) -> None:
    pairs = {
        pair_column(item): st.column_config.TextColumn(f"+ {label}", alignment="right")
        for item, label in enumerate(editing.start.labels)
    }
    st.caption("One cell a pair, with its whole profit. Each edit takes effect at once.")
    editable(
        "grid",
        editing.id,
        editing.grid,
        partial(editing.take, space),
        column_config={"item": None} | ITEM_COLUMNS | pairs,
        alt="The items, their weights and their profits",
    )
    if editing.fault:
        st.error(literal(editing.fault))
    elif editing.grid["item"].isna().any():
        st.button(
            "Give the new items their columns", on_click=st.session_state.pop, args=["editing"]
        )
