"""The page's answer in words, and what to try when marginal greedy wins."""

from html import escape

import streamlit as st

from nqea.errors import InputError
from nqea.experiments.judge.results import ResultTables
from nqea.ui import session
from nqea.ui.compare.state import compare_workspace
from nqea.ui.compare.workspace import MORE_BUDGET
from nqea.ui.state import current_instance

_LABELS = {
    "": f"Run with {MORE_BUDGET} times the budget",
    "marginal": "Try the stronger start",
    "elite": "Try learning from the best (elite)",
    "hybrid": "Try local search (hybrid)",
}


def conclusion(text: str, ending: str = "") -> None:
    """In bold, but for its ``ending``, which gets a line of its own."""
    opening, rest = escape(text.removesuffix(ending)), ending and f"<br>{escape(ending)}"
    st.html(
        f'<p data-conclusion style="margin:0"><b style="font-weight:600">{opening}</b>{rest}</p>'
    )


def remedies(results: ResultTables) -> None:
    """Each button changes the experiment and runs it."""
    win, space = results.greedy_win, compare_workspace()
    if not win.remedies:
        return
    best = next(cell for cell in results.design.cells if cell.name == win.best)
    with st.container(horizontal=True, gap="xsmall"):
        for remedy in win.remedies:
            if not st.button(_LABELS[next(iter(remedy.options.values()), "")]):
                continue
            try:
                space.remedy(best, remedy.options)
                plan = space.plan(space.instances.chosen(current_instance()))
                space.comparison.start(plan, session.client(), session.connection())
            except InputError as error:
                space.message = str(error)
            st.rerun()
