"""Slow work in the background, such as compiling, and telling people about it."""

from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from typing import Any

import streamlit as st

from nqea import threads
from nqea.baselines.greedy import greedy
from nqea.instances.pisinger import generate
from nqea.running.start import solve
from nqea.ui.job import Job
from nqea.ui.text import literal


def warm_up() -> None:
    """Begin to compile, or to load from the cache, what the first page needs."""
    instance = generate(items=10)
    threads.start(lambda: (greedy(instance), solve(instance, iterations=1)))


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

        def on_end(self, _: Any) -> None:
            del _compilations[-1:]

    event.register("numba:compile", Listener())


_compilations: list[Any] = []
with suppress(Exception):  # if numba has changed this, a wait is just not explained
    _follow_compilations()
