"""Random and degenerate instances, and the brute-force answer to them."""

import itertools

import numpy as np
from hypothesis import strategies as st

from nqea import Instance

DEGENERATE = {
    "one item that fits": Instance([[5]], [2], 2),
    "one item that does not": Instance([[5]], [3], 2),
    "nothing fits": Instance(np.ones((4, 4)), [5, 6, 7, 8], 4),
    "no capacity": Instance(np.ones((3, 3)), [0, 1, 0], 0),
    "all fits": Instance(np.ones((4, 4)), [5, 6, 7, 8], 10**30),
    "all profits zero": Instance(np.zeros((5, 5)), [1, 2, 3, 4, 5], 7),
    "all weights zero": Instance(np.ones((3, 3)), [0, 0, 0], 0),
    "sums past 2^31": Instance(np.full((8, 8), 2**31 - 1), np.full(8, 2**31 - 1), 5 * 2**31),
    "sums past 2^53": Instance(np.full((4, 4), 2**52 + 1), [1, 1, 1, 1], 3),
    "decimals at the capacity": Instance(np.diag([0.7, 0.1, 0.5]), [0.1, 0.2, 0.3], 0.3),
    "an item heavier than the capacity": Instance(np.diag([900, 1, 1]), [11, 5, 5], 10),
}


@st.composite
def instances(draw, max_items=30):
    """Asymmetric matrices, sparse to full, with ties, zero weights, decimals and huge profits."""
    items = draw(st.integers(1, max_items))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    density = draw(st.sampled_from([0.02, 0.3, 1]))
    largest = draw(st.sampled_from([2, 100, 20_000, 10**10]))
    profits = random.integers(0, largest + 1, (items, items))
    profits *= random.random((items, items)) < density
    weights = random.integers(0, draw(st.sampled_from([3, 50])), items)
    capacity = int(weights.sum() * draw(st.floats(0, 1.1)))
    if draw(st.booleans()):
        return Instance(profits / 100, weights / 10, capacity / 10)
    return Instance(profits, weights, capacity)


def brute_force(instance):
    """The optimum, by trying every selection."""
    selections = np.array(list(itertools.product([0, 1], repeat=instance.size)))
    fitting = selections[selections @ instance.weight_units <= instance.capacity_units]
    profits = ((fitting @ instance.profit_units.toarray().astype(np.int64)) * fitting).sum(axis=1)
    return instance.profit_of(np.flatnonzero(fitting[profits.argmax()]))


def assert_valid(instance, solution):
    assert instance.fits(solution.selected)
    assert solution.weight == instance.weight_of(solution.selected) <= instance.capacity
    assert solution.profit == instance.profit_of(solution.selected)
