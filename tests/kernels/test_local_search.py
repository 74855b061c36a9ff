import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nqea
from nqea.kernels.core import IN, OUT, choose_core, new_core
from nqea.kernels.cut import cut_knapsack, levels
from nqea.kernels.greedy import greedy_knapsack
from nqea.kernels.problem import problem_of
from nqea.kernels.random import seeded
from nqea.kernels.solution import solution_of
from nqea.kernels.tabu import random_tactics, tabu_search
from tests.strategies import assert_valid, instances


@given(instances(max_items=200), st.integers(0, 1000))
@pytest.mark.slow
def test_tabu_search_returns_a_valid_solution_that_is_no_worse(instance, seed):
    problem, random = problem_of(instance), seeded(seed)
    sack = greedy_knapsack(problem, "diagonal")
    before = sack.profit[0]
    tabu_search(problem, sack, new_core(problem), random_tactics(problem, sack, random), random)
    assert_valid(instance, solution_of(instance, sack))
    assert sack.profit[0] >= before


def test_the_core_holds_the_items_nearest_the_margin_on_both_sides():
    problem = problem_of(nqea.Instance(np.diag(np.arange(1000, 0, -1)), [1] * 1000, 400))
    core = new_core(problem)
    slots = choose_core(problem, greedy_knapsack(problem, "diagonal"), core, 64, 600.5, seeded(0))
    inside, outside = (core.item[:slots][core.side[:slots] == side] for side in (IN, OUT))
    assert slots == 64 and min(inside.size, outside.size) >= 28
    assert set(range(385, 400)) <= set(inside) <= set(range(350, 400))
    assert set(range(400, 415)) <= set(outside) <= set(range(400, 450))


@pytest.mark.parametrize("seed", range(5))
def test_the_items_above_a_level_maximize_profit_less_that_price_of_weight(seed):
    random = np.random.default_rng(seed)
    profits, weights = np.zeros((60, 60), int), random.integers(1, 9, 60)
    profits[:12, :12] = random.integers(1, 50, (12, 12)) * (random.random((12, 12)) < 0.2)
    problem = problem_of(nqea.Instance(profits, weights, 30))
    level = levels(problem, 300)[np.argsort(problem.order)][:12]
    selections = np.array(list(itertools.product([0, 1], repeat=12)))
    profits, weights = profits[:12, :12], weights[:12]
    for price in np.linspace(0.37, 1.1 * level.max(), 20):
        values = ((selections @ profits) * selections).sum(axis=1) - price * selections @ weights
        above = (level > price).astype(int)
        assert above @ profits @ above - price * above @ weights == pytest.approx(values.max())


def test_the_cut_keeps_a_cluster_that_the_greedy_rule_breaks_up():
    # Dropping a spoke loses less than breaking a pair, yet the star earns more for its weight.
    profits = np.zeros((100, 100), int)
    profits[0, 1:10] = 10
    profits[range(10, 100, 2), range(11, 100, 2)] = 12
    instance = nqea.Instance(profits, [1] * 100, 10)
    assert (nqea.greedy(instance).profit, cut_knapsack(problem_of(instance)).profit[0]) == (60, 90)
