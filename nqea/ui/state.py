"""How pages reach their tab's workspace, and hand work to the Run page."""

from typing import Any

import streamlit as st

from nqea.instances.instance import Instance
from nqea.solver.settings import resolve
from nqea.ui.shell import go_to
from nqea.ui.workspace import Workspace


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace()
    return st.session_state["workspace"]


def current_instance() -> Instance:
    """The instance that every page uses."""
    return workspace().instance


def set_instance(instance: Instance) -> None:
    workspace().set_instance(instance)


def open_run(instance: Instance | None = None, **options: Any) -> None:
    """Switch to Run, ready to go with these options (``preset`` among them)."""
    workspace().set_settings(resolve(**options))
    if instance is not None:
        set_instance(instance)
    go_to("run")
