"""The charts and the table of an experiment."""

from typing import Any

import streamlit as st

from nqea.experiments.judge import words
from nqea.experiments.judge.advice import beyond_the_edge
from nqea.experiments.judge.curves import curves
from nqea.experiments.judge.measures import MEASURES, TARGETS, ranked, telling_target
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.verdict import Verdict
from nqea.experiments.plan.grid import in_order
from nqea.plots.experiments.progress import MOST_BANDS, attainment, convergence, effort
from nqea.plots.experiments.spread import final_gaps
from nqea.plots.experiments.sweep import heatmap
from nqea.plots.experiments.views import pairs_of
from nqea.ui.chart import chart
from nqea.ui.compare.configuration_draft import ConfigurationDraft
from nqea.ui.state import open_run
from nqea.ui.table import wide_table
from nqea.ui.text import literal

_AXES = {"iterations": "Iterations", "evaluations": "Evaluations", "seconds": "Time"}
_AUTOMATIC = -1.0
_CONTROLS: dict[str, Any] = {"horizontal": True, "vertical_alignment": "center", "width": "content"}
_AXIS_HELP = (
    "Lines are medians, and a band holds the middle half of a configuration's runs. "
    "For a rival, an iteration is 21 evaluations."
)
_TARGET_HELP = (
    "The bars give all the evaluations that were spent before the target, divided by the number of "
    "runs that reached it. The automatic target is the smallest gap that half of all runs reach."
)
_FRAMES_KEY = "The best cell has a thick frame. Cells that are not clearly worse have a dotted one."
_PAIRS_KEY = (
    "Read along a row. It is better than the column where the cell is blue, and worse where it is "
    "orange. Grey means that there is no clear difference."
)


def curve_views(results: ResultTables, live: bool, judged: bool) -> None:
    left, right = st.columns([3, 2], gap="medium")
    with left.container(gap="xxsmall"):
        with heading("Convergence", _AXIS_HELP).container(**_CONTROLS):
            banded = _bands(results)
            axis = _choice("Budget axis", _AXES, "compare_axis")
        course = curves(results, axis)
        chart(convergence(results, course, banded=banded), "convergence", live=live)
    with right.container(gap="xxsmall"):
        heading("Final gaps", "A dot is a run, and a box holds the middle half.")
        chart(final_gaps(results), "final-gaps", live=live)
    _table(results)
    with st.container(gap="xxsmall"):
        with heading("Reaching a target", _TARGET_HELP):
            target = _target(results)
        left, right = st.columns([3, 2], gap="medium")
        with left:
            chart(attainment(results, course, target), "reached-target", live=live)
        with right:
            chart(effort(results, ranked(results, "effort", target, False)), "effort", live=live)
    if judged and len(results.design.cells) > 1:
        with st.container(gap="xxsmall"):
            with heading("Which pairs differ", results.verdict.method or None):
                measure = _choice("Measure", MEASURES, "compare_pairs_measure")
            verdict = ranked(results, measure, target).verdict
            assert verdict is not None
            _pairs(verdict, results)


def sweep_views(
    results: ResultTables, draft: ConfigurationDraft, live: bool, judged: bool
) -> Verdict | None:
    """Returns the verdict by the measure on show."""
    design = results.design
    with st.container(gap="xxsmall"):
        offer = st.container()
        row = heading("Click a cell to watch it on Run", "Greener is better.")
        with row.container(**_CONTROLS):
            measure = _choice("Measure", MEASURES, "compare_measure")
            target = _target(results) if measure == "effort" else None
        standing = ranked(results, measure, target, judged)
        click = chart(heatmap(results, standing), "sweep", live=live, clickable=True)
        if verdict := standing.verdict:
            st.caption(_FRAMES_KEY)
            with offer:
                _offer_to_extend(results, verdict, draft)
    names = [cell.name for cell in design.cells]
    best = names.index(verdict.winner) if verdict and verdict.winner else 0
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Or choose a cell", names, best, width=260)
        pressed = st.button("Open on Run")
    if pressed or (click and click.get("customdata") in range(len(names))):
        cell = int(click["customdata"]) if click and not pressed else names.index(name)
        open_run(design.instances[0], **_first_run(results, cell))
    with st.expander("Every cell"):
        _table(results)
    if verdict and verdict.method:
        with st.expander("Which pairs differ"):
            _pairs(verdict, results)
    return verdict


def heading(title: str, about: str | None) -> st.delta_generator.DeltaGenerator:
    """A row with the title, to which controls can be added."""
    row = st.container(
        horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"
    )
    row.subheader(title, anchor=False, help=about, width="content")
    return row


def _first_run(results: ResultTables, cell: int) -> dict[str, Any]:
    """The options of a cell's first run. One that had a time limit gets the iterations it made."""
    design = results.design
    options = design.run_options[cell] | {"seed": design.seeds[0]}
    runs = results.runs[results.runs["configuration"] == design.cells[cell].name]
    if options["time_limit"] is not None and len(runs):
        options["iterations"] = int(runs["iterations"].iloc[0])
    return options | {"time_limit": None}


def _offer_to_extend(results: ResultTables, verdict: Verdict, draft: ConfigurationDraft) -> None:
    further = beyond_the_edge(results.design, verdict.winner)
    new = {
        name: set(values) - set(draft.sweep.get(name, values)) for name, values in further.items()
    }
    if (note := words.edge_note(results.design, verdict)) and any(new.values()):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.markdown(note, width="content")
            if st.button("Extend the grid"):
                draft.sweep |= {name: in_order({*draft.sweep[name], *new[name]}) for name in new}
                st.rerun()


def _pairs(verdict: Verdict, results: ResultTables) -> None:
    if not verdict.method:
        st.markdown(literal(verdict.sentence))
        return
    picture, text = st.columns([3, 2] if len(verdict.ranking) < 20 else [4, 1], gap="medium")
    with picture:
        chart(pairs_of(results, verdict), "pairs")
    text.markdown(literal(verdict.sentence))
    text.caption(_PAIRS_KEY)


def _table(results: ResultTables) -> None:
    wide_table(words.summary_table(results), words.table_key(results))


def _bands(results: ResultTables) -> list[str] | None:
    names = [cell.name for cell in results.design.cells]
    if len(names) <= MOST_BANDS:
        return None
    choices = {"Bands: best, worst": None, "Bands: all": names, "Bands: none": []}
    choices |= {f"Band: {name}": [name] for name in names}
    return choices[st.selectbox("Bands", choices, label_visibility="collapsed", width=175)]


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


def _target(results: ResultTables) -> float:
    target = st.selectbox(
        "Target",
        [_AUTOMATIC, *TARGETS],
        format_func=_target_name,
        key="compare_target",
        persist_state="session",
        label_visibility="collapsed",
        width=190,
    )
    return telling_target(results) if target == _AUTOMATIC else target


def _target_name(target: float) -> str:
    if target == _AUTOMATIC:
        return "Automatic target"
    return f"Within {target:g} %" if target else "No gap"
