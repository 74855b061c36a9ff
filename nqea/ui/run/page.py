"""The Run page: controls that rerun all of it, around one fragment that draws the frames."""

import streamlit as st

from nqea.plots.numbers import amount
from nqea.plots.run import tables
from nqea.plots.run.scene import stated_reference
from nqea.ui.background import waiting_note
from nqea.ui.player import FRAME_SECONDS
from nqea.ui.run import controls, transport, views
from nqea.ui.run.ending import ending
from nqea.ui.state import workspace
from nqea.ui.text import literal
from nqea.ui.widgets import bound
from nqea.ui.workspace import Workspace

_SCALES = {True: "Log gap", False: "Profit"}
_POLL_SECONDS = 0.3


def render() -> None:
    space = workspace()
    with st.sidebar:
        controls.sidebar(space)
    space.prepare(patience=0.3)
    _toolbar(space)
    phase = _phase(space)
    interval = _POLL_SECONDS if space.player is None else FRAME_SECONDS if space.playing else None
    st.fragment(_frame, run_every=interval)(space, phase)


def _toolbar(space: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        transport.buttons(space)
        transport.speed(space)
        st.segmented_control(
            "Scale",
            _SCALES,
            format_func=_SCALES.__getitem__,
            required=True,
            label_visibility="collapsed",
            **bound("log_gap", space.log_gap, lambda log: setattr(space, "log_gap", log)),
        )
        st.space("stretch")
        if space.earlier:
            st.button("Clear earlier runs", on_click=space.clear_earlier, type="tertiary")


def _phase(space: Workspace) -> tuple[bool, ...]:
    """What the controls outside the fragment depend on."""
    player = space.player
    return (space.playing, player is None, player is not None and player.finished)


def _frame(space: Workspace, drawn_for: tuple[bool, ...]) -> None:
    player = space.prepare(patience=0)
    space.next_frame()
    if player is None:
        st.info(waiting_note("Getting the run ready."), icon="spinner")
        st.skeleton(height=420)
    else:
        instance = space.instance
        scene = space.scene(player, stated_reference(instance))
        transport.scrubber(space, scene)
        about = f"**{literal(instance.name)}** · capacity {amount(instance.capacity)}"
        still = not space.playing and (player.begun or player.finished)
        st.markdown(f"{about} · {tables.outcome(scene)}" if still else about)
        views.headline(scene)
        views.all_views(scene, space.log_gap, live=space.playing)
        if still:
            ending(scene)
    if _phase(space) != drawn_for:
        st.rerun()
