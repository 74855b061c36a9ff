"""The instance that a link names. It must not make the server build a large one unasked."""

import streamlit as st

from nqea.files.recipes import items_of
from nqea.instances.limits import check_size

NOT_CARRIED = "own"  # stands for an uploaded or edited instance
UNNAMED = "table-v-100"  # the instance of a link that says something, but names none
_ASK_ABOVE_ITEMS = 2000


def may_build(recipe: str) -> bool | None:
    """Whether to build the recipe's instance. None while the question is shown and unanswered."""
    items = items_of(recipe)
    if items <= _ASK_ABOVE_ITEMS:
        return True
    check_size(items)
    if (wanted := st.session_state.get("link_wanted")) is None:
        st.info(
            f"This link asks for an instance of {items:,} items. Building it can take a while and "
            "much of the server's memory."
        )
        with st.container(horizontal=True):
            for label, yes in (("Build it", True), ("Open the sample instead", False)):
                st.button(label, on_click=st.session_state.update, kwargs={"link_wanted": yes})
    return wanted
