"""The two sliders above the charts, and the settings that are folded away in the sidebar."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from nqea.solver.option_text import describe
from nqea.solver.options import APP_PRESET, OPTIONS, PRESET_WORDS, STAGES, TABLE_III
from nqea.teaching.races import ABOUT_CONTROLS, RACES
from nqea.ui.picker.picker import instance_picker
from nqea.ui.run import share
from nqea.ui.run.connection import hear, hurry
from nqea.ui.widgets import bound, option_widget
from nqea.ui.workspace import Workspace

_ABOUT_QUBITS = "Each item has a **qubit**, which holds its chance of being picked."
_ABOUT_GREEDY = (
    "**Greedy** packs what earns most for its weight. The search starts from the diagonal greedy, "
    "which ignores pairs. The one to beat is the marginal greedy, which counts them."
)
_ABOUT_DOTS = "Each **dot** on the run's line is a gain: orange by NO1, and blue by NO2."
_RATE = replace(
    OPTIONS["learning_rate"], label="Learning rate, Δθ", help=ABOUT_CONTROLS["learning_rate"]
)


def sliders(space: Workspace) -> None:
    with st.container(key="sliders", horizontal=True, vertical_alignment="center", gap="medium"):
        if not _raced(space, "no1_share"):
            _ratio(space)
        if not _raced(space, "learning_rate"):
            move = partial(_move, space, "learning_rate", play=True)
            option_widget(_RATE, space.settings.learning_rate, move, key="slider_rate")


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


def _ratio(space: Workspace) -> None:
    def set_staged(staged: bool) -> None:
        hear(space)
        space.set_staged(staged)

    now = _percent(space.run.no1_share_now)
    st.select_slider(
        "Explore (NO1) ↔ exploit (NO2)",
        sorted({now, *map(float, range(0, 101, 5))}, reverse=True),
        format_func=lambda percent: f"NO1 {percent:g} %",
        help=ABOUT_CONTROLS["no1_share"],
        **bound(
            "slider_ratio", now, lambda percent: _move(space, "no1_share", percent / 100, play=True)
        ),
    )
    label = "The paper's stages" if space.stages == TABLE_III else "Your five stages"
    st.checkbox(label, **bound("slider_staged", space.staged, set_staged))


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
        shares = list(space.settings.no1_share)
        shares[stage] = round(percent / 100, 12)
        _move(space, "no1_share", shares)

    percents = list(map(_percent, space.settings.no1_share))
    st.caption("NO1 share in each fifth of the run, %")
    row = st.grid(STAGES, min_column_width=34, gap="xxsmall", key="stages")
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
    folded.pop("learning_rate", None)
    if not space.staged:
        folded.pop("no1_share", None)
    preset = [PRESET_WORDS[settings.preset].label] * (settings.preset != APP_PRESET)
    return preset + [describe(*item) for item in folded.items()]


def _control(space: Workspace, name: str) -> None:
    value = getattr(space.settings, name)
    option_widget(OPTIONS[name], value, partial(_move, space, name), key=f"option_{name}")


def _move(space: Workspace, name: str, value: Any, play: bool = False) -> None:
    hear(space)
    run = space.run
    space.set_option(name, value, play)
    if space.run is run:  # a branch, which the user is waiting to see
        hurry()


def _percent(share: float) -> float:
    return float(f"{100 * share:.10g}")


def _raced(space: Workspace, name: str) -> bool:
    """If the race sets this option, say so in the place of its control."""
    if raced := space.run.raced == name:
        st.caption(f"Each run of this race has its own {OPTIONS[name].label.replace('L', 'l')}.")
    return raced
