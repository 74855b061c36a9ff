"""Saying that the numbers on a page come from a saved file, and checking that file."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import streamlit as st
from streamlit.typing import UploadedFile

from nqea.ui import session
from nqea.ui.background import progress_bar, watch
from nqea.ui.job import Job
from nqea.ui.text import literal

if TYPE_CHECKING:
    from nqea.experiments.verify.check import Check

_MOST_SECONDS = 240
_ENDINGS = {
    "reproduces": ("green", "It reproduces: running it again gave the same numbers."),
    "differs": ("red", "It does not reproduce."),
    "unchecked": ("orange", "It could not be checked."),
    "damaged": ("red", "It is damaged."),
}


class OpenedFile:
    """``runs`` are the live run, or the outcomes, that were made from the file."""

    def __init__(self, file: UploadedFile, runs: Iterable[object]) -> None:
        self._name, self._content = file.name, file.getvalue()
        self._runs = {id(run): run for run in runs}
        self._job = Job()
        self._check: Check | None = None

    def note(self, shown: Iterable[object]) -> None:
        """For as long as any of the runs that are ``shown`` is one of the file's."""
        if self._runs.keys().isdisjoint(map(id, shown)):
            return
        job, words = self._job, f"These numbers come from the file {literal(self._name)}."
        running, finished = job.running, job.finished
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            if self._check and finished:
                colour, ending = _ENDINGS[self._check.row["status"]]
                words += f" :{colour}[**{ending}**] {literal(self._check.row['finding'])}"
            elif job.error:
                words += f" :orange[**It could not be checked.**] {literal(job.error)}"
            st.markdown(words, width="content")
            if running:
                watch(lambda: job.running, True, lambda: progress_bar(job, "Running it again"), 1)
                st.button("Cancel", "stop_check", on_click=job.cancel)
            elif not finished:
                st.button("Check by running it again", "check_file", on_click=self._start)

    def _start(self) -> None:
        from nqea.experiments.verify.check import Check  # slow to load, with pandas

        check = Check(self._name, _MOST_SECONDS)
        client, tab = session.client(), session.connection()
        self._check, self._job = check, Job(lambda: check.progress, client.clock)
        self._job.start(check.steps(self._content, client), tab)
