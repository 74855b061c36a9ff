"""The Run page: the controls, the player, and what can be taken away from a run."""

from pathlib import Path

import streamlit as st
from streamlit.typing import UploadedFile

from nqea.plots.run.race import RACES
from nqea.ui.component import component
from nqea.ui.proof_search import search_of
from nqea.ui.run import connection, controls, link, share
from nqea.ui.run.ending import ending
from nqea.ui.state import workspace
from nqea.ui.text import literal
from nqea.ui.widgets import bound_choice
from nqea.ui.workspace import Workspace
from nqea.words import amount

_ONE_RUN = "one"
_MODES = dict(
    zip((_ONE_RUN, *RACES), ("One run", "Race ratios", "Race learning rates"), strict=True)
)


def render() -> None:
    space = workspace()
    if not link.read_url(space):
        return
    connection.hear(space)
    if not space.presenting:
        with st.sidebar:
            controls.sidebar(space)
            share.open_saved(space)
    # Each container is always there, so that the player keeps its place in the page's tree.
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        (_presenter_toolbar if space.presenting else _toolbar)(space)
    connection.player()
    st.fragment(_below_the_player, key=connection.FRAGMENT)(space, _phase(space))
    link.write_url(space)
    st.html(Path(__file__).with_name("page.css"))
    if space.presenting:
        st.html(Path(__file__).with_name("present.css"))
        component("release_focus", "ui/run/release_focus.js")(key="release_focus")


def _phase(space: Workspace) -> tuple[object, ...]:
    """What the page shows outside the fragment. When this changes, all of it is drawn again.

    Streamlit runs only the fragment for an edit that falls in the same instant as a report of
    the player, so the widgets' values count too.
    """
    kinds = (str, int, float, list, UploadedFile)
    widgets = {key: value for key, value in st.session_state.items() if isinstance(value, kinds)}
    share = space.run.no1_share_now if space.presenting else None
    return space.run.id, space.run.cues, space.settings, share, _remarks(space), widgets


def _below_the_player(space: Workspace, phase: tuple[object, ...]) -> None:
    """The player's reports run only this."""
    connection.hear(space)
    hurried = connection.was_hurried()
    if _phase(space) != phase and not hurried:
        st.rerun()
    connection.answer(space, ask_again=hurried)
    run = space.run
    if run.results and (run.head or run.over) and not (run.playing or space.presenting):
        ending(space.player_input(until_head=True))


def _toolbar(space: Workspace) -> None:
    instance = space.instance
    with st.container(key="status", gap="xxsmall"):
        st.markdown(
            f"**{literal(instance.name or 'Your instance')}.** A quantum-inspired search fills a "
            f"knapsack of capacity {amount(instance.capacity)} with the items that earn most, "
            f"alone and in pairs. {_remarks(space)}"
        )
        if space.notice:
            st.warning(literal(space.notice))
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        _mode(space)
        enter = (space, "presenting", True)
        st.button("Present", key="present", on_click=setattr, args=enter, type="tertiary")
        share.share_link(space)


def _presenter_toolbar(space: Workspace) -> None:
    controls.presenter_controls(space)
    st.space("small")
    _mode(space)
    leave = (space, "presenting", False)
    st.button("Leave", on_click=setattr, args=leave, type="tertiary", shortcut="Esc")


def _mode(space: Workspace) -> None:
    def choose(mode: str) -> None:
        connection.hear(space)
        space.race(None if mode == _ONE_RUN else mode)

    st.segmented_control(
        "One run, or a race",
        format_func=_MODES.__getitem__,
        required=True,
        label_visibility="collapsed",
        **bound_choice("mode", _MODES, space.run.raced or _ONE_RUN, choose),
    )


def _remarks(space: Workspace) -> str:
    search = search_of(space.instance)
    note = space.player_input().longest.reference.note if space.run.results else ""
    remarks = [f":orange[{literal(note)}]"] * bool(note)
    return " ".join(remarks + [":gray[Looking for the optimum…]"] * search.searching)
