"""What surrounds every page: the title, the navigation and the style sheet."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st

from nqea.instances.limits import LIMITS, MB
from nqea.paths import APP_ROOT
from nqea.ui.background import warm_up
from nqea.ui.chart import preload
from nqea.ui.closed_tabs import this_tab
from nqea.ui.component import component
from nqea.ui.insides import (
    current_server,
    keep_downloads_through_reruns,
    keep_replies_through_reruns,
)
from nqea.ui.widgets import drawing

_HERE = Path(__file__).parent
# Pages have no Material icons: Streamlit would fetch them from Google as the tab's icon.
_PAGES = {
    "run": "Watch the search, and change it as it runs.",
    "instances": "Generate, upload, edit and inspect a problem.",
    "compare": "Which settings are better, and is the difference real?",
    "learn": "How a quantum-inspired evolutionary algorithm works.",
    "paper": "Do the paper's results hold?",
}
_SIDEBAR_PIXELS = 330
_LANDING = "landing_page"
WAITING = "waiting_files"


def open_app() -> None:
    """Show the page that the URL asks for."""
    page = st.navigation(_pages(), position="top")
    st.set_page_config(f"{page.title} · NQEA Lab", str(_HERE / "icon.svg"), "wide", _SIDEBAR_PIXELS)
    st.logo(str(_HERE / "logo.svg"))
    st.html(_HERE / "shell.css")
    preload()
    if current_server():  # `nqea app` has begun this already, and `streamlit run` has not
        warm_up()
    this_tab()  # is watched from now on
    keep_replies_through_reruns()
    keep_downloads_through_reruns()
    LIMITS.upload_bytes = st.get_option("server.maxUploadSize") * MB
    st.session_state.setdefault(_LANDING, page.title)
    with drawing(page.title):
        if not _reading_step(page.title):
            page.run()
    if st.session_state.get("has_typed") or st.session_state.get("has_runs"):
        component("unsaved", "ui/unsaved.js")(key="unsaved")


def open_page(render: Callable[[], None]) -> None:
    """What a script in pages/ calls.

    Until a fresh server has seen ``st.navigation``, Streamlit runs a script in a folder named
    pages/ by itself, without app.py. A first visit by deep link is sent round again.
    """
    if _LANDING not in st.session_state:
        st.navigation(_pages(), position="top")
        st.rerun()
    render()


def landing_page() -> str:
    """The title of the page on which this tab was opened."""
    return st.session_state[_LANDING]


def set_address(query: str) -> None:
    """Put a query string in the address bar, without a new entry in the history."""
    component("address", "ui/address.js")(key="address", data={"query": query})


def go_to(page: str) -> None:
    st.switch_page(APP_ROOT / "pages" / f"{page}.py")


def _reading_step(page: str) -> bool:
    """While an upload waits to be checked, that takes the page's place."""
    if not st.session_state.get(WAITING):
        return False
    from nqea.ui.picker.step import step  # which uses this module

    return step(page)


def _pages() -> list[st.Page]:
    return [
        st.Page(APP_ROOT / "pages" / f"{name}.py", title=name.title(), help=about)
        for name, about in _PAGES.items()
    ]
