"""A table that the user types in."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

ITEM_COLUMNS = {
    "name": st.column_config.TextColumn("Name", pinned=True),
    "weight": st.column_config.TextColumn("Weight", alignment="right"),
    "profit": st.column_config.TextColumn("Own profit", alignment="right"),
}


def editable(
    place: str,
    edition: object,
    table: pd.DataFrame,
    store: Callable[[pd.DataFrame], None],
    **look: Any,
) -> None:
    """Show ``table``, and hand it to ``store`` after each edit.

    Streamlit forgets the edits when it is given other data. So it gets the table afresh only for
    a new edition, or after it has been off the screen.
    """
    state, key = st.session_state, f"{place}_{edition}"
    if key not in state:
        state[place] = table.reset_index(drop=True).astype(object)
    look |= {"hide_index": True, "num_rows": "dynamic", "placeholder": ""}
    edited = st.data_editor(state[place], key=key, **look)
    if edited.to_csv(index=False) != table.to_csv(index=False):
        state["has_typed"] = True
        store(edited)
