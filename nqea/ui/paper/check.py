"""The quick and the full check of the paper. The runs are seeded, so all tabs share them."""

from collections.abc import Callable

import streamlit as st

from nqea.experiments.execute import pool
from nqea.paper.reproduction import FULL, QUICK, Reproduction, Scale
from nqea.ui.job_owner import JobOwner


class Check(JobOwner):
    def __init__(self, scale: Scale) -> None:
        self.work = Reproduction(scale)

    def start(self, wanted: Callable[[], bool]) -> None:
        """It goes on for as long as it is ``wanted``, and keeps what it has when it stops."""
        self.keep_going(self.work.run(pool.SHARED.client()), wanted, self.work.progress)


@st.cache_resource(show_spinner=False)
def checks() -> tuple[Check, Check]:
    """The quick one starts with the page's first visit."""
    quick = Check(QUICK)
    quick.start(lambda: True)
    return quick, Check(FULL)
