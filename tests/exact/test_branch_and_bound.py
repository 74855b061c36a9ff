"""The branch-and-bound alone, from the empty knapsack: no heuristic finds the optimum for it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from nqea import Instance, generate, greedy
from nqea.exact.branch_and_bound import BranchAndBound
from nqea.instances.table_v import TABLE_V
from tests.strategies import DEGENERATE, instances


def optimum(instance):
    """In units, from the profit of every selection: each item doubles the list."""
    matrix = instance.profit_units.toarray().astype(np.int64)
    profits, weights = np.zeros(1, np.int64), np.zeros(1, np.int64)
    for item in range(instance.size):
        gains = matrix[item, item : item + 1]
        for other in range(item):
            gains = np.r_[gains, gains + matrix[item, other] + matrix[other, item]]
        profits = np.r_[profits, profits + gains]
        weights = np.r_[weights, weights + instance.weight_units[item]]
    return int(profits[weights <= instance.capacity_units].max())


def assert_proves(instance, expected, start=(), step_work=1):
    """Stop at every step, where the bound must hold, and end on the optimum."""
    search = BranchAndBound(instance, step_work)
    search.offer(start)
    while not search.proven:
        before = search.bound
        search.step()
        assert search.profit <= expected <= search.bound <= before
    chosen = search.selected
    assert instance.fits(chosen)
    assert instance.profit_units[chosen][:, chosen].data.sum(dtype=np.int64) == expected


@settings(max_examples=400)
@given(instances(max_items=14))
@pytest.mark.slow
def test_equals_brute_force(instance):
    assert_proves(instance, optimum(instance))


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_instances(name):
    assert_proves(DEGENERATE[name], optimum(DEGENERATE[name]))


@pytest.mark.parametrize("density", [10, 50, 100])
@pytest.mark.parametrize("index", range(15))
def test_equals_brute_force_where_it_must_branch(density, index):
    instance = generate(18, 100, density, index)
    assert_proves(instance, optimum(instance))


@settings(max_examples=150)
@given(st.integers(0, 2**32), st.sampled_from([0, 30, 54]), st.sampled_from([0, 30, 56]))
def test_differences_that_floats_cannot_see(seed, profit_bits, weight_bits):
    """Selections all but tie, so that a bound rounded the wrong way would lose the best."""
    random = np.random.default_rng(seed)
    links = random.random((10, 10)) < random.choice([0.1, 0.5, 1])
    profits = links * (2**profit_bits + random.integers(0, 3, (10, 10)))
    weights = 2**weight_bits + random.integers(0, 3, 10)
    instance = Instance(profits, weights, int(weights[: random.integers(2, 9)].sum()))
    assert_proves(instance, optimum(instance))


@pytest.mark.parametrize("seed", range(10))
def test_sparse_layout_equals_dynamic_programming(seed):
    """Separate groups of four items make a knapsack problem with one choice a group."""
    random = np.random.default_rng(seed)
    groups = random.integers(0, 100, (20, 4, 4))
    weights = random.integers(1, 30, (20, 4))
    capacity = int(weights.sum() * random.uniform(0.1, 0.9))
    best, profits = np.zeros(capacity + 1, np.int64), np.zeros((80, 80), np.int64)
    for group, (block, weight) in enumerate(zip(groups, weights, strict=True)):
        profits[group::20, group::20] = block
        before = best.copy()
        for choice in np.ndindex(2, 2, 2, 2):
            if (used := weight @ choice) <= capacity:
                earned = before[: best.size - used] + choice @ block @ choice
                best[used:] = np.maximum(best[used:], earned)
    assert_proves(Instance(profits, weights.T.ravel(), capacity), best[-1], step_work=2000)


@pytest.mark.parametrize("row", TABLE_V, ids=lambda row: row.items)
def test_proves_table_v(row):
    assert_proves(row.instance(), row.optimum, step_work=100_000)


def is_proven_within(steps, instance, start):
    search = BranchAndBound(instance, 100_000)
    search.offer(start)
    for _ in range(steps):
        search.step()
    return search.proven


@pytest.mark.parametrize("share", [0.02, 0.1, 0.9, 0.94, 0.98])
@pytest.mark.parametrize("density", [50, 100])
def test_multipliers_converge_at_extreme_capacities(density, share):
    made = generate(200, 100, density)
    instance = Instance(made.profits, made.weights, int(share * made.weights.sum()))
    assert is_proven_within(500, instance, greedy(instance).selected)


@pytest.mark.parametrize("profit", [1, 2**45 + 1])
@pytest.mark.parametrize("capacity", [25, 52, 97])
def test_ties_are_not_enumerated(profit, capacity):
    instance = Instance(np.full((40, 40), profit), np.full(40, 3), capacity)
    assert is_proven_within(20, instance, range(capacity // 3))


def test_offers_count_only_if_they_fit_and_gain():
    search = BranchAndBound(Instance(np.diag([1, 2, 4]), [1, 1, 1], 2))
    for offered, kept in ([1], [1]), ([0, 1, 2], [1]), ([0], [1]), ([2, 0], [0, 2]):
        search.offer(offered)
        assert search.selected == kept
    assert search.profit == 5


@given(instances(max_items=12), st.integers(0, 2**32))
def test_offers_in_mid_search_keep_the_proof_sound(instance, seed):
    random, search = np.random.default_rng(seed), BranchAndBound(instance, 1)
    while not search.proven:
        search.step()
        search.offer(np.flatnonzero(random.random(instance.size) < 0.5).tolist())
    assert search.profit == optimum(instance)
