"""Step 7: guided experiments."""

from functools import cache

import streamlit as st

from nqea.experiments.design import make_design
from nqea.experiments.experiment import Experiment
from nqea.experiments.results import ResultTables
from nqea.instances.samples import sample
from nqea.plots.experiments.spread import final_gaps
from nqea.teaching.lessons import LESSONS, SAMPLE, SEEDS, Lesson
from nqea.ui.chart import chart
from nqea.ui.state import open_compare, open_run, set_instance
from nqea.words import percent


def step() -> None:
    title = st.pills(
        "Experiment",
        list(LESSONS),
        default=next(iter(LESSONS)),
        required=True,
        key="learn_lesson",
        persist_state="session",
        label_visibility="collapsed",
        wrap=True,
    )
    lesson = LESSONS[title]
    tested = st.session_state.setdefault("learn_tested", set())
    words, picture = st.columns([2, 3], gap="large")
    with words:
        st.markdown(lesson.question)
        prediction = st.radio(
            "Your prediction",
            lesson.predictions,
            index=None,
            disabled=title in tested,
            key=f"learn {title}",
            persist_state="session",
        )
        if title not in tested:
            st.button("Run it", on_click=tested.add, args=(title,), disabled=prediction is None)
    with picture:
        if title not in tested:
            st.info(f"Predict first. Each variant then runs with {SEEDS} seeds on 100 items.")
            return
        with st.spinner(f"Running {SEEDS * len(lesson.configurations)} searches."):
            results = _results(title)
        chart(final_gaps(results, height=380), "lesson")
        means = results.runs.groupby("configuration", sort=False)["gap_percent"].mean()
        listed = "; ".join(f"{name} {percent(gap)}" for name, gap in means.items())
        st.caption(f"Mean gap over {SEEDS} seeds on the 100-item Table V instance: {listed}.")
    with words:
        _explain(lesson, prediction)


def _explain(lesson: Lesson, prediction: str | None) -> None:
    answer = lesson.predictions[lesson.answer]
    verdict = "As you predicted" if prediction == answer else "What happened"
    st.markdown(f"**{verdict}: {answer[0].lower()}{answer[1:]}.** {lesson.explanation}")
    with st.container(horizontal=True):
        if st.button("Watch it on Run"):
            open_run(sample(SAMPLE), **lesson.configurations[lesson.to_watch])
        if st.button("Study it on Compare"):
            set_instance(sample(SAMPLE))
            open_compare(lesson.configurations, SEEDS)


@cache
def _results(title: str) -> ResultTables:
    """Computed once a server: a lesson is the same for everyone."""
    experiment = Experiment(make_design(sample(SAMPLE), LESSONS[title].configurations, SEEDS))
    for _ in experiment.run():
        pass
    return ResultTables(experiment)
