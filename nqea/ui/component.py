"""Our small browser components."""

from functools import cache
from typing import Any

import streamlit as st

from nqea.plots.html import joined
from nqea.ui.insides import current_server


def component(name: str, *files: str) -> Any:
    """The function that mounts a component made of these files of the package, in order.

    Give it bytes, or a flat dict, as ``data``. For anything else Streamlit first loads pandas.
    """
    return _registered(current_server(), name, files)


@cache
def _registered(_server: object, name: str, files: tuple[str, ...]) -> Any:
    """Once a server: each keeps its own registry, and tests start many in one process."""
    js, css, html = (joined(files, suffix) or None for suffix in (".js", ".css", ".html"))
    return st.components.v2.component(
        f"nqea_{name}", js=js, css=css, html=html, isolate_styles=False
    )
