"""The Paper page: Table V and the paper's claims, recomputed on request."""

import streamlit as st

from nqea.experiments.results import ResultTables
from nqea.paper.reproduction import HYBRID_ITERATIONS, ITERATIONS, Reproduction, Scale
from nqea.plots.paper import table_v
from nqea.ui import background, session
from nqea.ui.chart import chart
from nqea.ui.job import Job
from nqea.ui.paper.claims import claims
from nqea.ui.table import wide_table

_SCALES = {
    "Full": Scale(),
    "Quick": Scale(table_seeds=3, ratio_seeds=8, survey=((50, 2), (100, 2), (400, 1))),
}
_SOURCE = (
    "Apurva Narayan and C. Patvardhan, *A Novel Quantum Evolutionary Algorithm for Quadratic "
    "Knapsack Problem*. **literal** is its pseudo-code as printed. **paper** repairs by marginal "
    "profit, refills, and crosses every solution. **hybrid** adds local search, and is not theirs."
)
_CAVEATS = """
- **50 items:** the paper prints 88,252, one more than this instance's optimum. It is a misprint, or
  another instance.
- **350 items:** the paper gives no generator settings. A search recovered the other six instances,
  but not this one.
- **Greedy:** the printed column is not the paper's own diagonal greedy, and no other rule that was
  tried gives it. It stands here only as printed.
"""


class Recomputation:
    """What a tab remembers of this page at one scale."""

    def __init__(self, scale: Scale) -> None:
        self.work = Reproduction(scale)
        self.job: Job | None = None
        for position in range(len(self.work.instances)):
            self.work.table.baselines_for(position)

    @property
    def running(self) -> bool:
        return self.job is not None and self.job.running

    def start(self) -> None:
        if not self.running:
            self.job = Job(self.work.run(session.lane()), self.work.progress, session.connection())


def render() -> None:
    st.header("Do the paper's results hold?", anchor=False)
    st.caption(_SOURCE)
    toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    scale = toolbar.segmented_control(
        "How many runs",
        list(_SCALES),
        default="Full",
        required=True,
        key="paper_scale",
        persist_state="session",
        label_visibility="collapsed",
    )
    if (key := f"paper_sheet_{scale}") not in st.session_state:
        with st.spinner(background.waiting_note("Packing greedily.")):
            st.session_state[key] = Recomputation(_SCALES[scale])
    recomputation: Recomputation = st.session_state[key]
    running = recomputation.running
    if recomputation.job and running:
        toolbar.button("Cancel", icon=":material/stop:", on_click=recomputation.job.cancel)
    else:
        toolbar.button(
            "Continue" if recomputation.job and not recomputation.work.finished else "Recompute",
            icon=":material/play_arrow:",
            type="primary",
            on_click=recomputation.start,
            disabled=recomputation.work.finished,
        )
    st.fragment(_frame, run_every=1.0 if running else None)(recomputation, running)


def _frame(recomputation: Recomputation, drawn_running: bool) -> None:
    if recomputation.running != drawn_running:
        st.rerun()
    work = recomputation.work
    with st.container():
        background.failure(recomputation.job)
        if recomputation.job and drawn_running:
            background.progress_bar(recomputation.job, work.stage)
    results = ResultTables(work.table)
    about = "A preset's dot is its median run, and its bar spans all runs."
    with st.container(gap="xxsmall"):
        st.subheader("Table V", anchor=False, help=about)
        chart(table_v.gaps(work, results), "table-v", live=drawn_running)
    seeds = results.balanced["seed"].nunique()
    method = (
        f"Best, median and hits of the optimum over {seeds} seeds, with up to "
        f"{ITERATIONS:,} iterations a run ({HYBRID_ITERATIONS} for hybrid)."
    )
    wide_table(
        table_v.table(work, results), method if seeds else "Recompute adds our runs and proofs."
    )
    st.caption(_CAVEATS)
    claims(work)
