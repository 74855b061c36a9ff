"""Ways to pass a run on, and to open one that was saved."""

import streamlit as st

from nqea.errors import InputError
from nqea.solver import run_file
from nqea.ui.opened_file import OpenedFile
from nqea.ui.run.lab_download import lab_download
from nqea.ui.run.link import full_url
from nqea.ui.text import literal
from nqea.ui.workspace import Workspace


def share_link(space: Workspace) -> None:
    with st.popover("Share", type="tertiary"):
        st.code(full_url(space), language=None, wrap_lines=True, width=420)
        if not space.run.described:
            st.warning("A link cannot give this saved run, so send its file.", width=420)
        elif space.instance.recipe:
            st.caption("This link gives what is on screen, as does the one in the address bar.")
        else:
            st.warning(
                "The link holds the settings, but does not carry an uploaded or edited instance. "
                "Send its file too, or a saved run.",
                width=420,
            )
        lab_download(space)


def open_saved(space: Workspace) -> None:
    def opened() -> None:
        st.session_state.pop("saved_run_error", None)
        if (file := st.session_state["saved_run"]) is None:
            return
        try:
            space.open(run_file.from_bytes(file.getvalue(), file.name))
            st.session_state["opened_run"] = OpenedFile(file, [space.run])
        except InputError as error:
            st.session_state["saved_run_error"] = str(error)

    panel = st.expander("Open a saved run", key="saved_run_panel", on_change="rerun")
    if not panel.open:
        return
    with panel:
        st.file_uploader(
            "Saved run", key="saved_run", on_change=opened, label_visibility="collapsed"
        )
        if error := st.session_state.get("saved_run_error"):
            st.error(literal(error))
