"""A download that may be large."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from nqea.errors import InputError
from nqea.instances.limits import check_memory, memory_for
from nqea.ui.text import literal


def download_button(
    label: str, make: Callable[[], Any], name: str, needed: int = 0, **look: Any
) -> None:
    """The file is made at the press, if the server can spare the ``needed`` bytes.

    Streamlit gives no reason for a download that fails, so the page asks beforehand too.
    """

    def make_within_the_limit() -> Any:
        with memory_for(needed, name):
            return make()

    try:
        check_memory(needed, name)
    except InputError as error:
        st.warning(literal(error))
    else:
        st.download_button(label, make_within_the_limit, name, on_click="ignore", **look)
