import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nqea
from nqea.instances.table_v import TABLE_V
from tests.strategies import assert_valid, brute_force, instances

HUNDRED = TABLE_V[2].instance()


def cliques(sizes_and_profits, capacity):
    """Separate cliques of unit-weight items, so the best answer is a knapsack of cliques."""
    items = sum(size for size, _ in sizes_and_profits)
    profits, first = np.zeros((items, items), int), 0
    for size, profit in sizes_and_profits:
        profits[first : first + size, first : first + size] = profit
        first += size
    return nqea.Instance(np.triu(profits, 1), np.ones(items, int), capacity)


@given(instances(max_items=12))
def test_small_instances_are_solved_exactly(instance):
    assert nqea.solve(instance, "hybrid", iterations=100).profit == brute_force(instance)


@pytest.mark.parametrize("row", TABLE_V, ids=lambda row: row.items)
def test_the_defaults_reach_the_optima_of_table_v(row):
    assert nqea.solve(row.instance(), "hybrid", target=row.optimum).profit == row.optimum


def test_whole_clusters_are_exchanged():
    # The greedy rule keeps part of the clique of 14; two cliques of 5 earn more.
    instance = cliques([(14, 4), (5, 10), (5, 10)] + [(4, 2)] * 60, capacity=10)
    assert nqea.greedy(instance).profit == 180
    assert nqea.solve(instance, "hybrid", start="marginal").profit == 200


def test_a_planted_clique_is_found():
    random = np.random.default_rng(0)
    edges, clique = random.random((400, 400)) < 0.3, np.sort(random.permutation(400)[:11])
    edges[np.ix_(clique, clique)] = True
    instance = nqea.Instance(np.triu(edges, 1).astype(int), np.ones(400, int), 11)
    assert nqea.greedy(instance).profit < 55
    assert nqea.solve(instance, "hybrid", target=55).selected == clique.tolist()


def test_the_qubits_settle_and_are_reopened():
    settled = nqea.solve(HUNDRED, "hybrid", iterations=300).history["settled_share"]
    reopened = settled.diff() < -0.5
    assert reopened.sum() >= 3
    assert settled[0] == 0 and settled[reopened.idxmax() :].max() > 0.8


def test_the_qubits_are_not_reopened_before_patience_runs_out():
    history = nqea.solve(HUNDRED, "hybrid", iterations=300, patience=300).history
    assert history["settled_share"][50:].min() > 0.8


def test_the_learning_rate_sets_how_soon_the_qubits_settle_and_zero_freezes_them():
    frozen, slow, fast = (
        nqea.solve(HUNDRED, "hybrid", iterations=count, learning_rate=rate * math.pi)
        for count, rate in ((200, 0), (10, 0.005), (10, 0.05))
    )
    assert np.ptp(frozen.probabilities, axis=0).max() == 0
    assert slow.history["entropy"].iloc[-1] > 2 * fast.history["entropy"].iloc[-1]


@pytest.mark.parametrize("share", [0, 0.3, 1])
def test_the_ratio_divides_the_trials(share):
    last = nqea.solve(HUNDRED, "hybrid", iterations=100, no1_share=share).history.iloc[-1]
    assert last["no1_trials"] + last["no2_trials"] == 1000
    assert last["no1_trials"] == pytest.approx(1000 * share, rel=0.15)


@pytest.mark.parametrize(
    "reading",
    [{"repair": "diagonal"}, {"refill": False}, {"crossover": "always"}, {"step12": "iteration"}],
    ids=str,
)
@given(instances(), st.integers(0, 1000))
def test_every_reading_gives_valid_results(reading, instance, seed):
    assert_valid(instance, nqea.solve(instance, "hybrid", seed, 10, patience=2, **reading))


@pytest.mark.parametrize(
    "reading",
    [{"repair": "diagonal"}, {"refill": False}, {"crossover": "always"}, {"step12": "iteration"}],
    ids=str,
)
def test_every_reading_acts(reading):
    plain, other = (nqea.solve(HUNDRED, "hybrid", iterations=20, **o) for o in ({}, reading))
    assert not plain.history.equals(other.history)


def test_the_sources_account_for_the_whole_gain_and_all_evaluations():
    result = nqea.solve(HUNDRED, "hybrid", iterations=50)
    last = result.history.iloc[-1]
    assert last.filter(like="_gain").sum() == result.profit - nqea.greedy(HUNDRED).profit > 0
    assert result.evaluations == 50 * 11 + last["local_search_trials"]


def test_set_up_counts_toward_the_time_limit(monkeypatch):
    ticks = iter(range(100))
    nqea.solve(HUNDRED, "hybrid", iterations=0)
    monkeypatch.setattr("nqea.solver.run.perf_counter", lambda: next(ticks))
    result = nqea.solve(HUNDRED, "hybrid", time_limit=0.5)
    assert (result.stop_reason, result.seconds, result.iterations) == ("time_limit", 1, 0)


def test_a_target_only_stops_the_run():
    row = TABLE_V[4]
    stopped = nqea.solve(row.instance(), "hybrid", target=row.optimum)
    free = nqea.solve(row.instance(), "hybrid", iterations=stopped.iterations)
    assert stopped.iterations > 1 and stopped.selected == free.selected
    assert stopped.history[:-1].equals(free.history[:-1])
