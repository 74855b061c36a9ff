"""The charts and the table of an experiment."""

import streamlit as st

from nqea.experiments import words
from nqea.experiments.curves import curves
from nqea.experiments.measures import MEASURES, TARGETS, ranked, telling_target
from nqea.experiments.results import ResultTables
from nqea.plots.experiments.progress import attainment, convergence
from nqea.plots.experiments.spread import final_gaps
from nqea.plots.experiments.sweep import heatmap
from nqea.ui.chart import chart
from nqea.ui.state import open_run
from nqea.ui.table import wide_table

_AXES = {"iterations": "Iterations", "evaluations": "Evaluations", "seconds": "Time"}
_TELLING = -1.0
_AXIS_HELP = (
    "Lines are medians, and bands hold the middle half of the runs. Budgets are equal in "
    "evaluations. A rival's iteration is as many evaluations as the paper preset makes in one."
)


def curve_views(results: ResultTables, live: bool) -> None:
    left, right = st.columns([3, 2], gap="medium")
    with left.container(gap="xxsmall"):
        with _heading("Convergence", _AXIS_HELP):
            axis = _choice("Budget axis", _AXES, "compare_axis")
        course = curves(results, axis)
        chart(convergence(results, course), "convergence", live=live)
    with right.container(gap="xxsmall"):
        _heading("Final gaps", "A dot is a run, and a box holds the middle half.")
        chart(final_gaps(results), "final-gaps", live=live)
    _table(results)
    with st.container(gap="xxsmall"):
        with _heading("Runs that reach a target", "Higher and further left is better."):
            target = st.selectbox(
                "Target",
                [_TELLING, *TARGETS],
                format_func=_target_name,
                key="compare_target",
                persist_state="session",
                label_visibility="collapsed",
                width=210,
            )
        figure = attainment(
            results, course, telling_target(results) if target == _TELLING else target
        )
        chart(figure, "reached-target", live=live)


def sweep_views(results: ResultTables, live: bool) -> None:
    design = results.design
    with st.container(gap="xxsmall"):
        with _heading("Click a cell to watch it on Run", "Greener is better."):
            measure = _choice("Measure", MEASURES, "compare_measure")
        click = chart(
            heatmap(results, ranked(results, measure, test=not live)),
            "sweep",
            live=live,
            clickable=True,
        )
    names = [cell.name for cell in design.cells]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Or choose a cell", names, key="sweep_cell", width=260)
        pressed = st.button("Open on Run")
    if pressed or (click and click.get("customdata") in range(len(names))):
        cell = int(click["customdata"]) if click and not pressed else names.index(name)
        open_run(design.instances[0], **design.run_options[cell])
    with st.expander("Every cell"):
        _table(results)


def _table(results: ResultTables) -> None:
    wide_table(words.summary_table(results), words.table_key(results))


def _heading(title: str, about: str) -> st.delta_generator.DeltaGenerator:
    """A row with the title, to which controls can be added."""
    row = st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    )
    row.subheader(title, anchor=False, help=about, width="content")
    return row


def _choice(label: str, choices: dict[str, str], key: str) -> str:
    return st.segmented_control(
        label,
        list(choices),
        format_func=choices.__getitem__,
        default=next(iter(choices)),
        required=True,
        key=key,
        persist_state="session",
        label_visibility="collapsed",
    )


def _target_name(target: float) -> str:
    if target == _TELLING:
        return "A gap that half reach"
    return f"Within {target:g} %" if target else "No gap"
