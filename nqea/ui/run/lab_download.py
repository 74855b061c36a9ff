"""Writing the lab file for the instance on screen, under Share."""

from typing import TYPE_CHECKING

import streamlit as st

from nqea.errors import InputError
from nqea.instances.limits import LIMITS, MAX_ITEMS
from nqea.ui import session
from nqea.ui.background import compiling, progress_bar
from nqea.ui.download import download_button
from nqea.ui.job import Job
from nqea.ui.job_owner import JobOwner
from nqea.ui.text import literal
from nqea.ui.workspace import Workspace
from nqea.words import file_stem

if TYPE_CHECKING:
    from nqea.plots.lab.file import Lab

_KEY = "lab_file"
_SHARED_SERVER_SECONDS = 240  # of processor time, on a server whose limits are lowered


class _Writing(JobOwner):
    def __init__(self, space: Workspace) -> None:
        # The lab's runs have no local search, so the few iterations that suit one are not theirs.
        self.instance, settings = space.instance, space.settings
        self.iterations = None if settings.local_search else settings.iterations
        self.lab: Lab | None = None
        self.refusal = ""

    def start(self) -> None:
        from nqea.plots.lab.file import MOST_SECONDS, Lab  # slow to load, with pandas

        session.keep_longer()
        client, connected = session.client(), session.connection()
        shared = LIMITS.items < MAX_ITEMS or LIMITS.memory_bytes is not None
        seconds = _SHARED_SERVER_SECONDS if shared else MOST_SECONDS
        with compiling():
            try:
                self.lab = Lab(self.instance, self.iterations, seconds)
                self.begin(self.lab.steps, self.lab.progress, client, connected)
            except InputError as error:
                self.refusal = str(error)


def lab_download(space: Workspace) -> None:
    st.markdown(
        "**The whole lab in one file.** It has this instance's map of settings, the races and "
        "Learn, and opens in any browser with no server.",
        width=420,
    )
    writing: _Writing | None = st.session_state.get(_KEY)
    if writing and writing.instance != space.instance:
        _cancel()
        writing = None
    if writing and not (writing.job or writing.refusal):
        writing.start()
    job, lab = (writing.job, writing.lab) if writing else (None, None)
    html, anew = lab and lab.html, _Writing(space)
    if html:
        download_button(
            "Download the lab", lambda: html, f"{file_stem(space.instance.name)}_lab.html"
        )
    if job and job.running:
        st.fragment(_progress, run_every=1)(job)
    elif not (html and writing and writing.iterations == anew.iterations):
        label = "Write it again with the new iterations" if html else "Write the lab file"
        st.button(label, "lab_write", on_click=st.session_state.update, args=({_KEY: anew},))
    if writing and writing.refusal:
        st.error(literal(writing.refusal), width=420)
    elif job and lab and (note := job.error or lab.plan.note):
        st.warning(literal(note), width=420)


def _progress(job: Job) -> None:
    if not job.running or _KEY not in st.session_state:
        st.rerun()
    progress_bar(job, "Computing the lab's runs")
    st.button("Cancel", "lab_cancel", on_click=_cancel)


def _cancel() -> None:
    if writing := st.session_state.pop(_KEY, None):
        writing.cancel()
