"""How the Compare page reaches its tab's workspace."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from nqea.errors import InputError
from nqea.ui.compare.workspace import CompareWorkspace
from nqea.ui.state import COMPARE_REQUEST


def compare_workspace() -> CompareWorkspace:
    if "compare_workspace" not in st.session_state:
        keep(CompareWorkspace())
    space = st.session_state["compare_workspace"]
    if request := st.session_state.pop(COMPARE_REQUEST, None):
        space.offer("the lesson's experiment", request[-1], partial(space.show_as_solved, *request))
    return space


def keep(space: CompareWorkspace) -> CompareWorkspace:
    st.session_state["compare_workspace"] = space
    return space


def guarded(edit: Callable[..., None]) -> Callable[..., None]:
    """A callback whose bad input becomes the page's message and changes nothing."""

    def attempt(*args: Any) -> None:
        space = compare_workspace()  # now, as a rerun would end the script at a later call
        space.message = None
        try:
            edit(*args)
        except InputError as error:
            space.message = str(error)

    return attempt
