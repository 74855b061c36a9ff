"""How pages reach their tab's experiments, and hand one to the Compare page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from nqea.errors import InputError
from nqea.experiments.experiment import ITERATIONS, SEEDS, Configurations
from nqea.ui.compare.bench import Bench
from nqea.ui.compare.desk import Desk
from nqea.ui.compare.instance_set import ONE
from nqea.ui.shell import go_to


def bench() -> Bench:
    if "bench" not in st.session_state:
        st.session_state["bench"] = Bench()
    return st.session_state["bench"]


def open_compare(
    configurations: Configurations,
    seeds: int = SEEDS.default,
    iterations: int = ITERATIONS.default,
) -> None:
    """Switch to Compare, ready to go on the current instance. The arguments are ``compare``'s."""
    mine = bench()
    mine.show_custom(Desk(configurations, SEEDS.checked(seeds)))
    mine.instances.source, mine.iterations = ONE, ITERATIONS.checked(iterations)
    go_to("compare")


def guarded(edit: Callable[..., None]) -> Callable[..., None]:
    """A callback whose bad input becomes the page's message and changes nothing."""

    def attempt(*args: Any) -> None:
        try:
            edit(*args)
        except InputError as error:
            bench().message = str(error)

    return attempt
