"""The Compare page: controls that rerun all of it, around one fragment that draws the results."""

from functools import partial
from typing import Any

import streamlit as st

from nqea.errors import InputError
from nqea.experiments import words
from nqea.experiments.design import Design
from nqea.experiments.experiment import Experiment
from nqea.experiments.results import ResultTables
from nqea.ui import background, session
from nqea.ui.compare import views
from nqea.ui.compare.comparison import Comparison
from nqea.ui.compare.export import export_menu
from nqea.ui.compare.sidebar import sidebar
from nqea.ui.compare.state import compare_workspace
from nqea.ui.compare.workspace import CompareWorkspace
from nqea.ui.state import current_instance
from nqea.ui.text import literal
from nqea.ui.widgets import bound
from nqea.words import counted

# Redrawing takes time from everyone, so the page waits a second for every 1,500 planned runs.
_RUNS_A_SECOND = 1500


def render() -> None:
    space = compare_workspace()
    with st.sidebar:
        sidebar(space)
    comparison, problems = space.comparison, [space.message]
    space.message, plan = None, None
    try:
        plan = space.plan(space.instances.chosen(current_instance()))
        comparison.start_preview(plan, session.lane(), session.connection())
    except InputError as error:
        problems.append(str(error))
    running = comparison.running
    _toolbar(space, plan, running)
    with st.container():
        for problem in filter(None, problems):
            st.error(literal(problem))
        background.failure(comparison.job)
    proving, runs = comparison.proving, comparison.experiment.total if comparison.experiment else 0
    interval = max(0.5, runs / _RUNS_A_SECOND) if running or proving else None
    st.fragment(_frame, run_every=interval)(comparison, plan, running, proving)


def _toolbar(space: CompareWorkspace, plan: Design | None, running: bool) -> None:
    comparison, experiment = space.comparison, space.comparison.experiment
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.segmented_control(
            "Experiment",
            list(space.comparisons),
            required=True,
            label_visibility="collapsed",
            **bound("compare_kind", space.kind, partial(setattr, space, "kind")),
        )
        if running and not comparison.is_preview:
            st.button("Cancel", icon=":material/stop:", on_click=comparison.cancel)
        elif plan:
            begun = experiment is not None and comparison.shows(plan)
            finished = experiment is not None and begun and experiment.done == experiment.total
            whole = f"Run {counted(comparison.seeds, 'seed')}"
            label = "Continue" if begun and not finished else whole
            # Not a callback, which would miss a number typed just before the press.
            look: dict[str, Any] = {"icon": ":material/play_arrow:", "type": "primary"}
            if st.button(label, key="compare_run", disabled=finished, **look):
                comparison.start(plan, session.lane(), session.connection())
                st.rerun()
        st.space("stretch")
        if experiment and experiment.done:
            export_menu(experiment)


def _frame(
    comparison: Comparison, plan: Design | None, drawn_running: bool, drawn_proving: bool
) -> None:
    experiment = comparison.experiment
    if experiment is None:
        if plan:
            st.info("These runs take a while, so none starts until you press Run.")
        return
    status = st.container(gap="xxsmall")
    instance = _instance_filter(experiment, status)
    comparison.seek_optimum(experiment, instance)
    if (comparison.running, comparison.proving) != (drawn_running, drawn_proving):
        st.rerun()
    results = comparison.results(instance)
    with status:
        if comparison.job and drawn_running:
            background.progress_bar(
                comparison.job, f"{experiment.done:,} of {experiment.total:,} runs"
            )
        elif results:
            st.markdown(f"**{literal(_headline(comparison, results))}**")
        if results:
            st.caption(literal(" ".join(_notes(comparison, experiment, plan, results))))
    if results is None and drawn_running:
        st.skeleton(height=460)
    elif results is None:
        st.info("No run has finished here yet.")
    elif results.design.is_grid:
        views.sweep_views(results, live=drawn_running)
    else:
        views.curve_views(results, live=drawn_running)


def _instance_filter(
    experiment: Experiment, place: st.delta_generator.DeltaGenerator
) -> int | None:
    names = experiment.design.instance_names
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


def _headline(comparison: Comparison, results: ResultTables) -> str:
    if comparison.is_preview and len(results.design.seeds) < comparison.seeds:
        return f"A first look. Run all {comparison.seeds:,} seeds for a verdict."
    return results.verdict.sentence


def _notes(
    comparison: Comparison, experiment: Experiment, plan: Design | None, results: ResultTables
) -> list[str]:
    notes = [f"{words.scope(results)}."]
    if comparison.running or comparison.is_preview:
        return [*notes, *words.dropped_values(results)]
    if experiment.done < experiment.total:
        notes.append(f"Stopped after {experiment.done:,} of {experiment.total:,} runs.")
    if plan and not comparison.shows(plan):
        notes.append("The settings have changed since; a new run reuses what still fits.")
    return [*notes, results.verdict.method, *words.caveats(results)]
