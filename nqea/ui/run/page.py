"""The Run page: controls that rerun all of it, around one fragment that draws the frames."""

from pathlib import Path
from typing import NamedTuple

import streamlit as st

from nqea.plots.numbers import amount
from nqea.plots.run import tables
from nqea.plots.run.scene import Scene
from nqea.solver.settings import Settings
from nqea.ui.background import waiting_note
from nqea.ui.component import component
from nqea.ui.player import FRAME_SECONDS
from nqea.ui.run import controls, link, share, transport, views
from nqea.ui.run.ending import ending
from nqea.ui.state import workspace
from nqea.ui.text import literal
from nqea.ui.widgets import bound
from nqea.ui.workspace import Workspace

_SCALES = {True: "Log gap", False: "Profit"}


class _Phase(NamedTuple):
    """What the page outside the fragment depends on. When it changes, all is drawn again."""

    playing: bool
    preparing: bool
    finished: bool
    proving: bool
    controls: tuple[Settings, float | None]

    @classmethod
    def of(cls, space: Workspace) -> "_Phase":
        player = space.player
        finished = player is not None and player.finished
        controls = space.shown, space.no1_share_now if space.presenting else None
        return cls(space.playing, player is None, finished, space.reference.searching, controls)

    @property
    def frame_interval(self) -> float | None:
        if self.preparing:
            return 0.3
        return FRAME_SECONDS if self.playing else 1 if self.proving else None


def render() -> None:
    space = workspace()
    link.read_url(space)
    if not space.presenting:
        with st.sidebar:
            controls.sidebar(space)
            share.open_saved(space)
    space.prepare(patience=0.3)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        (_presenter_toolbar if space.presenting else _toolbar)(space)
    with st.container():  # always there, so that the charts keep their place in the page's tree
        if space.notice:
            st.warning(literal(space.notice))
    phase = _Phase.of(space)
    st.fragment(_frame, run_every=phase.frame_interval)(space, phase)
    link.write_url(space)
    if space.presenting:
        st.html(Path(__file__).with_name("present.css"))
        component("release_focus", "ui/run/release_focus.js")(key="release_focus")


def _toolbar(space: Workspace) -> None:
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
    with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center"):
        if space.earlier:
            st.button("Clear earlier runs", on_click=space.clear_earlier, type="tertiary")
        st.button("Present", on_click=setattr, args=(space, "presenting", True), type="tertiary")
        share.share_link(space)


def _presenter_toolbar(space: Workspace) -> None:
    transport.buttons(space, keys=True)
    st.space("small")
    controls.presenter_controls(space)
    leave = (space, "presenting", False)
    st.button("Leave", on_click=setattr, args=leave, type="tertiary", shortcut="Esc")


def _frame(space: Workspace, drawn_for: _Phase) -> None:
    player = space.prepare(patience=0)
    space.next_frame()
    if player is None:
        st.info(waiting_note("Getting the run ready."), icon="spinner")
        st.skeleton(height=420)
    else:
        scene = space.scene(player)
        still = not space.playing and (player.begun or player.finished)
        transport.scrubber(space, scene)
        with st.container(key="status"):
            st.markdown(_status(space, scene, still))
        views.headline(scene)
        if space.presenting:
            views.large_views(scene, space.log_gap)
        else:
            views.all_views(scene, space.log_gap, live=space.playing)
            if still:
                ending(scene, space.log_gap)
    if _Phase.of(space) != drawn_for:
        st.rerun()


def _status(space: Workspace, scene: Scene, still: bool) -> str:
    instance = scene.instance
    parts = [f"**{literal(instance.name or 'Your instance')}**"]
    parts.append(f"capacity {amount(instance.capacity)}")
    if still:
        parts.append(tables.outcome(scene))
    elif not space.playing:
        parts.append("Press Run, then move the ratio or the learning rate as it plays.")
    if space.waits_for_next_run:
        parts.append(":orange[New settings wait for the next run.]")
    elif space.cues and not still:
        parts.append(":gray[Changes are cued; moving a control drops them.]")
    if space.reference.searching:
        parts.append(":gray[Looking for the optimum…]")
    return " · ".join(parts)
