"""Type or edit a small instance."""

from typing import Any

import streamlit as st

from nqea.errors import InputError
from nqea.files.grid import MAX_GRID_ITEMS, blank_instance, from_grid, pair_column, to_grid
from nqea.instances.instance import Instance
from nqea.ui.state import set_instance, workspace
from nqea.ui.text import literal


def editor(instance: Instance) -> None:
    if instance.size > MAX_GRID_ITEMS:
        st.caption(
            f"The grid holds up to {MAX_GRID_ITEMS} items. To edit this instance, download it as a "
            "workbook or CSV and upload it again."
        )
    else:
        _grid(instance)
    st.button("Type a new instance", on_click=lambda: set_instance(blank_instance()))


def _grid(instance: Instance) -> None:
    def number(label: str, **settings: Any) -> Any:
        return st.column_config.NumberColumn(label, min_value=0, format="plain", **settings)

    columns = {
        "item": None,
        "name": st.column_config.TextColumn("Name", pinned=True),
        "weight": number("Weight"),
        "profit": number("Own profit"),
    } | {pair_column(item): number(f"+ {label}") for item, label in enumerate(instance.labels)}
    # Edits are kept as changes to a grid, so must not outlive it. A new capacity is no new grid.
    identity = hash((instance.with_capacity(0).fingerprint, instance.labels))
    with st.form("grid", border=False):
        st.caption("One cell a pair, with its whole profit. A new item gets its column on Apply.")
        grid = st.data_editor(
            to_grid(instance),
            hide_index=True,
            column_config=columns,
            num_rows="dynamic",
            placeholder="",
            key=f"grid_{identity}",
            alt="The items, their weights and their profits",
        )
        applied = st.form_submit_button("Apply", type="primary")
    if applied:
        try:
            workspace().set_instance(from_grid(grid, instance))
        except InputError as error:
            st.error(literal(error))
        else:
            st.rerun()
