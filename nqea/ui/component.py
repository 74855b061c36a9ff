"""Our small browser components."""

from functools import cache
from typing import Any

import streamlit as st
from streamlit import runtime

from nqea.paths import PACKAGE


def component(name: str, *scripts: str) -> Any:
    """The function that mounts a component made of these files of the package, in order."""
    return _registered(current_server(), name, scripts)


def current_server() -> object:
    return runtime.get_instance() if runtime.exists() else None


@cache
def _registered(_server: object, name: str, scripts: tuple[str, ...]) -> Any:
    """Once a server: each keeps its own registry, and tests start many in one process."""
    source = "\n".join((PACKAGE / script).read_text(encoding="utf-8") for script in scripts)
    return st.components.v2.component(f"nqea_{name}", js=source, isolate_styles=False)
