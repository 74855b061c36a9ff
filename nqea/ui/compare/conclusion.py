"""The page's answer in words, and what to try when marginal greedy wins."""

import re
from html import escape

import streamlit as st

from nqea.errors import InputError
from nqea.experiments.judge.against_greedy import GreedyWin
from nqea.solver.remedies import LONGER
from nqea.ui import session
from nqea.ui.compare.state import compare_workspace
from nqea.ui.state import current_instance


def conclusion(text: str, ending: str = "") -> None:
    """In bold, but for its ``ending``, which gets a line of its own. Short names stay whole."""
    opening, rest = escape(text.removesuffix(ending)), ending and f"<br>{escape(ending)}"
    words = f'<b style="font-weight:600">{opening}</b>{rest}'
    whole = re.sub("“[^<”]{1,30}”", r'<span style="white-space:nowrap">\g<0></span>', words)
    st.html(f'<p data-conclusion style="margin:0">{whole}</p>')


def remedies(win: GreedyWin) -> None:
    """Each button changes the experiment and runs it."""
    if win.best is None:
        return
    space = compare_workspace()
    with st.container(horizontal=True, gap="xsmall"):
        for label, options in [(f"{LONGER} times the budget", {}), *win.remedies]:
            if st.button(label, icon=":material/play_arrow:"):
                try:
                    space.remedy(win.best, options)
                    plan = space.plan(space.instances.chosen(current_instance()))
                    space.comparison.start(plan, session.client(), session.connection())
                except InputError as error:
                    space.message = str(error)
                st.rerun()
