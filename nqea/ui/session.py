"""This browser tab's Streamlit session: its share of the pool, and how long its work is kept."""

from collections.abc import Callable

import streamlit as st

from nqea.experiments.execute import pool
from nqea.ui.closed_tabs import this_tab


def client() -> pool.Client:
    """One for all of a tab's work, so that starting more gains it no larger share."""
    return this_tab().client


def connection() -> Callable[[], bool]:
    """A test of whether the tab is open, or may yet come back. It stands for the tab in a job."""
    return this_tab().is_kept


def keep_longer() -> None:
    """Call this when the tab holds something that its address could not bring back."""
    this_tab().has_work = True


def on_windows() -> bool:
    """Whether the browser runs on Windows, where a copied command goes into PowerShell."""
    return "Windows" in st.context.headers.get("User-Agent", "")
