"""Live frames, sent from within one script run.

A rerun for every frame would cost the browser more than drawing the charts does, and when reruns
overlap, Streamlit may drop a fragment's elements. Any control interrupts the stream.
"""

from collections.abc import Callable, Iterator
from itertools import count
from threading import Lock, get_ident
from time import monotonic, sleep, thread_time
from typing import Any

import streamlit as st

from nqea.ui.component import component
from nqea.ui.player import FRAME_SECONDS

_STRETCH_SECONDS = 20  # Streamlit keeps something of every frame until the script run ends
_SHARE_OF_THE_GIL = 0.4
_costs: dict[int, tuple[float, float]] = {}  # by thread: when its last frame was, and its mean cost
_costs_lock = Lock()

Send = Callable[[dict[str, Any]], None]  # takes data by the names of components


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


def frames(advance: Callable[[], None]) -> Iterator[tuple[int, Send]]:
    """Call ``advance`` as each frame falls due, then yield its number and a way to send it."""
    slot, feed, began = st.empty(), component("feed", "ui/feed.js"), monotonic()

    def send(updates: dict[str, Any]) -> None:
        with slot:
            feed(data={"number": number, "updates": updates})

    for number in count():
        start = monotonic()
        advance()
        before = thread_time()
        yield number, send
        if start - began > _STRETCH_SECONDS:
            return
        sleep(max(0, start + _frame_period(thread_time() - before) - monotonic()))


def _frame_period(cost: float) -> float:
    """Slow all streams alike when there are many.

    Frames are built under the GIL. If they took all of it, none would be left to deliver them.
    """
    now, mine = monotonic(), get_ident()
    with _costs_lock:
        _costs[mine] = now, (cost + 3 * _costs.get(mine, (now, cost))[1]) / 4
        for thread in [thread for thread, (seen, _) in _costs.items() if now - seen > 2]:
            del _costs[thread]
        return max(FRAME_SECONDS, sum(each for _, each in _costs.values()) / _SHARE_OF_THE_GIL)
