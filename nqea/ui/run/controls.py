"""The settings in the sidebar."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from nqea.solver.options import OPTIONS, STAGES
from nqea.ui.picker.picker import instance_picker
from nqea.ui.run.connection import hear, hurry
from nqea.ui.widgets import bound, bound_choice, option_widget
from nqea.ui.workspace import Workspace

_MODES = {False: "Five stages", True: "Fixed ratio"}


def sidebar(space: Workspace) -> None:
    with st.container():
        instance_picker()
    control(space, "preset")
    with st.container(gap="xsmall"):
        if not _raced(space, "no1_share"):
            ratio(space)
    control(space, "learning_rate")
    with st.grid(3, min_column_width=60, gap="xsmall"):
        for name in ("iterations", "trials", "seed"):
            control(space, name)
    readings = st.expander("Readings of the paper", key="readings", on_change="rerun")
    if readings.open:
        with readings:
            st.caption("A preset is only a set of these values.")
            for name in (name for name, option in OPTIONS.items() if option.reading):
                control(space, name)


def presenter_controls(space: Workspace) -> None:
    def set_share(share: float) -> None:
        space.fixed_ratio = True
        _move(space, "no1_share", share)

    option = OPTIONS["no1_share"]
    if not space.fixed_ratio:
        option = replace(option, label="NO1 share (move it to leave the five stages)")
    if not _raced(space, "no1_share"):
        option_widget(option, (space.run.no1_share_now,), set_share, key="presenter_share")
    st.space("small")
    control(space, "learning_rate")


def control(space: Workspace, name: str) -> None:
    if not _raced(space, name):
        value = getattr(space.settings, name)
        option_widget(OPTIONS[name], value, partial(_move, space, name), key=f"option_{name}")


def ratio(space: Workspace) -> None:
    def set_fixed(fixed: bool) -> None:
        hear(space)
        space.set_fixed_ratio(fixed)

    def set_stage(stage: int, percent: float) -> None:
        shares = list(space.settings.no1_share)
        shares[stage] = round(percent / 100, 12)
        _move(space, "no1_share", shares)

    percents = [float(f"{100 * share:.10g}") for share in space.settings.no1_share]
    fixed = space.fixed_ratio and len(set(percents)) == 1
    st.segmented_control(
        "NO1 (explore) : NO2 (exploit)",
        format_func=_MODES.__getitem__,
        required=True,
        width="stretch",
        help="One ratio for the whole run, or one for each fifth of it (the paper's Table III).",
        **bound_choice("fixed_ratio", _MODES, fixed, set_fixed),
    )
    if fixed:
        control(space, "no1_share")
        return
    st.caption("NO1 share in each stage, %", help=OPTIONS["no1_share"].help)
    row = st.grid(STAGES, min_column_width=36, gap="xxsmall")
    for stage, percent in enumerate(percents):
        row.number_input(
            f"NO1 share in stage {stage + 1}, %",
            0.0,
            100.0,
            step=10.0,
            format="%g",
            label_visibility="collapsed",
            **bound(f"stage_{stage}", percent, partial(set_stage, stage)),
        )
    if small := next((percent for percent in percents if 0 < percent < 1), None):
        st.caption(
            f":orange[This is {small:g} %. If you meant {100 * small:g} %, type {100 * small:g}.]"
        )


def _move(space: Workspace, name: str, value: Any) -> None:
    hear(space)
    run = space.run
    space.set_option(name, value)
    if space.run is run:  # a branch, which the user is waiting to see
        hurry()


def _raced(space: Workspace, name: str) -> bool:
    """If the race sets this option, say so in the place of its control."""
    if raced := space.run.raced == name:
        st.caption(f"{OPTIONS[name].label}: each run of the race has its own.")
    return raced
