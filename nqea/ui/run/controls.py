"""The sidebar of Run, with the settings that are folded away."""

from functools import partial
from typing import Any

import streamlit as st

from nqea.solver.option_text import describe
from nqea.solver.options import APP_PRESET, OPTIONS, PRESET_WORDS
from nqea.solver.schedule import SCHEDULED, stages_of
from nqea.teaching.races import ABOUT_CONTROLS, RACES
from nqea.ui.picker.picker import instance_picker
from nqea.ui.run import share
from nqea.ui.run.connection import hear
from nqea.ui.widgets import bound, option_widget
from nqea.ui.workspace import Workspace

_STAGES_A_ROW = 5
_ABOUT_QUBITS = "Each item has a **qubit**, which holds its chance of being picked."
_ABOUT_GREEDY = (
    "**Greedy** packs what earns most for its weight. The search starts from the diagonal greedy, "
    "which ignores pairs. The one to beat is the marginal greedy, which counts them."
)
_ABOUT_DOTS = (
    "A **trial** is one solution that the search tries. In the cloud, each dot is a trial: orange "
    "from NO1, blue from NO2, and purple from the qubits alone. A dot above the line is a gain, "
    "and appears on the run's line too."
)


def sidebar(space: Workspace) -> None:
    with st.container():
        instance_picker()
    with st.container(gap="xsmall"):
        fold = st.expander("More settings", key="more_settings", on_change="rerun")
        if changed := _changed(space):
            st.markdown(" ".join(f":violet-badge[{words}]" for words in changed))
    if fold.open:
        with fold:
            _more_settings(space)
    about = [_ABOUT_QUBITS, *ABOUT_CONTROLS.values(), _ABOUT_GREEDY]
    raced = space.run.raced
    st.caption("\n\n".join([RACES[raced].about, *about] if raced else [*about, _ABOUT_DOTS]))


def _more_settings(space: Workspace) -> None:
    _control(space, "preset")
    if space.run.raced != "no1_share":
        with st.container(gap="xsmall"):
            _stages(space)
    _control(space, "iterations")
    with st.grid(2, min_column_width=60, gap="xsmall"):
        _control(space, "trials")
        _control(space, "seed")
    readings = st.expander("Readings of the paper", key="readings", on_change="rerun")
    if readings.open:
        with readings:
            st.caption("A preset is only a set of these values.")
            for name in (name for name, option in OPTIONS.items() if option.reading):
                _control(space, name)
    share.open_saved(space)


def _stages(space: Workspace) -> None:
    def set_stage(stage: int, percent: float) -> None:
        shares = list(stages_of(space.settings.no1_share))
        shares[stage] = round(percent / 100, 12)
        _move(space, "no1_share", shares)

    percents = list(map(_percent, stages_of(space.settings.no1_share)))
    st.caption("NO1 share in each stage of the run, %")
    row = st.grid(
        min(len(percents), _STAGES_A_ROW), min_column_width=34, gap="xxsmall", key="stages"
    )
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
        st.markdown(
            f":orange[This is {small:g} %. If you meant {100 * small:g} %, type {100 * small:g}.]"
        )


def _changed(space: Workspace) -> list[str]:
    """The folded settings that differ from their defaults."""
    settings = space.settings
    folded = settings.differences()
    for name in SCHEDULED:
        if len(set(stages_of(getattr(settings, name)))) == 1:  # its slider tells it all
            folded.pop(name, None)
    preset = [PRESET_WORDS[settings.preset].label] * (settings.preset != APP_PRESET)
    return preset + [describe(*item) for item in folded.items()]


def _control(space: Workspace, name: str) -> None:
    value = getattr(space.settings, name)
    option_widget(OPTIONS[name], value, partial(_move, space, name), key=f"option_{name}")


def _move(space: Workspace, name: str, value: Any) -> None:
    hear(space)
    space.set_option(name, value)


def _percent(share: float) -> float:
    return float(f"{100 * share:.10g}")
