"""Give a closed tab's memory back.

Streamlit keeps a closed tab's session in case it reconnects, but drops it only when some other tab
closes later. Even then its data waits for the garbage collector, and then for the C library.
"""

import asyncio
import ctypes
import gc
import sys
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from time import monotonic, sleep
from typing import Any, cast

import streamlit as st
from streamlit.runtime import Runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from nqea import threads
from nqea.ui.component import current_server

# A session can be closed only while Streamlit still offers it, so we act before its time is up.
_SHARE_OF_ITS_TIME = 0.8
_LOOKS = 15  # in that time


@dataclass
class _Tab:
    last_seen: float
    state: Any  # Streamlit keeps our objects in this and in the next
    fragments: Any


def release_once_closed() -> None:
    """Call this in every script run of a tab."""
    server, context = current_server(), get_script_run_ctx()
    if isinstance(server, Runtime) and context is not None:
        tab = _Tab(monotonic(), context.session_state._state, context.fragment_storage)
        _tabs(server)[context.session_id] = tab


@cache
def _tabs(server: Runtime) -> dict[str, _Tab]:
    """The first call starts the thread that watches them."""
    tabs: dict[str, _Tab] = {}
    seconds = _SHARE_OF_ITS_TIME * st.get_option("server.disconnectedSessionTTL")
    threads.start(lambda: _watch(server, tabs, seconds))
    return tabs


def _watch(server: Runtime, tabs: dict[str, _Tab], seconds: float) -> None:
    stopped = cast(asyncio.Future, server.stopped)
    closed: list[str] = []
    while not stopped.done():
        sleep(max(0.1, seconds / _LOOKS))
        if closed:
            _return_memory()
        for name in list(tabs):
            if server.is_active_session(name):
                tabs[name].last_seen = monotonic()
        closed = [name for name in list(tabs) if monotonic() - tabs[name].last_seen > seconds]
        for name in closed:
            stopped.get_loop().call_soon_threadsafe(_close, server, name, tabs.pop(name))


def _close(server: Runtime, name: str, tab: _Tab) -> None:
    if not server.is_active_session(name):
        server.close_session(name)
        # Streamlit's main loop still holds the session that it served last, so empty that too.
        tab.fragments.clear()
        tab.state.__init__()  # its clear() would keep the widgets' callbacks


def _return_memory() -> None:
    gc.collect()
    if sys.platform == "linux":
        with suppress(AttributeError):  # only the GNU C library has it
            ctypes.CDLL(None).malloc_trim(0)
