"""Step 1: the Quadratic Knapsack Problem, by hand."""

import streamlit as st

from nqea.baselines.greedy import RULES, greedy
from nqea.instances.samples import sample
from nqea.plots.learn.packing import pair_ring
from nqea.ui.background import compiling
from nqea.ui.chart import chart
from nqea.ui.widgets import bound_choice


def step() -> None:
    trip = sample("tiny")
    st.markdown(
        f"You can carry **{trip.capacity} kg**. Each item earns something alone, and some *pairs* "
        "earn more together: a tent is little use without its poles. The pairs make this knapsack "
        "problem *quadratic*, and hard. **Click an item to pack it.**"
    )
    selected = st.session_state.setdefault("learn_packed", [])
    picture, words = st.columns([3, 2], gap="large", vertical_alignment="center")
    with picture:
        if click := chart(pair_ring(trip, selected), "pairs", clickable=True):
            _pack(sorted({*selected} ^ {click["point"]}))
            st.rerun()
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
            st.success("You have beaten both greedy rules. One knapsack is better still.")
        else:
            st.info(
                f"The *diagonal greedy* rule ignores pairs and earns {diagonal}. "
                f"The *marginal greedy* rule counts them and earns {marginal}. Can you beat both?"
            )
        st.pills(
            "Packed",
            format_func=trip.labels.__getitem__,
            selection_mode="multi",
            wrap=True,
            **bound_choice("learn_items", range(trip.size), selected, _pack),
        )


def _pack(items: list[int]) -> None:
    st.session_state["learn_packed"] = items
