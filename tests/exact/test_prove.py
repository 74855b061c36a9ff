import gc
import threading

import numpy as np
import pytest
from hypothesis import given, settings

import nqea
from nqea.exact import prove
from nqea.exact.state import Tree
from nqea.instances.table_v import TABLE_V
from tests.strategies import DEGENERATE, assert_valid, brute_force, instances


@pytest.fixture(scope="module")
def hard():
    """Equal weights on a random graph: the densest-subgraph problem, far beyond a proof."""
    links = np.triu(np.random.default_rng(0).random((300, 300)) < 0.5, k=1)
    return nqea.Instance(links, np.ones(300), 100)


def assert_proven(instance, optimum):
    proof = nqea.solve_exact(instance, time_limit=None)
    assert_valid(instance, proof)
    assert proof.proven
    assert proof.profit == proof.bound == optimum


@settings(max_examples=200)
@given(instances(max_items=10))
@pytest.mark.slow
def test_equals_brute_force(instance):
    assert_proven(instance, brute_force(instance))


@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_instances(name):
    assert_proven(DEGENERATE[name], brute_force(DEGENERATE[name]))


@pytest.mark.parametrize("row", TABLE_V, ids=lambda row: row.items)
def test_proves_table_v(row):
    assert_proven(row.instance(), row.optimum)


@pytest.mark.parametrize("claimed", [1, 10**9])
def test_ignores_a_claimed_optimum(claimed):
    given = TABLE_V[0].instance()
    instance = nqea.Instance(
        given.profits, given.weights, given.capacity, best_known=claimed, proven=True
    )
    assert_proven(instance, TABLE_V[0].optimum)


@pytest.mark.parametrize("time_limit", [0, 0.002, 0.01, 0.03])
def test_an_interrupted_bound_holds(time_limit):
    instance = TABLE_V[4].instance()
    proof = nqea.solve_exact(instance, time_limit)
    assert_valid(instance, proof)
    assert proof.profit <= TABLE_V[4].optimum <= proof.bound
    assert proof.proven == (proof.profit == proof.bound)


def test_stops_at_the_time_limit(hard):
    proof = nqea.solve_exact(hard, time_limit=0.2)
    assert_valid(hard, proof)
    assert not proof.proven
    assert proof.profit < proof.bound
    assert proof.seconds >= 0.2


def test_another_thread_can_cancel(hard):
    cancel = threading.Event()
    threading.Timer(0.2, cancel.set).start()
    proof = nqea.solve_exact(hard, time_limit=None, cancel=cancel)
    assert_valid(hard, proof)
    assert not proof.proven


def test_frees_its_tree_without_the_garbage_collector(hard):
    gc.collect()
    gc.disable()
    try:
        assert nqea.solve_exact(TABLE_V[2].instance(), None).proven  # so there was a tree
        nqea.solve_exact(hard, time_limit=0.1)
        assert not any(type(thing) is Tree for thing in gc.get_objects())
    finally:
        gc.enable()


def test_does_not_wait_for_a_slow_set_up(monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(prove, "problem_of", lambda _: released.wait())
    proof = nqea.solve_exact(nqea.Instance([[0.5, 1], [0, 2]], [1, 1], 1), time_limit=0)
    released.set()
    assert (proof.selected, proof.profit, proof.bound, proof.proven) == ([], 0, 3.5, False)


def test_a_failed_set_up_reaches_the_caller(monkeypatch, hard):
    def fail(_):
        raise MemoryError

    monkeypatch.setattr(prove, "problem_of", fail)
    with pytest.raises(MemoryError):
        nqea.solve_exact(hard, time_limit=None)


@pytest.mark.parametrize("time_limit", [-1, float("nan"), "10", True])
def test_refuses_a_bad_time_limit(hard, time_limit):
    with pytest.raises(nqea.OptionError, match="time_limit is"):
        nqea.solve_exact(hard, time_limit)


def test_refuses_what_is_no_instance():
    with pytest.raises(TypeError, match="not str"):
        nqea.solve_exact("problem.txt")
