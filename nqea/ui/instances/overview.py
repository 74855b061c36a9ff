"""The figures and charts that show an instance."""

from concurrent.futures import Future, wait
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import streamlit as st

from nqea import threads
from nqea.baselines.greedy import greedy_solutions
from nqea.exact.prove import Proof
from nqea.exact.reference import BEST_SEEN, Reference, reference_of
from nqea.instances.instance import Instance
from nqea.kernels.solution import Solution
from nqea.plots.instance import block_side, profit_heatmap, weight_against_profit
from nqea.plots.story import story_figure
from nqea.plots.style import Figure
from nqea.ui.background import waiting_note, watch
from nqea.ui.chart import chart
from nqea.ui.proof_search import seek_proof
from nqea.ui.text import literal, text_table
from nqea.words import amount, percent

_PROFITS = {False: "Own profit", True: "With pairs"}
_MOST_LISTED = 12


class _Survey(NamedTuple):
    pairs: int
    heatmap: Figure
    picks: Future[dict[str, Solution]]  # this may have to compile


_surveys: WeakKeyDictionary[Instance, _Survey] = WeakKeyDictionary()


def _survey(instance: Instance) -> _Survey:
    if instance not in _surveys:
        pairs, heatmap = instance.pair_units().nnz, profit_heatmap(instance)
        picks = threads.start(lambda: greedy_solutions(instance))
        _surveys[instance] = _Survey(pairs, heatmap, picks)
        wait([picks], 0.5)
    return _surveys[instance]


def headline(instance: Instance) -> None:
    pairs, possible = _survey(instance).pairs, instance.size * (instance.size - 1) // 2
    total = instance.weight_of(np.arange(instance.size))
    cards = st.grid(4, min_column_width=130)
    cards.metric("Items", f"{instance.size:,}")
    cards.metric(
        "Density",
        percent(100 * pairs / possible) if possible else "no pairs",
        help=f"{pairs:,} of the {possible:,} pairs have a profit.",
    )
    cards.metric(
        "Tightness",
        percent(100 * instance.capacity / total) if instance.capacity < total else "all fits",
        help=f"The capacity as a share of the total weight, which is {amount(total)}.",
    )
    before = _progress(instance)
    reference = _reference(instance)
    cards.metric(
        reference.name.capitalize(),
        amount(reference.profit) if reference.profit or reference.kind != BEST_SEEN else "…",
        help="Gaps are measured from this value. No search ever sees it.",
    )
    with st.container():  # always there, so that the tabs below keep their place and their state
        if reference.note:
            st.warning(literal(reference.note))
        if instance.left_out:
            st.caption(literal(" ".join(instance.left_out)))
        if error := seek_proof(instance).error:
            st.warning(literal(error))
        if before[1]:
            looking = partial(st.caption, "Looking for the optimum…")
            watch(partial(_progress, instance), before, looking, 1)
        elif reference.bound is not None:
            bound = amount(reference.bound)
            st.caption(f"No proof was found, but no selection earns more than {bound}.")


def _progress(instance: Instance) -> tuple[Proof | None, bool]:
    search = seek_proof(instance)
    return search.proof, search.searching


def _reference(instance: Instance) -> Reference:
    picks = _survey(instance).picks
    seen = max(each.profit for each in picks.result().values()) if picks.done() else 0
    return reference_of(instance, seen, seek_proof(instance).proof)


def charts(instance: Instance) -> None:
    survey = _survey(instance)
    ready = survey.picks.done()
    picks = survey.picks.result() if ready else {}
    cells = st.grid(2, min_column_width=320, gap="medium")
    if story := story_figure(instance, picks["marginal"].selected if ready else []):
        with cells.container():
            st.markdown("**The marginal greedy's choice**")
            chart(story, "story")
    with cells.container():
        side = block_side(instance)
        blocks = f", as means of {side} × {side} blocks" if side > 1 else ""
        st.markdown(
            f"**Profit matrix**{blocks}",
            help="A cell is a pair's whole profit; the diagonal is what an item earns alone.",
        )
        chart(survey.heatmap, "profit-matrix")
    with cells.container():
        st.markdown("**Weight against profit**")
        place = st.container()
        with_pairs = st.segmented_control(
            "Profit",
            _PROFITS,
            format_func=_PROFITS.__getitem__,
            default=not instance.item_profits.any(),
            required=True,
            label_visibility="collapsed",
        )
        with place:
            picked = {rule: solution.selected for rule, solution in picks.items()}
            chart(weight_against_profit(instance, picked, bool(with_pairs)), "weight-profit")
    with cells.container() if story else st.container():
        st.markdown(
            "**The greedy picks**",
            help="Diagonal: the paper's start, by own profit over weight. Marginal: take "
            "everything, drop what adds least for its weight until it fits, then refill.",
        )
        if ready:
            _picks_table(instance, picks)
        else:
            watch(
                survey.picks.done,
                ready,
                lambda: st.info(waiting_note("Packing greedily."), icon="spinner"),
                0.5,
            )


def _picks_table(instance: Instance, picks: dict[str, Solution]) -> None:
    rows, labels = [["Rule", "Profit", "Weight", "Items"]], instance.labels
    for rule, solution in picks.items():
        items = f"{len(solution.selected):,}"
        if (
            instance.item_names
            and not instance.story
            and 0 < len(solution.selected) <= _MOST_LISTED
        ):
            items = ", ".join(labels[item] for item in solution.selected)
        profit = amount(solution.profit)
        if (gap := _reference(instance).gap(solution.profit)) > 0:
            profit += f" ({percent(gap)} short)"
        rows.append([rule.title(), profit, amount(solution.weight), items])
    text_table(rows)
