"""Writing the lab file for the instance on screen, under Share."""

from functools import partial
from typing import TYPE_CHECKING

import streamlit as st

from nqea.errors import InputError
from nqea.experiments.execute.pool import clock_of
from nqea.instances.limits import LIMITS, MAX_ITEMS
from nqea.ui import session
from nqea.ui.background import compiling, progress_bar, watch
from nqea.ui.download import download_button
from nqea.ui.job import Job
from nqea.ui.text import literal
from nqea.ui.workspace import Workspace
from nqea.words import file_stem

if TYPE_CHECKING:
    from nqea.plots.lab.file import Lab

_KEY, _WRITTEN = "lab_file", "lab_written"
_SHARED_SERVER_SECONDS = 240  # of processor time, on a server whose limits are lowered


class _Writing:
    def __init__(self, space: Workspace) -> None:
        # The lab's runs have no local search, so the few iterations that suit one are not theirs.
        self.instance, settings = space.instance, space.settings
        self.iterations = None if settings.local_search else settings.iterations
        self.lab: Lab | None = None
        self.job, self.refusal = Job(), ""

    def start(self) -> None:
        from nqea.plots.lab.file import MOST_SECONDS, Lab  # slow to load, with pandas

        session.keep_longer()
        client, connected = session.client(), session.connection()
        shared = LIMITS.items < MAX_ITEMS or LIMITS.memory_bytes is not None
        seconds = _SHARED_SERVER_SECONDS if shared else MOST_SECONDS
        with compiling():
            try:
                self.lab = Lab(self.instance, self.iterations, seconds)
                self.job = Job(self.lab.progress, clock_of(client))
                self.job.start(self.lab.steps(client), connected)
            except InputError as error:
                self.refusal = str(error)


def lab_download(space: Workspace) -> None:
    st.markdown(
        "**The whole lab in one file.** It has this instance's map of settings, the races and "
        "Learn, and opens in any browser with no server.",
        width=420,
    )
    state, anew = st.session_state, _Writing(space)
    writing: _Writing = state.get(_KEY, anew)
    if _KEY in state and not (writing.job.begun or writing.refusal):
        writing.start()
    running, lab = writing.job.running, writing.lab
    if lab and lab.results:  # it stays until another has been written to its end
        state[_WRITTEN] = writing
    label = "Write the lab file"
    hidden = st.checkbox(
        "Hide the answers",
        key="lab_hide_answers",
        help="This makes the map an exercise: each cell is covered until it has been played.",
    )
    if written := state.get(_WRITTEN):
        label = "Write it again with the new iterations" * (written.iterations != anew.iterations)
        name = written.instance.name
        download_button(
            "Download the lab", partial(written.lab.html, hidden), f"{file_stem(name)}_lab.html"
        )
        if written.instance != space.instance:
            label = "Write it again for this instance"
            st.caption(f"It was written for {literal(name or 'an earlier instance')}.", width=420)
    if running:
        watch(lambda: writing.job.running, running, partial(_progress, writing), 1)
    elif label:
        st.button(label, "lab_write", on_click=state.update, args=({_KEY: anew},))
    here = writing.instance == space.instance
    if writing.refusal and here:
        st.error(literal(writing.refusal), width=420)
    elif lab and (note := writing.job.error or lab.note * here):
        st.warning(literal(note), width=420)


def _progress(writing: _Writing) -> None:
    name = literal(writing.instance.name or "your instance")
    progress_bar(writing.job, f"Computing the lab of {name}")
    st.button("Cancel", "lab_cancel", on_click=writing.job.cancel)
