"""The Compare page: controls that rerun all of it, around one fragment that draws the results."""

from functools import partial

import streamlit as st

from nqea.errors import InputError
from nqea.ui import session
from nqea.ui.compare import experiment_frame, link, tune_frame
from nqea.ui.compare.sidebar import sidebar
from nqea.ui.compare.state import compare_workspace, guarded
from nqea.ui.compare.workspace import TUNE
from nqea.ui.shell import set_address
from nqea.ui.state import current_instance
from nqea.ui.text import literal
from nqea.ui.widgets import bound_choice


def render() -> None:
    if not link.read_url():
        return
    space = compare_workspace()
    with st.sidebar:
        sidebar(space)
    toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    toolbar.segmented_control(
        "Experiment",
        required=True,
        label_visibility="collapsed",
        wrap=True,
        **bound_choice("compare_kind", space.kinds, space.kind, partial(setattr, space, "kind")),
    )
    address = link.address_of(space)
    tuning, problems = space.kind == TUNE, [space.message_at(address)]
    design, tuner = None, None
    try:
        instances = space.instances.chosen(current_instance())
        if tuning:
            tuner = space.tune.plan(instances)
        else:
            design = space.plan(instances)
    except InputError as error:
        problems.append(str(error))
    with st.container():
        if space.offered:
            st.warning(literal(space.offered[0]))
            with st.container(horizontal=True):
                for label, yes in (("Keep mine", False), ("Replace", True)):
                    st.button(label, on_click=guarded(space.answer), args=(yes,))
        for problem in filter(None, problems):
            st.error(literal(problem))
        opened = st.session_state.get("opened_experiment")
        if opened and not tuning and (shown := space.comparison.experiment):
            opened.note(shown.outcomes.copy().values())
    with st.container():
        if tuning:
            tune_frame.show(space.tune, tuner, toolbar)
        else:
            experiment_frame.show(space.comparison, design, toolbar)
    if space.started:
        session.keep_longer()
    set_address(link.address_of(space, design))
    st.session_state["has_runs"] = bool(space.started)
