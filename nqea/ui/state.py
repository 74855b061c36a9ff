"""How pages reach their tab's workspace, and hand work to Run or Compare."""

from collections.abc import Mapping, Sequence
from typing import Any

import streamlit as st

from nqea.instances.instance import Instance
from nqea.solver.settings import resolve
from nqea.ui.shell import go_to
from nqea.ui.workspace import Workspace

COMPARE_REQUEST = "compare_request"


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
    if instance is not None:
        set_instance(instance)
    workspace().set_settings(resolve(**options))
    go_to("run")


def open_compare(
    configurations: Mapping[str, Mapping[str, Any]], seeds: int, files: Sequence[Instance] = ()
) -> None:
    """Switch to Compare, ready to run these configurations on a set, or on the current instance."""
    st.session_state[COMPARE_REQUEST] = configurations, seeds, files
    go_to("compare")
