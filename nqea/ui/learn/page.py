"""The lessons run in the browser. The server computes the parts that they ask for."""

from concurrent.futures import Future, wait
from pathlib import Path
from typing import Any

import streamlit as st

from nqea import threads
from nqea.files.recipes import from_recipe
from nqea.plots.encode import to_json
from nqea.plots.html import PLAYER_FILES
from nqea.plots.learn import course
from nqea.solver.options import APP_PRESET
from nqea.teaching.lessons import LESSONS, SAMPLE, SEEDS
from nqea.ui.background import compiling, waiting_note
from nqea.ui.chart import plotly_path
from nqea.ui.component import component
from nqea.ui.shell import go_to
from nqea.ui.state import open_compare, open_run, set_instance

_FILES = (*PLAYER_FILES, *course.STEP_FILES, "ui/load_plotly.js", "ui/learn/mount.js")
_POLL_SECONDS = 0.25


def render() -> None:
    st.html(Path(__file__).with_name("learn.css"))
    said = st.session_state.get("lessons", {})
    if request := said.get("open"):
        _open(request)
    wanted = said.get("wanted")
    data = {"wanted": wanted, "part": wanted and _awaited(_part(wanted)), "plotly": plotly_path()}
    with compiling():
        data["outline"] = _outline()
    mount = component("lessons", *_FILES)
    mount(key="lessons", data=data, on_wanted_change=lambda: None, on_open_change=lambda: None)


@st.cache_resource(show_spinner=False)
def _outline() -> str:
    return to_json(course.outline())


def _not_failed(part: Future[str]) -> bool:
    return not (part.done() and part.exception())


@st.cache_resource(show_spinner=False, max_entries=100, validate=_not_failed)
def _part(name: str) -> Future[str]:
    """Computed once a server, even if a whole class asks at once."""
    step, number = name.split("/")
    return threads.start(lambda: to_json(course.part(step, int(number))))


def _awaited(part: Future[str]) -> str:
    """Writing the note lets Streamlit end the wait, if the reader has moved on."""
    while wait([part], _POLL_SECONDS).not_done:
        note = waiting_note("Running the solver…")
        st.html(f'<style>.nqea-lessons {{ --waiting: "{note}" }}</style>')
    return part.result()


def _open(request: dict[str, Any]) -> None:
    if request["page"] == "paper":
        go_to("paper")
    if "experiment" not in request:
        open_run(from_recipe(SAMPLE), preset=APP_PRESET)
    lesson = list(LESSONS.values())[request["experiment"]]
    series, setting = lesson.to_watch
    recipe = lesson.series[series].recipe
    if request["page"] == "run":
        open_run(from_recipe(recipe), **lesson.options(series, setting))
    set_instance(from_recipe(recipe))
    open_compare(lesson.configurations(recipe), SEEDS)
