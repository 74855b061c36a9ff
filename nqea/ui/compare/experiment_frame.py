"""An experiment on the Compare page: its buttons, its headline and its views."""

from functools import partial
from typing import Any

import streamlit as st

from nqea.experiments.compare import runs_done
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.judge import words
from nqea.experiments.judge.advice import outlook
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.plan.design import Design
from nqea.experiments.plan.looks import Looks
from nqea.ui import background, session
from nqea.ui.compare import views
from nqea.ui.compare.comparison import Comparison
from nqea.ui.compare.conclusion import conclusion, remedies
from nqea.ui.compare.export import export_menu
from nqea.ui.job import ASKED_SECONDS
from nqea.ui.text import literal
from nqea.words import counted

# Redrawing takes time from everyone, so the page waits a second for every 1,500 planned runs.
_RUNS_A_SECOND = 1500


def show(
    comparison: Comparison, plan: Design | None, toolbar: st.delta_generator.DeltaGenerator
) -> None:
    if plan:
        comparison.start_preview(plan, session.client(), session.connection())
    running, experiment = comparison.job.running, comparison.experiment
    with toolbar:
        _buttons(comparison, plan, running)

    def state() -> tuple[bool, bool]:
        if experiment:
            comparison.seek_optimum(experiment, instance)
        return comparison.job.running, comparison.proving

    with st.container(gap="xxsmall"):
        instance = _instance_filter(experiment) if experiment else None
        drawn, runs = (running, state()[1]), experiment.total if experiment else 0
        interval = max(0.5, runs / _RUNS_A_SECOND) if any(drawn) else None
        if interval and comparison.proving:  # a proof that is not asked for stops and starts over
            interval = min(interval, ASKED_SECONDS / 2)
        draw = partial(_frame, comparison, plan, instance, running)
        background.watch(state, drawn, draw, interval)


def _buttons(comparison: Comparison, plan: Design | None, running: bool) -> None:
    experiment = comparison.experiment
    if running and not comparison.is_preview:
        st.button("Cancel", icon=":material/stop:", on_click=comparison.job.cancel)
    elif plan:
        begun = experiment is not None and comparison.shows(plan)
        finished = experiment is not None and begun and experiment.done == experiment.total
        label = "Continue" if begun and not finished else f"Run {counted(comparison.seeds, 'seed')}"
        # Not a callback, which would miss a number typed just before the press.
        look: dict[str, Any] = {"icon": ":material/play_arrow:", "type": "primary"}
        if st.button(label, key="compare_run", disabled=finished, **look):
            comparison.start(plan, session.client(), session.connection())
            st.rerun()
    st.space("stretch")
    if experiment and experiment.done:
        export_menu(experiment)


def _frame(
    comparison: Comparison, plan: Design | None, instance: int | None, drawn_running: bool
) -> None:
    experiment, status = comparison.experiment, st.container(gap="xxsmall")
    with st.container():
        background.failure(comparison.job)
        if plan and not comparison.shows(plan):
            _outlook(plan, comparison.looks_at(plan))
    if experiment is None:
        if plan:
            st.info("These runs take a while, so none starts until you press Run.")
        return
    if comparison.proof_error:
        status.warning(literal(comparison.proof_error))
    results = comparison.results(instance)
    first_look = comparison.is_preview and not (plan and comparison.shows(plan))
    judged = not drawn_running and not first_look
    headline = status.empty()
    if drawn_running:
        with headline:
            background.progress_bar(comparison.job, runs_done(experiment))
    if results is None:
        st.skeleton(height=460) if drawn_running else st.info("No run has finished here yet.")
        return
    status.caption(literal(" ".join(_notes(comparison, experiment, plan, results, judged))))
    if results.design.is_grid:
        verdict = views.sweep_views(results, comparison.draft, drawn_running, judged)
    else:
        views.curve_views(results, drawn_running, judged)
        verdict = results.verdict if judged else None
    if verdict is not None:
        comparison.count_look(tested=bool(verdict.method))
        with headline.container(gap="xsmall"):
            conclusion(verdict.sentence, results.greedy_win.text)
            if plan and _has_the_same_cells(plan, experiment.design):
                remedies(results.greedy_win)
    elif not drawn_running:
        headline.markdown(f"**{literal(_first_look(results, comparison.seeds))}**")


def _has_the_same_cells(plan: Design, design: Design) -> bool:
    """A remedy starts from the configurations in the sidebar, which may have been edited since."""
    return [cell.name for cell in plan.cells] == [cell.name for cell in design.cells]


def _first_look(results: ResultTables, seeds: int) -> str:
    text = f"A first look, with {len(results.design.seeds):,} of the {counted(seeds, 'seed')}."
    if results.balanced["gap_percent"].any():
        return f"{text} Press Run for a verdict."
    return f"{text} Every run ends with no gap, so this may be too easy for the budget."


def _outlook(plan: Design, looks: Looks) -> None:
    """What the runs that have not been made yet could show."""
    text, can_tell = outlook(plan, looks.number(plan), looks.compared_with(plan))
    if looks.number(plan) > 1:
        text += " The test will be stricter, as you have already seen a verdict on these runs."
    if can_tell:
        st.caption(literal(text))
    elif len(plan.cells) > 1:
        advice = " “Find the best settings” works with any number." if plan.is_grid else ""
        st.warning(literal(text + advice))


def _instance_filter(experiment: Experiment) -> int | None:
    names = experiment.design.instance_names
    if len(names) == 1:
        return None
    choice = st.selectbox(
        "Instances shown",
        range(-1, len(names)),
        format_func=lambda at: f"All {len(names)} instances" if at < 0 else names[at],
        key=f"compare_shown_{hash(names)}",
        persist_state="session",
        label_visibility="collapsed",
        width=300,
    )
    return None if choice < 0 else choice


def _notes(
    comparison: Comparison,
    experiment: Experiment,
    plan: Design | None,
    results: ResultTables,
    judged: bool,
) -> list[str]:
    notes = [f"{words.scope(results)}."]
    if not judged:
        return [*notes, *words.dropped_values(results)]
    if experiment.done < experiment.total:
        notes.append(f"Stopped after {runs_done(experiment)}.")
    if plan and not comparison.shows(plan):
        notes.append("The settings have changed since; a new run reuses what still fits.")
    return [*notes, results.verdict.method, *words.caveats(results, edge=False)]
