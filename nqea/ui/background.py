"""Slow work in the background, such as compiling, and telling people about it."""

import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from functools import cache
from typing import Any

import streamlit as st

from nqea import threads
from nqea.baselines.greedy import greedy_solutions
from nqea.instances.pisinger import generate
from nqea.paths import APP_ROOT
from nqea.running.start import solve
from nqea.solver import loop, qubits
from nqea.teaching.demonstrations import turned
from nqea.ui import precompile
from nqea.ui.job import Job
from nqea.ui.text import literal


@cache
def warm_up() -> None:
    """Compile, or load from the cache, what Learn's first steps and the first run need.

    Then leave the rest to a process in the background.
    """

    def work() -> None:
        instance = generate(items=10)
        greedy_solutions(instance)
        turned(0.5, 0, 1, 1, 0.1)
        solve(instance, iterations=1)
        _warming.clear()
        precompile.start()

    _warming.set()
    threads.start(work)


def first_compilation() -> None:
    """While the first run's kernels compile: how many are done, and something to do meanwhile."""
    if not (_warming.is_set() and _compiled):
        return
    needed = _kernels_under(loop.begin) | _kernels_under(loop.advance)
    done = len(needed & _compiled)
    st.progress(
        done / (len(needed) + 1), f"{done} of the solver's {len(needed)} parts are compiled."
    )
    st.page_link(
        APP_ROOT / "pages" / "learn.py",
        label=":primary[**Start with Learn meanwhile →**] Its first steps need no solver.",
    )


@cache
def _kernels_under(kernel: Any) -> frozenset[Any]:
    """The source functions of this kernel and of all that it calls."""
    source = kernel.py_func
    spaces = [source.__globals__, vars(qubits)]  # the loop calls its operators by their module
    named = (space.get(name) for space in spaces for name in source.__code__.co_names)
    callees = (_kernels_under(each) for each in named if hasattr(each, "py_func"))
    return frozenset([source]).union(*callees)


def waiting_note(otherwise: str) -> str:
    """What to tell someone who waits: that kernels are compiling, if they are."""
    if _compilations:
        return (
            "Compiling the solver for this machine, which takes under a minute. This happens once "
            "for each method, and once more for instances with very large or very fine numbers."
        )
    return otherwise


def compiling() -> AbstractContextManager[None]:
    """Around quick work that is slow only the first time: a note, shown if it takes a while."""
    return st.spinner("Getting the solver ready. The first time, it has to be compiled.")


def watch(
    state: Callable[[], object], drawn: object, draw: Callable[[], object], seconds: float | None
) -> None:
    """Call ``draw`` now and every so many seconds, and run the whole page when the state changes.

    ``drawn`` is the state as the page read it before it drew anything that depends on it.
    """

    def frame() -> None:
        if state() != drawn:
            st.rerun()
        draw()

    st.fragment(frame, run_every=seconds)()


def progress_bar(job: Job, done: str) -> None:
    left = job.seconds_left
    text = f"{done} · about {_duration(left)} left" if left is not None else done
    st.progress(min(job.progress(), 1.0), waiting_note(text))


def failure(job: Job) -> None:
    if job.error:
        st.error(f"The runs stopped, and those that had finished are kept: {literal(job.error)}")


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.1f} h"


def _follow_compilations() -> None:
    from numba.core import event

    class Listener(event.Listener):
        def on_start(self, started: Any) -> None:
            _compilations.append(started)

        def on_end(self, ended: Any) -> None:
            del _compilations[-1:]
            with suppress(Exception):
                _compiled.add(ended.data["dispatcher"].py_func)

    event.register("numba:compile", Listener())


_compilations: list[Any] = []
_compiled: set[Any] = set()
_warming = threading.Event()
with suppress(Exception):  # if numba has changed this, a wait is just not explained
    _follow_compilations()
