"""The lessons run in the browser. The server computes the parts that they ask for."""

from pathlib import Path
from typing import Any

import streamlit as st

from nqea.files.recipes import from_recipe
from nqea.plots.encode import to_json
from nqea.plots.html import PLAYER_FILES
from nqea.plots.learn import course
from nqea.solver.options import APP_PRESET
from nqea.teaching.lessons import LESSONS, SAMPLE, SEEDS
from nqea.ui.background import compiling, waiting_note
from nqea.ui.chart import plotly_path
from nqea.ui.component import component
from nqea.ui.job import Job, Steps
from nqea.ui.shell import go_to
from nqea.ui.state import open_compare, open_run, set_instance
from nqea.ui.text import literal

_FILES = (*PLAYER_FILES, *course.STEP_FILES, "ui/load_plotly.js", "ui/learn/mount.js")
_POLL_SECONDS = 0.25


def render() -> None:
    st.html(Path(__file__).with_name("learn.css"))
    said = st.session_state.get("lessons", {})
    if (request := said.get("open")) and request != st.session_state.get("lessons_opened"):
        st.session_state["lessons_opened"] = request
        _open(request)
    wanted = said.get("wanted")
    data = {"wanted": wanted, "part": wanted and _part(wanted), "plotly": plotly_path()}
    with compiling():
        data["outline"] = _outline()
    mount = component("lessons", *_FILES)
    heard = mount(
        key="lessons", data=data, on_wanted_change=lambda: None, on_open_change=lambda: None
    )
    # A server that had forgotten the tab hears its requests only once the lessons are mounted.
    if any(heard.get(name) != said.get(name) for name in ("wanted", "open")):
        st.rerun()


@st.cache_resource(show_spinner=False)
def _outline() -> str:
    return to_json(course.outline())


@st.cache_resource(show_spinner=False, max_entries=100, validate=lambda job: not job.error)
def _job(name: str) -> Job:
    """A part is computed once a server, even if a whole class asks at once."""
    return Job()


def _part(name: str) -> str | None:
    """Writing the note lets Streamlit end the wait, if the reader has moved on."""

    def steps() -> Steps:
        step, number = name.split("/")
        yield
        return to_json(course.part(step, int(number)))

    job = _job(name)
    while job.ask(steps()):
        if not job.wait(_POLL_SECONDS):
            note = waiting_note("Running the solver…")
            st.html(f'<style>.nqea-lessons {{ --waiting: "{note}" }}</style>')
    if job.error:
        st.error(f"This part of the lesson could not be computed: {literal(job.error)}")
    return job.result


def _open(request: dict[str, Any]) -> None:
    if request["page"] == "paper":
        go_to("paper")
    if "experiment" not in request:
        open_run(from_recipe(SAMPLE), preset=APP_PRESET)
    lesson = list(LESSONS.values())[request["experiment"]]
    series, setting = lesson.to_watch
    recipe = lesson.series[series].recipe
    if request["page"] == "run":
        open_run(from_recipe(recipe), seed=lesson.watched()[0], **lesson.options(series, setting))
    set_instance(from_recipe(recipe))
    recipes = dict.fromkeys(each.recipe for each in lesson.series.values())
    files = list(map(from_recipe, recipes)) if len(recipes) > 1 else []
    open_compare(lesson.configurations(recipe), SEEDS, files)
