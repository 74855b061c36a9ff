"""Step 7: guided experiments."""

import pandas as pd
import streamlit as st

from nqea.instances.recipes import from_recipe
from nqea.plots.learn.lesson import outcome
from nqea.teaching.lessons import LESSONS, SEEDS, Lesson
from nqea.ui.background import waiting_note
from nqea.ui.chart import chart
from nqea.ui.state import open_compare, open_run, set_instance
from nqea.ui.widgets import bound_choice

_TITLES = list(LESSONS)


def open_lesson() -> str:
    return st.session_state.get("learn_lesson", _TITLES[0])


def step() -> None:
    title = open_lesson()
    st.pills(
        "Experiment",
        required=True,
        label_visibility="collapsed",
        wrap=True,
        **bound_choice("learn_lessons", _TITLES, title, _open),
    )
    lesson, tested = LESSONS[title], st.session_state.setdefault("learn_tested", set())
    st.markdown(lesson.question)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        prediction = st.radio(
            "Your prediction",
            lesson.predictions,
            index=None,
            horizontal=True,
            disabled=title in tested,
            key=f"learn {title}",
            persist_state="session",
        )
        ready = prediction is not None and title not in tested
        st.button("Run it", on_click=tested.add, args=(title,), disabled=not ready, type="primary")
    picture, words = st.columns([3, 2], gap="large")
    runs = None
    if title in tested:
        with picture, st.spinner(waiting_note(f"Running every setting with {SEEDS} seeds.")):
            runs = _runs(title)
    with picture:
        chart(outcome(lesson, runs), "lesson")
    if runs is not None:
        with words:
            _explain(lesson, prediction)
            for following in _TITLES[_TITLES.index(title) + 1 :][:1]:
                st.button("Next experiment", on_click=_open, args=(following,), type="primary")


def _open(title: str) -> None:
    st.session_state["learn_lesson"] = title


def _explain(lesson: Lesson, prediction: str | None) -> None:
    answer = lesson.predictions[lesson.answer]
    verdict = "As you predicted" if prediction == answer else "What happened"
    st.markdown(f"**{verdict}: {answer[0].lower()}{answer[1:]}.** {lesson.explanation}")
    series, setting = lesson.to_watch
    recipe = lesson.series[series].recipe
    st.caption(f"A small dot is one run, and a large dot is the mean of {SEEDS}.")
    with st.container(horizontal=True):
        if st.button("Watch it on Run"):
            open_run(from_recipe(recipe), **lesson.options(series, setting))
        if st.button("Study it on Compare"):
            set_instance(from_recipe(recipe))
            open_compare(lesson.configurations(recipe), SEEDS)


@st.cache_resource(show_spinner=False)
def _runs(title: str) -> pd.DataFrame:
    """Computed once a server, even if a whole class asks at once."""
    return LESSONS[title].runs(SEEDS)
