"""Step 1: the Quadratic Knapsack Problem, by hand."""

import streamlit as st

from nqea.baselines.greedy import RULES, greedy
from nqea.instances.samples import sample
from nqea.plots.learn.packing import pair_ring
from nqea.ui.background import compiling
from nqea.ui.chart import chart


def step() -> None:
    trip = sample("tiny")
    words, picture = st.columns(2, gap="large")
    with words:
        st.markdown(
            f"You can carry **{trip.capacity} kg**. Each item earns something alone, and some "
            "*pairs* earn more on top: a tent is little use without its poles. Those pairs make "
            "the problem *quadratic*, and hard, since an item's worth depends on what else is in."
        )
        selected = st.pills(
            "Pack",
            range(trip.size),
            format_func=trip.labels.__getitem__,
            selection_mode="multi",
            key="learn_packed",
            persist_state="session",
            wrap=True,
        )
    with picture:
        chart(pair_ring(trip, selected), "pairs")
    with words:
        profit, own = trip.profit_of(selected), int(trip.item_profits[selected].sum())
        with st.container(horizontal=True):
            st.metric("Weight", f"{trip.weight_of(selected)} of {trip.capacity} kg")
            st.metric("Profit: items + pairs", f"{own} + {profit - own} = {profit}")
        with compiling():
            diagonal, marginal = (greedy(trip, rule).profit for rule in RULES)
        if not trip.fits(selected):
            st.warning("Too heavy. Take something out.")
        elif profit == trip.best_known:
            st.success("That is the optimum: no other knapsack that fits earns as much.")
        elif profit > marginal:
            st.success("You have beaten both greedy rules. There is a still better knapsack.")
        else:
            st.info(
                f"Taking items by their own profit a kilogram earns {diagonal}. "
                f"A greedy rule that counts pairs earns {marginal}. Can you beat both?"
            )
