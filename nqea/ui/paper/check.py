"""The quick and the full check of the paper. The runs are seeded, so all tabs share them."""

import streamlit as st

from nqea.experiments.execute import pool
from nqea.paper.reproduction import FULL, QUICK, Reproduction, Scale
from nqea.ui.job import Job, Steps


class Check:
    """It keeps what it has when it stops."""

    def __init__(self, scale: Scale) -> None:
        self.work = Reproduction(scale)
        self.job = Job(self.work.progress)

    def steps(self) -> Steps:
        return self.work.run(pool.SHARED.client())


@st.cache_resource(show_spinner=False)
def checks() -> tuple[Check, Check]:
    """The quick one starts with the page's first visit."""
    quick = Check(QUICK)
    quick.job.start(quick.steps())
    return quick, Check(FULL)
