"""Writing the lab file for the instance on screen, under Share."""

from typing import TYPE_CHECKING, NamedTuple

import streamlit as st

from nqea.errors import InputError
from nqea.instances.limits import LIMITS, MAX_ITEMS
from nqea.ui import session
from nqea.ui.background import compiling, progress_bar
from nqea.ui.download import download_button
from nqea.ui.job import Job
from nqea.ui.text import literal
from nqea.ui.workspace import Workspace
from nqea.words import file_stem

if TYPE_CHECKING:
    from nqea.plots.lab.file import Lab

_KEY = "lab_file"
_SHARED_SERVER_SECONDS = 240  # of processor time, on a server whose limits are lowered


class _Writing(NamedTuple):
    lab: "Lab"
    job: Job


def lab_download(space: Workspace) -> None:
    st.markdown(
        "**The whole lab in one file.** It has this instance's map of settings, the races and "
        "Learn, and opens in any browser with no server.",
        width=420,
    )
    writing: _Writing | None = st.session_state.get(_KEY)
    wanted = space.instance, space.settings.iterations
    if writing and (writing.lab.instance, writing.lab.settings.iterations) != wanted:
        _cancel()
        writing = None
    if writing and writing.job.running:
        st.fragment(_progress, run_every=1)(writing.job)
    elif writing and (html := writing.lab.html):
        download_button(
            "Download the lab", lambda: html, f"{file_stem(space.instance.name)}_lab.html"
        )
    elif st.button("Write the lab file"):
        _start(space)
    if writing and (note := writing.job.error or writing.lab.plan.note):
        st.warning(literal(note), width=420)


def _start(space: Workspace) -> None:
    from nqea.plots.lab.file import MOST_SECONDS, Lab  # slow to load, with pandas

    shared = LIMITS.items < MAX_ITEMS or LIMITS.memory_bytes is not None
    seconds = _SHARED_SERVER_SECONDS if shared else MOST_SECONDS
    try:
        with compiling():
            lab = Lab(space.instance, space.settings.iterations, seconds)
    except InputError as error:
        st.error(literal(error), width=420)
        return
    session.keep_longer()
    client = session.client()
    job = Job(lab.steps(client), lab.progress, session.connection(), client.clock)
    st.session_state[_KEY] = _Writing(lab, job)
    st.rerun()


def _progress(job: Job) -> None:
    if not job.running or _KEY not in st.session_state:
        st.rerun()
    progress_bar(job, "Computing the lab's runs")
    st.button("Cancel", on_click=_cancel)


def _cancel() -> None:
    if writing := st.session_state.pop(_KEY, None):
        writing.job.cancel()
