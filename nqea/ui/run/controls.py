"""The settings in the sidebar."""

from dataclasses import replace
from functools import partial

import streamlit as st

from nqea.solver.options import OPTIONS, STAGES
from nqea.ui.picker.picker import instance_picker
from nqea.ui.widgets import bound, option_widget
from nqea.ui.workspace import Workspace

_MODES = {False: "Five stages", True: "Fixed ratio"}


def sidebar(space: Workspace) -> None:
    with st.container():
        instance_picker()
    control(space, "preset")
    with st.container(gap="xsmall"):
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
        space.set_option("no1_share", share)

    option = OPTIONS["no1_share"]
    if not space.fixed_ratio:
        option = replace(option, label="NO1 share (move it to leave the five stages)")
    option_widget(option, (space.no1_share_now,), set_share, key="presenter_share")
    st.space("small")
    control(space, "learning_rate")


def control(space: Workspace, name: str) -> None:
    value = getattr(space.shown, name)
    option_widget(OPTIONS[name], value, partial(space.set_option, name), key=f"option_{name}")


def ratio(space: Workspace) -> None:
    def set_stage(stage: int, percent: int) -> None:
        shares = list(space.shown.no1_share)
        shares[stage] = percent / 100
        space.set_option("no1_share", shares)

    fixed = space.fixed_ratio and len(set(space.shown.no1_share)) == 1
    st.segmented_control(
        "NO1 (explore) : NO2 (exploit)",
        _MODES,
        format_func=_MODES.__getitem__,
        required=True,
        width="stretch",
        help="One ratio for the whole run, or one for each fifth of it (the paper's Table III).",
        **bound("fixed_ratio", fixed, space.set_fixed_ratio),
    )
    if fixed:
        control(space, "no1_share")
        return
    st.caption("NO1 share in each stage, %", help=OPTIONS["no1_share"].help)
    row = st.grid(STAGES, min_column_width=36, gap="xxsmall")
    for stage in range(STAGES):
        percent = round(100 * space.shown.no1_share[stage])
        row.number_input(
            f"NO1 share in stage {stage + 1}, %",
            0,
            100,
            step=10,
            label_visibility="collapsed",
            **bound(f"stage_{stage}", percent, partial(set_stage, stage)),
        )
