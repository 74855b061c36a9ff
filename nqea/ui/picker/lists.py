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
    place: str, edition: object, make: Callable[[], pd.DataFrame], **look: Any
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The table as it was made, and as it is now.

    Streamlit forgets the edits when it is given other data. So the table is made again only for
    a new edition, or after it has been off the screen.
    """
    state, key = st.session_state, f"{place}_{edition}"
    if key not in state:
        state[place] = make().reset_index(drop=True).astype(object)
    look |= {"hide_index": True, "num_rows": "dynamic", "placeholder": ""}
    return state[place], st.data_editor(state[place], key=key, **look)
