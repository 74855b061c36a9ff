"""The Run page: the controls, the player, and what can be taken away from a run."""

from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.typing import UploadedFile

from nqea.teaching.races import RACES
from nqea.ui.background import first_compilation
from nqea.ui.component import component
from nqea.ui.proof_search import search_of
from nqea.ui.run import connection, controls, link, share
from nqea.ui.run.ending import ending
from nqea.ui.screen import player_input
from nqea.ui.state import workspace
from nqea.ui.text import literal
from nqea.ui.widgets import bound_select
from nqea.ui.workspace import MAP, Workspace
from nqea.words import amount

_ONE_RUN = "one"
_MODES = {_ONE_RUN: "One run", **{key: race.label for key, race in RACES.items()}}
_MODES[MAP] = "Map of settings"


def render() -> None:
    space = workspace()
    if not link.read_url(space):
        return
    connection.hear(space)
    if not space.presenting:
        with st.sidebar:
            controls.sidebar(space)
    remarks = _remarks(space)  # once, so that a proof that ends meanwhile counts as a change
    # Each container is always there, so that the player keeps its place in the page's tree.
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="toolbar"):
        _toolbar(space, remarks)
    connection.player()
    st.fragment(_around_the_player)(space, _phase(space, remarks))
    link.write_url(space)
    st.html(Path(__file__).with_name("page.css"))
    if space.presenting:
        st.html(Path(__file__).with_name("present.css"))
        component("release_focus", "ui/run/release_focus.js")(key="release_focus")


def _phase(space: Workspace, remarks: str) -> tuple[object, ...]:
    """What the page shows outside the fragment. When this changes, all of it is drawn again.

    Streamlit runs only the fragment for an edit or a press that follows a report of the player
    in the same instant, so the widgets' values count too. A button on this page therefore needs
    a key, to be seen here, and a callback, because its own answer lasts for that run alone.
    """
    kinds = (str, int, float, list, UploadedFile)
    state = st.session_state.to_dict()  # far quicker than key by key
    widgets = {key: value for key, value in state.items() if isinstance(value, kinds)}
    return space.run.id, space.run.cues, space.settings, space.presenting, remarks, widgets


def _around_the_player(space: Workspace, phase: tuple[object, ...]) -> None:
    """The player's reports run only this."""
    run, branches = space.run, len(space.run.branches)
    connection.hear(space)
    # The user is waiting to see a branch, so the rest of the page follows at the next report.
    hurried = space.run is run and len(run.branches) > branches
    proving = search_of(space.instance).searching  # read first, or its end could go unseen
    if _phase(space, _remarks(space)) != phase and not hurried:
        st.rerun()
    connection.answer(space, ask_again=hurried or proving)
    if not run.results:
        first_compilation()
    begun = run.head or run.over or not space.instance.recipe
    if run.results and begun and not (run.playing or space.presenting):
        ending(player_input(space, until_head=True), space.best)


def _toolbar(space: Workspace, remarks: str) -> None:
    def choose(mode: str) -> None:
        connection.hear(space)
        space.watch(None if mode == _ONE_RUN else mode)

    instance, mode = space.instance, MAP if space.mapping else space.run.raced or _ONE_RUN
    with st.container(key="status", gap="xxsmall"):
        st.markdown(
            f"**{literal(instance.name or 'Your instance')}.** A quantum-inspired search fills a "
            f"knapsack of capacity {amount(instance.capacity)} with the items that earn most, "
            f"alone and in pairs. {remarks}"
        )
        if space.notice:
            st.warning(literal(space.notice))
        if (opened := st.session_state.get("opened_run")) and not space.run.branches:
            opened.note([space.run])
    with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xsmall"):
        st.selectbox(
            "What to watch",
            format_func=_MODES.__getitem__,
            label_visibility="collapsed",
            filter_mode=None,
            width=190,
            **bound_select("mode", _MODES, mode, choose),
        )
        turn: dict[str, Any] = {
            "key": f"present_{space.presenting}",  # Leave must not inherit the focus, and so Space
            "on_click": setattr,
            "args": (space, "presenting", not space.presenting),
        }
        if space.presenting:
            st.button("Leave", type="tertiary", shortcut="Esc", **turn)
        else:
            st.button("Present", type="tertiary", **turn)
            share.share_link(space)


def _remarks(space: Workspace) -> str:
    instance, search = space.instance, search_of(space.instance)
    note = space.reference.note if space.run.results else ""
    remarks = [f":orange[{literal(each)}]" for each in (note, search.error) if each]
    remarks += [":orange[Part of its file was left out.]"] * bool(instance.left_out)
    if not instance.recipe and space.run.results:
        remarks.append("[See the best selection so far.](#answer)")
    return " ".join(remarks + ["Looking for the optimum…"] * search.searching)
