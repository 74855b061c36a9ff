"""The chosen items and the downloads, shown whenever the run stands still."""

import streamlit as st

from nqea.plots.run import tables
from nqea.plots.run.scene import Scene


def ending(scene: Scene) -> None:
    items = tables.chosen_items(scene)
    st.subheader(f"Chosen items: {len(items):,} of {scene.instance.size:,}", anchor=False)
    st.dataframe(items, hide_index=True, height=min(300, 38 + 35 * len(items)), alt="Chosen items")
