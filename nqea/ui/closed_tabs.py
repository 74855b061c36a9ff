"""Keep a tab's work while it is away, and give its memory back once it has stayed away.

The server cannot tell a closed tab from a dropped network or a closed lid. Streamlit keeps the
session in case it reconnects, but drops it only when some other tab closes later. Even then its
data waits for the garbage collector, and then for the C library.
"""

import ctypes
import gc
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from time import sleep

import streamlit as st

from nqea import threads
from nqea.experiments.execute import pool
from nqea.instances.limits import is_nearly_full
from nqea.ui import insides

# A session can be closed only while Streamlit still offers it, so we act before its time is up.
_SHARE_OF_ITS_TIME = 0.8
# A tab's absence is counted in looks, so that time for which the server itself slept is left out.
_LOOKS_WITH_WORK, _LOOKS_WITHOUT = 225, 15


@dataclass(eq=False)
class Tab:
    connected: Callable[[], bool]
    free: Callable[[], None]
    has_work: bool = False  # of the user's own, which its address could not bring back
    closed: bool = False
    missed_looks: int = 0

    @cached_property
    def client(self) -> pool.Client:
        return pool.SHARED.client(self.is_away)

    def is_kept(self) -> bool:
        return not self.closed

    def is_away(self) -> bool:
        return not (self.closed or self.connected())

    def look(self, crowded: bool) -> None:
        self.missed_looks = 0 if self.connected() else self.missed_looks + 1
        kept = _LOOKS_WITH_WORK if self.has_work and not crowded else _LOOKS_WITHOUT
        if self.missed_looks > kept:
            self.closed = True
            self.free()


def this_tab() -> Tab:
    """It is watched from the first call on. One that cannot be watched counts as always there."""
    tab = st.session_state.get("tab")
    if tab is None or tab.closed:
        connected = insides.connection_test()
        tab = Tab(connected or (lambda: True), insides.session_closer())
        if connected:
            _watched().add(tab)
        st.session_state["tab"] = tab
    return tab


@cache
def _watched() -> set[Tab]:
    """The first call starts the thread that watches them."""
    tabs: set[Tab] = set()
    seconds = _SHARE_OF_ITS_TIME * st.get_option("server.disconnectedSessionTTL")
    threads.start(lambda: _watch(tabs, seconds / _LOOKS_WITH_WORK))
    return tabs


def _watch(tabs: set[Tab], interval: float) -> None:
    while True:
        any_closed = _look_at(tabs)
        sleep(max(interval, 1 if any_closed else 0.01))  # a closed tab's jobs end within a second
        if any_closed:
            _return_memory()


def _look_at(tabs: set[Tab]) -> bool:
    crowded, before = is_nearly_full(), tabs.copy()
    for tab in before:
        tab.look(crowded)
    closed = {tab for tab in before if tab.closed}
    tabs -= closed
    return bool(closed)


def _return_memory() -> None:
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # only the GNU C library has it
            ctypes.CDLL(None).malloc_trim(0)
