"""Give a closed tab's memory back.

Streamlit keeps a closed tab's session in case it reconnects, but drops it only when some other tab
closes later. Even then its data waits for the garbage collector, and then for the C library.
"""

import ctypes
import gc
import sys
from contextlib import suppress
from functools import cache
from time import monotonic, sleep

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from nqea import threads
from nqea.ui.component import current_server

# A session can be closed only while Streamlit still offers it, so we act before its time is up.
_SHARE_OF_ITS_TIME = 0.8
_LOOKS = 15  # in that time


def release_once_closed() -> None:
    """Call this in every script run of a tab."""
    server, context = current_server(), get_script_run_ctx()
    if isinstance(server, Runtime) and context is not None:
        _last_seen(server)[context.session_id] = monotonic()


@cache
def _last_seen(server: Runtime) -> dict[str, float]:
    """When each tab was last connected. The first call starts the thread that watches them."""
    tabs: dict[str, float] = {}
    seconds = _SHARE_OF_ITS_TIME * st.get_option("server.disconnectedSessionTTL")
    threads.start(lambda: _watch(server, tabs, seconds))
    return tabs


def _watch(server: Runtime, tabs: dict[str, float], seconds: float) -> None:
    closed = False
    while not server.stopped.done():
        sleep(max(0.1, seconds / _LOOKS))
        if closed:
            _return_memory()
        closed = False
        for tab, seen in tabs.copy().items():
            if server.is_active_session(tab):
                tabs[tab] = monotonic()
            elif monotonic() - seen > seconds:
                del tabs[tab]
                server.stopped.get_loop().call_soon_threadsafe(server.close_session, tab)
                closed = True


def _return_memory() -> None:
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # only the GNU C library has it
            ctypes.CDLL(None).malloc_trim(0)
