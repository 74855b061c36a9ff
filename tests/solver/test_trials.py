import gzip
import json

import numpy as np
import pandas as pd
import pytest

import nqea
from nqea.kernels import trial_log
from nqea.kernels.knapsack import Knapsack
from nqea.running.algorithms import ALGORITHMS
from nqea.solver.options import PRESETS
from nqea.solver.rewind import RewindableRun, result_until
from tests.numpy_nqea import NumpyNqea
from tests.released import third

INSTANCE = nqea.generate(60, 100, 50, 1)
COLUMNS = ["iteration", "evaluation", "source", "profit", "best_profit", "distance"]
EVERY_SEARCH = [{"preset": name} for name in PRESETS]
EVERY_SEARCH += [{"algorithm": name} for name in ALGORITHMS if name != "nqea"]


def rows(trials):
    assert list(trials.columns) == COLUMNS
    return list(trials.itertuples(index=False, name=None))


@pytest.mark.parametrize("operators", [None, {"no2": nqea.no2, "observe": nqea.observe}])
def test_the_trials_are_those_of_the_numpy_version(operators):
    plain = NumpyNqea(INSTANCE, seed=4)
    plain.run(40)
    result = nqea.solve(INSTANCE, "paper", seed=4, iterations=40, operators=operators)
    assert rows(result.trials) == plain.trials


def test_the_trials_are_those_that_a_users_algorithm_logs_for_itself():
    tenths = nqea.Instance(INSTANCE.profits / 10, INSTANCE.weights, INSTANCE.capacity)
    log = []

    def climb(problem, rng):
        best, best_profit = np.zeros(problem.size), 0
        while True:
            bits, profit = problem.evaluate(best != (rng.random(problem.size) < 0.1))
            iteration, distance = -(-len(log) // 21), np.count_nonzero(bits != best)
            log.append((iteration, len(log) + 1, "function", profit, best_profit, distance))
            if profit > best_profit:
                best, best_profit = bits, profit

    assert rows(nqea.solve(tenths, algorithm=climb, iterations=1500).trials) == [
        row for row in log if row[3] > row[4] or trial_log.is_drawn(row[1], 1)
    ]
    assert len(log) > trial_log.MOST_OTHERS


@pytest.mark.parametrize("options", EVERY_SEARCH, ids=str)
def test_every_search_has_trials_whose_gains_lead_to_its_answer(options, tmp_path):
    result = nqea.solve(INSTANCE, iterations=20, **options)
    trials, history = result.trials, result.history.set_index("iteration")
    highest = trials[["profit", "best_profit"]].max(axis=1)
    assert trials["best_profit"].tolist()[1:] == highest.tolist()[:-1]
    assert highest.iloc[-1] == result.profit
    ends = trials.groupby("iteration")["evaluation"].max()
    assert ends.tolist() == history["evaluations"][ends.index].tolist()
    assert (trials["distance"] > 0)[trials["profit"] != trials["best_profit"]].all()
    for source, own in trials.groupby("source") if "preset" in options else ():
        gains = (own["profit"] > own["best_profit"]).sum()
        assert gains == history[f"{source}_improvements"].iloc[-1]
        assert source == "local_search" or len(own) == history[f"{source}_trials"].iloc[-1]
    nqea.save_run(result, tmp_path / "run")
    pd.testing.assert_frame_equal(nqea.load_run(tmp_path / "run").trials, trials)


def test_a_long_run_keeps_every_gain_and_an_even_share_of_each_source():
    options = {"trials": 3, "no1_share": 0.5, "stop_when_settled": False, "iterations": 40_000}
    result = nqea.solve(INSTANCE, "faithful", **options)  # an iteration is four evaluations
    trials, last = result.trials, result.history.iloc[-1]
    gained = trials["profit"] > trials["best_profit"]
    assert gained.sum() == last.filter(like="_improvements").sum()
    others = trials[~gained]
    assert trial_log.MOST_OTHERS / 2 <= len(others) <= trial_log.MOST_OTHERS
    assert np.diff(trials["evaluation"]).max() < 2 * result.evaluations / len(others) + 1
    for source, share in others["source"].value_counts(normalize=True).items():
        assert share == pytest.approx(last[f"{source}_trials"] / result.evaluations, abs=0.01)


def test_a_search_that_always_gains_cannot_overflow_the_log():
    log, bits, one = trial_log.new_log(), np.zeros(1, np.uint8), np.ones(1, np.int64)
    best, trial = (Knapsack(bits, np.zeros(1, np.int32), k * one, one) for k in (1, 2))
    for evaluation in range(1, len(log.rows) + 100):
        trial_log.note(log, 0, evaluation, 0, trial, best)
    kept = trial_log.rows_of(log)[:, trial_log.EVALUATION]
    assert kept[trial_log.MOST_GAINS - 1] == trial_log.MOST_GAINS < len(kept) < len(log.rows)


@pytest.mark.parametrize("preset", ["faithful", "elite", "hybrid"])
def test_the_trials_follow_a_rewind_and_a_change(preset):
    plain, rewound = (kind(INSTANCE, preset, iterations=30) for kind in (nqea.Run, RewindableRun))
    plain.advance(10)
    rewound.advance(10)
    rewound.save()
    rewound.advance(15)
    assert rows(result_until(rewound.result(), 10).trials) == rows(plain.result().trials)
    rewound.rewind(12)
    for run in (plain, rewound):
        run.change(no1_share=0)
        run.advance(None)
    trials = rewound.result().trials
    assert rows(trials) == rows(plain.result().trials)
    assert "no1" not in set(trials.query("iteration > 10")["source"])


def test_a_rewind_undoes_the_thinning_of_the_future_that_it_drops():
    options = {"trials": 100, "stop_when_settled": False, "no1_share": 0.5}
    run = RewindableRun(INSTANCE, iterations=400, **options)
    for _ in range(4):
        run.advance(100)
        run.save()
    run.rewind(100)
    run.change(iterations=120)
    run.advance(None)
    assert rows(run.result().trials) == rows(nqea.solve(INSTANCE, iterations=120, **options).trials)


def test_an_older_file_has_no_trials_and_can_be_saved_again(tmp_path):
    nqea.save_run(nqea.load_run(third.FILES / "changed.run.json.gz"), tmp_path / "again")
    assert rows(nqea.load_run(tmp_path / "again").trials) == []


@pytest.mark.parametrize(("column", "value"), [("source", 9), ("iteration", 2), ("distance", 0.5)])
def test_a_damaged_trial_is_refused(column, value, tmp_path):
    nqea.save_run(nqea.solve(INSTANCE, iterations=3), path := tmp_path / "run")
    data = json.loads(gzip.decompress(path.read_bytes()))
    data["trials"][column][0] = value
    path.write_text(json.dumps(data))
    with pytest.raises(nqea.InputError, match="trial"):
        nqea.load_run(path)
