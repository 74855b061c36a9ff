import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nqea
from nqea.kernels.knapsack import empty_knapsack, move_to
from nqea.kernels.problem import problem_of
from nqea.solver import elite

INSTANCE = nqea.generate(100, index=7)
SMALL = problem_of(nqea.generate(6, density=50, index=1))


def elite_of(solutions, places):
    """Each solution is a number whose bits are its items. Also returns each one's profit."""
    sack, profits = empty_knapsack(SMALL), {}
    kept = elite.new_elite(SMALL, places)
    for number in solutions:
        move_to(SMALL, sack, np.array([number >> item & 1 for item in range(6)], np.uint8), 0, 6)
        profits[number] = sack.profit[0]
        elite.admit(kept, sack)
    return kept, profits


@given(st.lists(st.integers(0, 63), min_size=1, max_size=40), st.integers(1, 8))
def test_the_elite_holds_the_best_distinct_solutions(solutions, places):
    kept, profits = elite_of(solutions, places)
    members = kept.solutions[kept.row[kept.profit >= 0]]
    numbers = (members @ 2 ** np.arange(6)).tolist()
    assert len(set(numbers)) == len(numbers) == kept.size[0]
    assert [profits[number] for number in numbers] == sorted(profits.values())[::-1][:places]
    assert list(kept.holders) == list(members.sum(axis=0))


def test_qubits_come_to_the_elites_vote_and_keep_off_the_poles():
    kept, _ = elite_of([0b0001, 0b0011, 0b0111, 0b1111], 8)
    angles = np.full(6, math.pi / 4)
    for _ in range(10):
        elite.turn_toward_vote(kept, angles, 0.1)
    odds = 3 ** (2 / 3)
    assert np.sin(angles) ** 2 == pytest.approx(
        [0.9, odds / (1 + odds), 0.5, 1 / (1 + odds), 0.1, 0.1]
    )


def test_the_learning_rate_limits_each_turn_and_zero_freezes_the_qubits():
    def turns(**options):
        result = nqea.solve(INSTANCE, "elite", iterations=300, **options)
        return np.abs(np.diff(np.arcsin(np.sqrt(result.probabilities)), axis=0)).max()

    assert turns(learning_rate=0.03, patience=1000) == pytest.approx(0.03, abs=0.001)
    assert turns(learning_rate=0.03, patience=5) > 0.3  # reopened
    assert turns(learning_rate=0, patience=5) == 0


@pytest.mark.parametrize("preset", ["elite", "hybrid"])
def test_without_learning_the_qubits_move_only_when_the_search_restarts(preset):
    def moves(patience):
        result = nqea.solve(INSTANCE, preset, iterations=40, learning=False, patience=patience)
        return np.count_nonzero(np.diff(result.probabilities, axis=0).any(axis=1))

    assert moves(1000) == 0
    assert 0 < moves(5) <= 40 // 5


@pytest.mark.parametrize("preset", ["literal", "faithful", "paper"])
def test_without_restarts_no_learning_is_neither_no3_nor_step_12(preset):
    off = nqea.solve(INSTANCE, preset, iterations=40, learning=False)
    still = nqea.solve(INSTANCE, preset, iterations=40, learning_rate=0, step12="off")
    assert off.history.equals(still.history)


def test_it_uses_neither_crossover_nor_local_search():
    assert nqea.solve(INSTANCE, "elite", iterations=50).evaluations == 1 + 50 * 11


@pytest.mark.parametrize(("preset", "items"), [("faithful", 100), ("elite", 300)])
@pytest.mark.slow
def test_learning_qubits_do_far_better_than_frozen_ones(preset, items):
    """On smaller instances, the restarts of `elite` often find the optimum without learning."""
    instances = [nqea.generate(items, 100, 50, index, 0.4) for index in (31, 32, 33)]
    frozen = {"preset": preset, "learning": False}
    runs = nqea.compare(instances, {"learning": {"preset": preset}, "frozen": frozen}, seeds=3)
    gaps = runs.groupby("configuration")["gap_percent"].mean()
    assert gaps["frozen"] > 5 * gaps["learning"]
