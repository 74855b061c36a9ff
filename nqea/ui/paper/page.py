"""The Paper page: the answer, a verdict on each claim, and Table V recomputed."""

from pathlib import Path

import pandas as pd
import streamlit as st

from nqea.experiments.files import runs_as_csv
from nqea.paper.answer import NOTES, WHAT_WAS_RUN, answer
from nqea.paper.reproduction import FULL, READINGS, Reproduction
from nqea.plots.paper import table_v
from nqea.plots.paper.evidence import ABOUT, ABOUT_PISINGER, about_gaps, about_runs, report
from nqea.ui import background, session
from nqea.ui.chart import chart
from nqea.ui.download import download_button
from nqea.ui.paper.check import Check, checks
from nqea.ui.paper.claims import claims, unbroken
from nqea.ui.table import wide_table


def render() -> None:
    quick, full = checks()
    # Read before anything is drawn, so that whatever finishes meanwhile is drawn next time.
    pending = full if quick.work.finished else quick
    drawn = _state_of(pending)
    work = full.work if full.work.finished else quick.work
    st.html(Path(__file__).with_name("paper.css"))
    with st.container(horizontal_alignment="center"), st.container(width=1300):
        st.header("Do the paper's results hold?", anchor=False)
        with st.container(key="paper_answer"):
            if "table" in work.results:
                in_short, faithful, as_printed = answer(work.results["table"].runs)
                st.markdown(unbroken(f"**{in_short}** {faithful}\n\n{as_printed}"))
            else:
                st.markdown("The paper's instances are being run now. The answer will stand here.")
        st.caption(ABOUT)
        _toolbar(work, pending, drawn)
        claims(work)
        _table_v(work)
        _notes()


def _state_of(check: Check) -> tuple[bool, int]:
    return check.job.running, len(check.work.results)


def _toolbar(work: Reproduction, pending: Check, drawn: tuple[bool, int]) -> None:
    (running, _), job, tab = drawn, pending.job, session.connection()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.popover("Export", icon=":material/download:", disabled=not work.finished):
            download_button("Report as HTML", lambda: report(work), "paper.html")
            download_button("Runs as CSV", lambda: _csv(work), "paper.csv")
        if job.runs_for(tab) and pending.work is not work:
            st.button("Cancel", key="paper_more", on_click=job.cancel, args=(tab,))
        elif not (pending.work.finished or (running and pending.work is work)):
            st.button(
                "Continue the check" if job.begun and not running else "Check with more runs",
                key="paper_more",
                help=f"{FULL.table_seeds} seeds, and up to {max(FULL.survey):,} items. "
                "It takes a minute or two.",
                on_click=lambda: job.start(pending.steps(), tab),
            )
            if running:
                st.caption("The larger check is running for another visitor.", width="content")
    with st.container():
        background.failure(job)
        if running:
            background.watch(
                lambda: _state_of(pending),
                drawn,
                lambda: background.progress_bar(job, pending.work.stage),
                0.5,
            )


def _csv(work: Reproduction) -> bytes:
    parts = (
        results.runs.assign(part=f"ratios, {name}" if name in READINGS else name)
        for name, results in work.results.items()
    )
    return runs_as_csv(pd.concat(parts, ignore_index=True))


def _table_v(work: Reproduction) -> None:
    st.subheader("Table V, recomputed", anchor=False)
    measured = "table" in work.results
    with st.container(gap="xxsmall"):
        if measured:
            chart(table_v.gaps(work), "table-v")
            st.caption(about_gaps(work))
    with st.container(key="paper_tables"):
        wide_table(table_v.table(work), ABOUT_PISINGER)
        if measured:
            measure = st.segmented_control(
                "Our runs",
                list(table_v.MEASURES),
                default=next(iter(table_v.MEASURES)),
                required=True,
                wrap=True,
                key="paper_measure",
                persist_state="session",
            )
            wide_table(table_v.our_runs(work, measure), about_runs(work))


def _notes() -> None:
    sections = {"What was run": WHAT_WAS_RUN, "What the paper leaves open": NOTES}
    for column, (title, notes) in zip(st.columns(2, gap="large"), sections.items(), strict=True):
        column.subheader(title, anchor=False)
        column.markdown("\n".join(f"- **{name}.** {note}" for name, note in notes.items()))
