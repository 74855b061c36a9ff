"""This browser tab's Streamlit session: its share of the pool, its connection and its uploads."""

from collections.abc import Callable, Iterable
from functools import partial

import streamlit as st
from streamlit import runtime
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.uploaded_file_manager import UploadedFile

from nqea.experiments.execute import pool


def client() -> pool.Client:
    """One for all of a tab's work, so that starting more gains it no larger share."""
    if "client" not in st.session_state:
        st.session_state["client"] = pool.SHARED.client()
    return st.session_state["client"]


def connection() -> Callable[[], bool]:
    """A test of whether the tab is open. Its session outlives it by minutes, so cannot tell."""
    context = get_script_run_ctx()
    if context is None or not runtime.exists():
        return lambda: True
    return partial(runtime.get_instance().is_active_session, context.session_id)


def forget(files: Iterable[UploadedFile]) -> None:
    """Streamlit keeps an upload until the user removes it, even once its widget is gone."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        for file in files:
            context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


def on_windows() -> bool:
    """Whether the browser runs on Windows, where a copied command goes into PowerShell."""
    return "Windows" in st.context.headers.get("User-Agent", "")
