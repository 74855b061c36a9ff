"""What an experiment runs on, and how much."""

from contextlib import suppress
from functools import partial

import streamlit as st

from nqea.errors import InputError
from nqea.experiments.files import experiment_from_json
from nqea.experiments.plan.design import ITERATIONS, SEEDS
from nqea.running.budget import PAPER_PACE, budget_of
from nqea.ui.compare import editor
from nqea.ui.compare.comparison import BY_ITERATIONS, BY_TIME, UNITS
from nqea.ui.compare.file_set import file_set
from nqea.ui.compare.instance_set import FILES, GENERATED, ONE, PAPERS, SERIES, InstanceSet
from nqea.ui.compare.state import guarded
from nqea.ui.compare.tune_request import ITERATIONS_A_RUN, TUNE_SECONDS, TuneRequest
from nqea.ui.compare.workspace import MAX_RUNS, RUN_ITERATIONS, SECONDS, TUNE, CompareWorkspace
from nqea.ui.opened_file import OpenedFile
from nqea.ui.picker.picker import instance_picker
from nqea.ui.state import current_instance
from nqea.ui.widgets import bound, bound_choice, bound_select, option_widget
from nqea.words import counted

_UNIT_HELP = (
    "Equal iterations give the runs that the Run page gives. Equal evaluations are fair between "
    "presets and rivals, whose iterations differ in cost. Equal time is fairer to methods whose "
    "evaluations are cheap, but it depends on the machine and on how busy it is."
)
_EVALUATIONS_HELP = (
    "How many solutions each run may value. An iteration values 11 of them, or 21 where every "
    "trial is crossed with the best, so the number is rounded to 21 at a time, plus the start."
)


def sidebar(space: CompareWorkspace) -> None:
    with st.container():
        _instances(space.instances)
    if space.kind == TUNE:
        _tune(space.tune)
    else:
        with suppress(InputError):  # the page reports it
            space.comparison.fit_seeds(space.instances.chosen(current_instance()))
        _budget(space)
        editor.editor(space.comparison)
    with st.expander("Open a saved experiment"):
        st.file_uploader(
            "Saved experiment",
            key="saved_experiment",
            on_change=guarded(partial(_open, space)),
            label_visibility="collapsed",
        )


def _instances(instances: InstanceSet) -> None:
    st.selectbox(
        "Run on",
        help="Only a set can tell you about other instances.",
        **bound_select(
            "compare_source",
            [ONE, PAPERS, GENERATED, FILES],
            instances.source,
            partial(setattr, instances, "source"),
        ),
    )
    if instances.source == ONE:
        instance_picker()
    elif instances.source == GENERATED:
        with st.grid(3, min_column_width=60, gap="xsmall"):
            for option in SERIES:
                store = partial(instances.series.__setitem__, option.name)
                option_widget(option, instances.series[option.name], store, f"set_{option.name}")
    elif instances.source == FILES:
        file_set(instances)


def _budget(space: CompareWorkspace) -> None:
    def set_evaluations(evaluations: int) -> None:
        space.iterations = round((evaluations - 1) / PAPER_PACE)

    comparison, unit = space.comparison, space.comparison.unit
    st.segmented_control(
        "Give every run the same",
        required=True,
        width="stretch",
        help=_UNIT_HELP,
        **bound_choice("compare_unit", UNITS, unit, partial(setattr, comparison, "unit")),
    )
    with st.grid(2, min_column_width=90, gap="xsmall"):
        option_widget(SEEDS, comparison.seeds, comparison.set_seeds, "compare_seeds")
        if unit == BY_TIME:
            store = bound(
                "compare_seconds", float(space.seconds), partial(setattr, space, "seconds")
            )
            limits = float(SECONDS.low), float(SECONDS.high)
            st.number_input(SECONDS.label, *limits, format="%g", help=SECONDS.help, **store)
        elif unit == BY_ITERATIONS:
            set_iterations = partial(setattr, space, "iterations")
            option_widget(RUN_ITERATIONS, space.iterations, set_iterations, "compare_iterations")
        else:
            st.number_input(
                "Evaluations a run",
                budget_of(int(ITERATIONS.low)),
                budget_of(int(ITERATIONS.high)),
                step=100 * PAPER_PACE,
                help=_EVALUATIONS_HELP,
                **bound("compare_evaluations", budget_of(space.iterations), set_evaluations),
            )
    own = [each for each in comparison.draft.configurations if each.has_own_limit]
    if own and unit != BY_TIME:
        st.caption(f"This does not apply to {counted(len(own), 'configuration')} with a set limit.")


def _tune(tune: TuneRequest) -> None:
    with st.grid(2, min_column_width=90, gap="xsmall"):
        for option in (TUNE_SECONDS, ITERATIONS_A_RUN):
            store = partial(setattr, tune, option.name)
            option_widget(option, getattr(tune, option.name), store, f"tune_{option.name}")
    with st.expander("The baseline to beat", expanded=True):
        editor.options(tune.draft)


def _open(space: CompareWorkspace) -> None:
    def show() -> None:
        space.open(saved)
        st.session_state["opened_experiment"] = OpenedFile(file, saved.outcomes.values())

    if file := st.session_state["saved_experiment"]:
        saved = experiment_from_json(file.getvalue(), file.name, MAX_RUNS)
        space.offer(file.name, saved.design.instances, show)
