"""The Compare page: controls that rerun all of it, around one fragment that draws the results."""

from functools import partial
from typing import Any

import streamlit as st

from nqea.errors import InputError
from nqea.experiments import words
from nqea.experiments.experiment import Experiment
from nqea.experiments.results import Results
from nqea.experiments.study import Study
from nqea.ui import background, session
from nqea.ui.compare import entry, views
from nqea.ui.compare.bench import Bench
from nqea.ui.compare.desk import Desk
from nqea.ui.compare.export import export_menu
from nqea.ui.compare.sidebar import sidebar
from nqea.ui.state import current_instance
from nqea.ui.text import literal
from nqea.ui.widgets import bound
from nqea.words import counted

_RUNS_A_SECOND = 1500  # redrawing takes time from everyone, so a large study does it less often


def render() -> None:
    bench = entry.bench()
    with st.sidebar:
        sidebar(bench)
    desk, problems = bench.desk, [bench.message]
    bench.message, plan = None, None
    try:
        plan = bench.plan(bench.instances.chosen(current_instance()))
        desk.look(plan, session.lane(), session.connection())
    except InputError as error:
        problems.append(str(error))
    running = desk.running
    _toolbar(bench, plan, running)
    with st.container():
        for problem in filter(None, problems):
            st.error(literal(problem))
        background.failure(desk.job)
    proving, runs = desk.proving, desk.study.total if desk.study else 0
    interval = max(0.5, runs / _RUNS_A_SECOND) if running or proving else None
    st.fragment(_frame, run_every=interval)(desk, plan, running, proving)


def _toolbar(bench: Bench, plan: Experiment | None, running: bool) -> None:
    desk, study = bench.desk, bench.desk.study
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.segmented_control(
            "Experiment",
            list(bench.desks),
            required=True,
            label_visibility="collapsed",
            **bound("compare_kind", bench.kind, partial(setattr, bench, "kind")),
        )
        if running and not desk.first_look:
            st.button("Cancel", icon=":material/stop:", on_click=desk.cancel)
        elif plan:
            begun = study is not None and desk.shows(plan)
            finished = study is not None and begun and study.done == study.total
            whole = f"Run {counted(desk.seeds, 'seed')}"
            label = "Continue" if begun and not finished else whole
            # Not a callback, which would miss a number typed just before the press.
            look: dict[str, Any] = {"icon": ":material/play_arrow:", "type": "primary"}
            if st.button(label, key="compare_run", disabled=finished, **look):
                desk.start(plan, session.lane(), session.connection())
                st.rerun()
        st.space("stretch")
        if study and study.done:
            export_menu(study)


def _frame(desk: Desk, plan: Experiment | None, drawn_running: bool, drawn_proving: bool) -> None:
    study = desk.study
    if study is None:
        if plan:
            st.info("These runs take a while, so none starts until you press Run.")
        return
    status = st.container(gap="xxsmall")
    instance = _instance_filter(study, status)
    desk.seek_optimum(study, instance)
    if (desk.running, desk.proving) != (drawn_running, drawn_proving):
        st.rerun()
    results = desk.results(instance)
    with status:
        if desk.job and drawn_running:
            background.progress_bar(desk.job, f"{study.done:,} of {study.total:,} runs")
        elif results:
            st.markdown(f"**{literal(_headline(desk, results))}**")
        if results:
            st.caption(literal(" ".join(_notes(desk, study, plan, results))))
    if results is None and drawn_running:
        st.skeleton(height=460)
    elif results is None:
        st.info("No run has finished here yet.")
    elif results.experiment.is_grid:
        views.sweep_views(results, live=drawn_running)
    else:
        views.curve_views(results, live=drawn_running)


def _instance_filter(study: Study, place: st.delta_generator.DeltaGenerator) -> int | None:
    names = study.experiment.instance_names
    if len(names) == 1:
        return None
    choice = place.selectbox(
        "Instances shown",
        range(-1, len(names)),
        format_func=lambda at: f"All {len(names)} instances" if at < 0 else names[at],
        key=f"compare_shown_{hash(names)}",
        persist_state="session",
        label_visibility="collapsed",
        width=300,
    )
    return None if choice < 0 else choice


def _headline(desk: Desk, results: Results) -> str:
    if desk.first_look and len(results.experiment.seeds) < desk.seeds:
        return f"A first look. Run all {desk.seeds:,} seeds for a verdict."
    return results.verdict.sentence


def _notes(desk: Desk, study: Study, plan: Experiment | None, results: Results) -> list[str]:
    notes = [f"{words.scope(results)}."]
    if desk.running or desk.first_look:
        return notes
    if study.done < study.total:
        notes.append(f"Stopped after {study.done:,} of {study.total:,} runs.")
    if plan and not desk.shows(plan):
        notes.append("The settings have changed since; a new run reuses what still fits.")
    return [*notes, results.verdict.method, *words.caveats(results)]
