"""Slow work in the background, such as compiling, and telling people about it."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache

import streamlit as st

from nqea import threads
from nqea.baselines.greedy import greedy_solutions
from nqea.instances.pisinger import generate
from nqea.paths import APP_ROOT
from nqea.running.start import solve
from nqea.teaching.demonstrations import turned
from nqea.ui import precompile
from nqea.ui.job import Job
from nqea.ui.text import literal


@cache
def warm_up() -> None:
    """Compile, or load from the cache, what Learn's first steps and the first run need."""

    def work() -> None:
        instance = generate(items=10)
        greedy_solutions(instance)
        turned(0.5, 0, 1, 1, 0.1)
        precompile.wait_for_the_first_run()
        solve(instance, iterations=1)

    precompile.start()
    threads.start(work)


def first_compilation() -> bool:
    """While the first run's kernels compile: how many are done, and something to do meanwhile."""
    if not (counts := precompile.first_run_counts()):
        return False
    done, needed = counts
    st.progress(done / (needed + 1), f"{done} of the solver's {needed} parts are compiled.")
    st.page_link(
        APP_ROOT / "pages" / "learn.py",
        label=":primary[**Start with Learn meanwhile →**] Its first steps need no solver.",
    )
    return True


def waiting_note(otherwise: str) -> str:
    """What to tell someone who waits: that kernels are compiling, if they are."""
    if _compilations or precompile.first_run_counts():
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
    with st.container(gap="xsmall"):
        if not first_compilation():
            st.progress(min(job.progress(), 1.0), waiting_note(text))


def failure(job: Job) -> None:
    if job.error:
        st.error(f"The runs stopped, and those that had finished are kept: {literal(job.error)}")


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:,.1f} h"


_compilations: list[None] = []  # one for each that is under way in this process
precompile.follow_compilations(lambda: _compilations.append(None), lambda _: _compilations.pop())
