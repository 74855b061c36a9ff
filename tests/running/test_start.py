import gzip
import json
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import nqea
from nqea.running.algorithms import ALGORITHMS
from nqea.running.start import start
from nqea.solver import run_file
from nqea.solver.result import timeline_of

ONE = nqea.generate(60, index=1)
DECIMAL = nqea.Instance(ONE.profits / 100, ONE.weights / 10, ONE.capacity / 10)


def leaning(problem, rng, rate=0.1):
    chances, best = np.full(problem.size, 0.5), (None, -1)
    while True:
        found = problem.evaluate(rng.random(problem.size) < chances)
        best = max(best, found, key=lambda solution: solution[1])
        chances += rate * (0.1 + 0.8 * best[0] - chances)
        problem.show(chances)


CASES = [
    *({"algorithm": name} for name in ALGORITHMS),
    *({"algorithm": name, "patience": 3} for name in ("qea", "pbil", "genetic")),
    {"algorithm": leaning, "rate": 0.05},
]


def same_record(one, other):
    return (
        one.history.equals(other.history)
        and np.array_equal(one.probabilities, other.probabilities)
        and (one.selected, one.stop_reason) == (other.selected, other.stop_reason)
    )


@pytest.mark.parametrize(
    "options", CASES, ids=lambda options: re.sub(" at 0x\\w+", "", str(options))
)
class TestEveryAlgorithm:
    def test_solve_records_the_run_that_compare_makes(self, options):
        result = nqea.solve(DECIMAL, seed=5, iterations=40, **options)
        (row,) = nqea.compare(DECIMAL, {"it": options}, [5], iterations=40).itertuples()
        for name in ("profit", "weight", "iterations", "evaluations", "stop_reason"):
            assert getattr(result, name) == getattr(row, name)
        steps = [tuple(map(float, step.split("@"))) for step in row.improvements.split()]
        history = result.history
        assert list(history["iteration"]) == list(range(41))
        assert list(history["evaluations"]) == list(range(1, 842, 21))
        assert list(history["best_profit"]) == [
            max(profit for profit, at in steps if at <= spent) for spent in history["evaluations"]
        ]
        assert timeline_of(result).selected() == result.selected
        assert DECIMAL.profit_of(result.selected) == result.profit

    def test_slices_on_other_threads_give_the_same_record(self, options):
        run, parts = start(ONE, seed=2, iterations=30, **options), []
        while run.stop_reason is None:
            with ThreadPoolExecutor(1) as thread:
                thread.submit(run.advance, None, seconds=0).result()
            parts.append(run.result().history)
        whole = nqea.solve(ONE, seed=2, iterations=30, **options)
        assert same_record(run.result(), whole)
        assert all(part.equals(whole.history[: len(part)]) for part in parts)

    def test_a_saved_run_opens_whole(self, options):
        result = nqea.solve(DECIMAL, iterations=5, **options)
        opened = run_file.from_bytes(run_file.to_bytes(result), "a")
        assert same_record(opened, result)
        assert (opened.algorithm, opened.settings) == (result.algorithm, result.settings)


@pytest.mark.parametrize("algorithm", ["nqea", "qea", "pbil", "genetic", leaning])
def test_chances_stand_in_the_users_order(algorithm):
    worth = np.random.default_rng(0).permutation(20) + 1
    instance = nqea.Instance(np.diag(np.where(worth > 10, 100 * worth, worth)), [1] * 20, 10)
    chances = nqea.solve(instance, algorithm=algorithm, iterations=100).probabilities
    assert chances[-1][worth > 10].min() > chances[-1][worth <= 10].max()


def test_an_algorithm_without_chances_has_none():
    def silent(problem, rng):
        problem.evaluate(np.ones(problem.size))

    assert nqea.solve(ONE, algorithm="annealing", iterations=2).probabilities is None
    result = nqea.solve(ONE, algorithm=silent)
    assert (result.probabilities, result.algorithm) == (None, "function silent")
    assert (result.evaluations, result.stop_reason) == (1, "returned")


def test_a_functions_own_budget_option_reaches_it():
    def frugal(problem, rng, budget=1):
        for _ in range(budget):
            problem.evaluate(np.ones(problem.size))

    result = nqea.solve(ONE, algorithm=frugal, budget=9)
    assert (result.evaluations, result.settings.budget) == (9, 9)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda data: data["settings"].pop("seed"), "'seed' is missing"),
        (lambda data: data["settings"].update(iterations="many"), "iterations is 'many'"),
        (lambda data: data.update(changes=[[1, "trials", 1, 2]]), "only a run of NQEA"),
    ],
)
def test_a_rivals_damaged_file_is_refused_as_it_opens(edit, cause):
    saved = run_file.to_bytes(nqea.solve(ONE, algorithm="pbil", iterations=2))
    data = json.loads(gzip.decompress(saved))
    edit(data)
    with pytest.raises(nqea.InputError, match=cause):
        run_file.from_bytes(json.dumps(data).encode(), "a")


def test_a_long_record_is_thinned_as_nqeas_is():
    tiny, options = nqea.from_recipe("tiny"), {"iterations": 4301}
    ours = nqea.solve(tiny, stop_when_settled=False, **options).history
    theirs = nqea.solve(tiny, algorithm="random", **options).history
    assert theirs[["iteration", "evaluations"]].equals(ours[["iteration", "evaluations"]])


def test_a_time_limit_replaces_the_default_budget_but_not_a_given_one():
    timed = nqea.solve(ONE, algorithm="pbil", time_limit=0.01)
    assert (timed.stop_reason, timed.settings.iterations) == ("time_limit", None)
    for algorithm in ("pbil", leaning):
        assert nqea.solve(ONE, algorithm=algorithm, time_limit=60, iterations=2).evaluations == 43


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "ga"}, "expected one of nqea, qea, pbil"),
        ({"algorithm": "elite"}, "That is a preset"),
        ({"preset": "genetic"}, "as the algorithm"),
        ({"algorithm": "genetic", "preset": "elite"}, "genetic has no option 'preset'"),
        ({"algorithm": "pbil", "learning_rate": 0.1}, "Its options: population, rate"),
        ({"population": 5}, "The algorithms that have it: qea, pbil, genetic"),
        ({"algorithm": "pbil", "rate": 2}, "from 0 to 1"),
        ({"algorithm": "qea", "seed": -1}, "seed is -1"),
        ({"algorithm": "qea", "iterations": 0.5}, "iterations is 0.5"),
        ({"algorithm": leaning, "speed": 1}, "leaning.*'speed'"),
        ({"algorithm": lambda problem, rng: problem.show([0.5])}, r"shape \(1,\); expected \(60"),
        ({"algorithm": lambda problem, rng: problem.show([np.nan] * 60)}, r"\[0\] is nan"),
        ({"algorithm": lambda problem, rng: problem.show([1.5] * 60)}, "from 0 to 1"),
    ],
)
def test_a_fault_is_named(options, message):
    with pytest.raises(nqea.InputError, match=message):
        nqea.solve(ONE, **options)


@pytest.mark.parametrize("limits", [{"iterations": 7}, {"iterations": 7, "time_limit": 60}])
def test_a_rivals_own_iterations_give_the_run_of_solve_in_compare(limits):
    instance, options = nqea.from_recipe("table-v-50"), {"algorithm": "pbil"} | limits
    (row,) = nqea.compare(instance, {"PBIL": options}, seeds=1).itertuples()
    alone = nqea.solve(instance, **options)
    assert (row.profit, row.evaluations) == (alone.profit, 148)
