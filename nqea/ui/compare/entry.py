"""How the Compare page reaches its tab's workspace."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from nqea.errors import InputError
from nqea.experiments.experiment import ITERATIONS
from nqea.ui.compare.bench import Bench
from nqea.ui.compare.desk import Desk
from nqea.ui.compare.instance_set import ONE
from nqea.ui.state import COMPARE_REQUEST


def bench() -> Bench:
    if "bench" not in st.session_state:
        st.session_state["bench"] = Bench()
    space = st.session_state["bench"]
    if request := st.session_state.pop(COMPARE_REQUEST, None):
        space.show_custom(Desk(*request))
        space.instances.source, space.iterations = ONE, ITERATIONS.default
    return space


def guarded(edit: Callable[..., None]) -> Callable[..., None]:
    """A callback whose bad input becomes the page's message and changes nothing."""

    def attempt(*args: Any) -> None:
        try:
            edit(*args)
        except InputError as error:
            bench().message = str(error)

    return attempt
