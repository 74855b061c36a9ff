import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nqea import Instance
from nqea.kernels.crossover import crossover
from nqea.kernels.knapsack import empty_knapsack, flip, move_to
from nqea.kernels.problem import problem_of
from nqea.kernels.random import seeded
from nqea.kernels.repair import next_to_add, next_to_drop, repair
from tests.strategies import instances


def packed(problem, bits):
    sack = empty_knapsack(problem)
    move_to(problem, sack, np.array(bits, np.uint8), 0, len(bits))
    return sack


@given(instances(), st.lists(st.integers(0, 10**6), max_size=60))
def test_incremental_profit_equals_the_quadratic_form(instance, flips):
    problem = problem_of(instance)
    matrix = instance.profit_units.toarray().astype(np.int64)[np.ix_(problem.order, problem.order)]
    sack = empty_knapsack(problem)
    for item in flips:
        flip(problem, sack, item % instance.size)
    x = sack.chosen.astype(np.int64)
    assert sack.profit[0] == x @ matrix @ x
    assert sack.weight[0] == x @ instance.weight_units[problem.order]
    for item, toggled in enumerate(x ^ np.eye(instance.size, dtype=np.int64)):
        assert sack.marginal_profit[item] == abs(toggled @ matrix @ toggled - sack.profit[0])


def test_the_layout_follows_the_instance():
    dense, sparse = Instance(np.ones((40, 40)), [1] * 40, 9), Instance(np.eye(40), [1] * 40, 9)
    large = Instance(np.full((40, 40), 2**14), [1] * 40, 9)
    assert problem_of(dense).pair_profit.dtype == np.int16
    assert problem_of(large).pair_profit.dtype == np.int64
    assert problem_of(sparse).pair_profit.size == 0


def test_diagonal_repair_ignores_the_pair_that_marginal_repair_keeps():
    problem = problem_of(Instance([[9, 0, 0], [0, 2, 50], [0, 0, 1]], [1, 1, 1], 2))
    diagonal, marginal = packed(problem, [1, 1, 1]), packed(problem, [1, 1, 1])
    repair(problem, diagonal, problem.own_profit, False)
    repair(problem, marginal, marginal.marginal_profit, False)
    assert (diagonal.chosen.tolist(), marginal.chosen.tolist()) == ([1, 1, 0], [0, 1, 1])


def test_crossover_takes_one_segment_from_the_donor_and_can_reach_every_segment():
    problem, random = problem_of(Instance(np.eye(4), [1] * 4, 4)), seeded(0)
    segments = set()
    for _ in range(200):
        child = empty_knapsack(problem)
        start, stop = crossover(problem, child, np.ones(4, np.uint8), random)
        assert np.flatnonzero(child.chosen).tolist() == list(range(start, stop))
        segments.add((start, stop))
    assert len(segments) == 10


@given(instances(max_items=600), st.integers(0, 1000))
def test_moving_many_items_at_once_equals_flipping_them_in_turn(instance, seed):
    problem, random = problem_of(instance), np.random.default_rng(seed)
    first, second = random.integers(0, 2, (2, instance.size), np.uint8)
    at_once, in_turn = packed(problem, first), empty_knapsack(problem)
    move_to(problem, at_once, second, 0, instance.size)
    for item in np.flatnonzero(second):
        flip(problem, in_turn, item)
    assert all(map(np.array_equal, at_once, in_turn))


@pytest.mark.parametrize("largest", [2, 100, 10**10])
@pytest.mark.parametrize("share", [0.001, 0.2, 0.9])
@pytest.mark.parametrize("marginal", [True, False])
def test_repair_of_a_large_sparse_instance_takes_the_items_in_rank_order(largest, share, marginal):
    random = np.random.default_rng(largest)
    profits = random.integers(0, largest, (700, 700)) * (random.random((700, 700)) < 0.01)
    weights = random.integers(0, 9, 700)
    problem = problem_of(Instance(profits, weights, int(share * weights.sum())))
    bits = random.integers(0, 2, 700)
    repaired, by_hand = packed(problem, bits), packed(problem, bits)
    repair(problem, repaired, repaired.marginal_profit if marginal else problem.own_profit, True)
    worth = by_hand.marginal_profit if marginal else problem.own_profit
    while by_hand.weight[0] > problem.capacity:
        flip(problem, by_hand, next_to_drop(problem, by_hand, worth))
    while (item := next_to_add(problem, by_hand, worth)) >= 0:
        flip(problem, by_hand, item)
    assert problem.pair_profit.size == 0
    assert all(map(np.array_equal, repaired, by_hand))
