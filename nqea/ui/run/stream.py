"""Live frames, sent from within one script run.

A rerun for every frame would cost the browser more than drawing the charts does, and when reruns
overlap, Streamlit may drop a fragment's elements. Any control interrupts the stream.
"""

from collections.abc import Callable, Iterator
from itertools import count
from time import monotonic, sleep
from typing import Any

import streamlit as st

from nqea.ui.component import component
from nqea.ui.player import FRAME_SECONDS

_STRETCH_SECONDS = 20  # Streamlit keeps something of every frame until the script run ends


def next_turn() -> int:
    """A number for this drawing of the whole page."""
    st.session_state["turn"] = st.session_state.get("turn", 0) + 1
    return st.session_state["turn"]


def asked_to_start(turn: int) -> bool:
    """In a fragment: false while the page is drawn, then true in a rerun of the fragment alone.

    The page's own script run has to end first, or what it no longer draws would stay on screen.
    """
    starter = component("starter", "ui/run/starter.js")
    return starter(key="starter", data={"turn": turn}, on_start_change=lambda: None).start == turn


def frames() -> Iterator[tuple[int, Callable[[dict[str, Any]], None]]]:
    """Each frame's number as it falls due, with a function that sends data to named components."""
    slot, feed, began = st.empty(), component("feed", "ui/feed.js"), monotonic()
    for number in count():
        due = monotonic() + FRAME_SECONDS

        def send(updates: dict[str, Any], number: int = number) -> None:
            with slot:
                feed(data={"number": number, "updates": updates})

        yield number, send
        if due - began > _STRETCH_SECONDS:
            return
        sleep(max(0, due - monotonic()))
