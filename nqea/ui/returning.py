"""A tab that comes back after its connection was lost. The other end is returning.js."""

from uuid import uuid4

import streamlit as st

from nqea.ui.component import component


def welcome_back() -> None:
    """Every return runs the page again. If the server had forgotten the tab, that is said."""
    state = st.session_state
    name = state.setdefault("session_name", uuid4().hex)
    mount = component("returning", "ui/returning.js", "ui/copy.js", "ui/every_page.css")
    before = mount(key="returning", data={"name": name}, on_back_change=lambda: None).get("back")
    if before not in (None, name):
        state["forgotten"] = True
    with st.container(horizontal=True, vertical_alignment="center"):
        if state.get("forgotten"):
            st.warning(
                "The server has forgotten this tab, so the page was set up again from its address. "
                "All else is gone, such as uploads, edits, earlier runs and experiments."
            )
            st.button("Dismiss", "forgotten_seen", on_click=state.pop, args=("forgotten", None))
