"""The Run page: the controls, the views, and the stream of frames while a run plays."""

from pathlib import Path

import streamlit as st

from nqea.plots.run import tables
from nqea.plots.run.scene import Scene
from nqea.ui.background import waiting_note
from nqea.ui.component import component
from nqea.ui.player import Player
from nqea.ui.proof_search import seek_proof
from nqea.ui.run import controls, link, share, stream, transport
from nqea.ui.run.ending import ending
from nqea.ui.run.views import Views
from nqea.ui.state import workspace
from nqea.ui.text import literal
from nqea.ui.widgets import bound
from nqea.ui.workspace import Workspace
from nqea.words import amount

_SCALES = {True: "Log gap", False: "Profit"}


def _phase(space: Workspace) -> tuple[object, ...]:
    """What the page shows beyond its frames. When this changes, all of it is drawn again."""
    share = space.no1_share_now if space.presenting else None
    search = seek_proof(space.instance)
    return space.playing, space.shown, share, search.proof, search.searching


def render() -> None:
    space = workspace()
    link.read_url(space)
    if not space.presenting:
        with st.sidebar:
            controls.sidebar(space)
            share.open_saved(space)
    player = space.prepare(patience=0.3)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        (_presenter_toolbar if space.presenting else _toolbar)(space)
    with st.container():  # always there, so that the charts keep their place in the page's tree
        if space.notice:
            st.warning(literal(space.notice))
    with st.container():
        if player is None:
            st.fragment(_wait_for_player, run_every=0.3)(space)
        else:
            _show(space, player)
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


def _wait_for_player(space: Workspace) -> None:
    if space.prepare(patience=0):
        st.rerun()
    st.info(waiting_note("Getting the run ready."), icon="spinner")
    st.skeleton(height=420)


def _show(space: Workspace, player: Player) -> None:
    phase, scene = _phase(space), space.scene(player)
    still = not space.playing and (player.begun or player.finished)
    transport.scrubber(space, scene)
    with st.container(key="status"):
        st.markdown(_status(space, scene, still))
    st.fragment(_views)(space, player, phase, stream.next_turn())
    if still and not space.presenting:
        ending(scene, space.log_gap)
    if seek_proof(space.instance).searching and not space.playing:
        st.fragment(_wait_for_reference, run_every=1)(space, phase)


def _views(space: Workspace, player: Player, phase: tuple[object, ...], turn: int) -> None:
    views = Views(space.scene(player), space.log_gap, space.playing, large=space.presenting)
    if not space.playing or not stream.asked_to_start(turn):
        return
    for number, send in stream.frames(space.next_frame):
        scene = space.scene(player)
        send(views.update(scene, number) | {"scrubber": transport.position(scene)})
        if _phase(space) != phase:
            break
    st.rerun()


def _wait_for_reference(space: Workspace, phase: tuple[object, ...]) -> None:
    if _phase(space) != phase:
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
    if seek_proof(space.instance).searching:
        parts.append(":gray[Looking for the optimum…]")
    if scene.reference.note:
        parts.append(f":orange[{literal(scene.reference.note)}]")
    return " · ".join(parts)
