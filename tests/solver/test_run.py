from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nqea
from nqea.solver.options import PRESETS
from nqea.solver.recorder import MAX_ROWS

INSTANCE = nqea.generate(40, 100, 50, index=3)
LONG = {"iterations": 5003, "trials": 1, "stop_when_settled": False, "seed": 5}


def assert_same(one, other):
    assert one.selected == other.selected
    assert one.history.equals(other.history)
    assert np.array_equal(one.probabilities, other.probabilities)


@pytest.mark.parametrize("preset", PRESETS)
@settings(max_examples=8)
@given(st.lists(st.integers(0, 2046), max_size=8))
def test_neither_chunks_nor_looking_change_a_run(preset, chunks):
    run = nqea.Run(INSTANCE, preset, **LONG)
    for chunk in chunks:
        run.advance(chunk)
        assert run.result().history["iteration"].iloc[-1] == run.iteration
    run.advance(None)
    assert_same(run.result(), nqea.solve(INSTANCE, preset, **LONG))


def test_threads_do_not_change_a_run():
    runs = [nqea.Run(INSTANCE, seed=seed, iterations=200) for seed in range(3)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda run: run.advance(5), runs * 40))
    for seed, run in enumerate(runs):
        assert_same(run.result(), nqea.solve(INSTANCE, seed=seed, iterations=200))
    assert not runs[0].result().history.equals(runs[1].result().history)


def test_a_long_history_is_a_thinned_copy_of_the_whole():
    run = nqea.Run(INSTANCE, **LONG)
    seen = [(run.profit, run.probabilities)]
    while run.advance():
        seen.append((run.profit, run.probabilities))
    result = run.result()
    assert MAX_ROWS / 2 <= len(result.history) <= MAX_ROWS
    assert result.history["iteration"].tolist() == [*range(0, 5003, 4), 5003]
    for row, iteration in enumerate(result.history["iteration"]):
        assert result.history["best_profit"][row] == seen[iteration][0]
        assert np.allclose(result.probabilities[row], seen[iteration][1], atol=1e-4)


def test_a_change_acts_from_the_next_iteration_and_is_recorded():
    run = nqea.Run(INSTANCE, no1_share=1, iterations=20)
    run.advance(10)
    run.change(no1_share=0.5, trials=10)
    run.change(no1_share=0)
    run.advance(None)
    result = run.result()
    assert result.history["no2_trials"].tolist() == [0] * 11 + list(range(10, 101, 10))
    assert result.changes == ((10, "no1_share", (1.0,) * 5, (0.0,) * 5),)
    assert result.settings.no1_share == (1.0,) * 5


def test_a_refused_change_leaves_the_run_as_it_was():
    run = nqea.Run(INSTANCE)
    with pytest.raises(nqea.OptionError, match="seed cannot change"):
        run.change(trials=3, seed=1)
    assert (run.settings.trials, run.result().changes) == (10, ())


def test_a_finished_run_goes_on_if_given_more_iterations():
    run = nqea.Run(INSTANCE, iterations=5)
    assert (run.stop_reason, run.advance(9), run.stop_reason) == (None, 5, "iterations")
    run.change(iterations=8)
    assert run.advance(9) == 3
