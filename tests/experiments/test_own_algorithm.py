import contextlib
import itertools
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import nqea
from nqea.running import own_run
from tests.strategies import DEGENERATE

ONE = nqea.generate(40, index=1)
DECIMAL = nqea.Instance(ONE.profits / 100, ONE.weights / 10, ONE.capacity / 10, best_known=1)
BUDGET = 1 + 10 * 21


def run(function, instance=ONE, **options):
    mine = {"mine": {"algorithm": function, **options}}
    return nqea.compare(instance, mine, seeds=[7], iterations=10).iloc[0]


def sample(problem, rng, chance=0.5):
    while True:
        problem.evaluate(rng.random(problem.size) < chance)


@pytest.mark.parametrize(
    "instance",
    [ONE, DECIMAL, nqea.generate(300, density=2), nqea.generate(30, 10**6), *DEGENERATE.values()],
)
@pytest.mark.slow
def test_a_random_search_has_each_evaluation_counted_and_each_profit_right(instance):
    seen = []

    def random_search(problem, rng):
        assert (problem.profits == instance.profits).all()
        assert (problem.weights == instance.weights).all()
        assert (problem.size, problem.capacity) == (instance.size, instance.capacity)
        while True:
            assert (problem.evaluations, problem.progress) == (len(seen), len(seen) / BUDGET)
            given = [rng.integers(2) for _ in range(problem.size)]
            seen.append((np.array(given), *problem.evaluate(given)))

    row = run(random_search, instance)
    assert len(seen) == row.evaluations == BUDGET
    for given, bits, profit in seen:
        assert profit == pytest.approx(bits @ instance.profits @ bits, rel=1e-12)
        assert instance.fits(np.flatnonzero(bits))
        assert not instance.fits(np.flatnonzero(given)) or (bits >= given).all()
    _, bits, profit = max(seen, key=lambda each: each[2])
    assert (row.profit, row.weight) == (profit, instance.weight_of(np.flatnonzero(bits)))
    best = np.maximum.accumulate([profit for *_, profit in seen])
    steps = [step.split("@") for step in row.improvements.split()]
    assert [(float(profit), int(at)) for profit, at in steps] == [
        (best[at], at + 1) for at in np.flatnonzero(np.diff(best, prepend=-1))
    ]


def test_the_problem_shows_no_known_value():
    names = []
    run(lambda problem, rng: (names.extend(dir(problem)), sample(problem, rng)), DECIMAL)
    public = {name for name in names if not name.startswith("_")}
    given = {"size", "weights", "profits", "capacity"}
    assert public == given | {"evaluate", "show", "budget", "evaluations", "progress"}


def test_the_result_is_the_best_evaluated_and_not_what_is_returned_or_a_greedy_start():
    instance = nqea.Instance(np.diag([9, 1]), [1, 1], 1)
    row = run(lambda problem, rng: (problem.evaluate([0, 1]), [1, 0])[1], instance)
    assert (row.profit, row.evaluations, row.stop_reason) == (1, 1, "returned")


def test_changing_what_it_got_changes_nothing_else():
    def careless(problem, rng):
        problem.weights[:] = problem.profits[:] = problem.capacity = 0
        while True:
            given = (rng.random(problem.size) < 0.5).astype(np.uint8)
            before = given.copy()
            problem.evaluate(given)[0][:] = 1
            assert (given == before).all()

    assert run(careless).improvements == run(sample).improvements


def test_a_function_may_evaluate_from_its_own_threads():
    instance, seen = nqea.generate(300), []

    def threaded(problem, rng):
        with ThreadPoolExecutor(4) as threads:
            while True:
                seen.extend(threads.map(problem.evaluate, rng.random((50, problem.size)) < 0.9))

    assert run(threaded, instance).evaluations == BUDGET
    assert all(profit == instance.profit_of(np.flatnonzero(bits)) for bits, profit in seen)


def test_catching_exceptions_does_not_outlast_the_budget():
    def guarded(problem, rng):
        while True:
            with contextlib.suppress(Exception):
                problem.evaluate([2])
            with contextlib.suppress(Exception):
                problem.evaluate(rng.random(problem.size) < 0.5)

    def stubborn(problem, rng):
        for _ in range(2000):
            with contextlib.suppress(BaseException):
                problem.evaluate(rng.random(problem.size) < 0.5)

    with pytest.warns(UserWarning, match="except Exception") as notes:
        rows = run(guarded), run(stubborn)
    assert [note.filename for note in notes] == [__file__]
    for row in rows:
        assert (row.evaluations, row.stop_reason) == (BUDGET, "evaluations")
        assert row.improvements == run(sample).improvements


def test_a_time_limit_takes_the_place_of_the_budget(monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr("nqea.running.own_run.perf_counter", lambda: next(ticks) / 1000)
    row = run(sample, time_limit=0.5)
    assert (row.evaluations, row.stop_reason) == (500, "time_limit")
    assert run(sample, time_limit=0).evaluations == 1


def test_it_runs_alike_if_numbas_compile_returns_nothing(monkeypatch):
    usual = run(sample).improvements
    plain = partial(own_run.evaluate_bits)
    plain.for_python, plain.compile = plain, lambda types: None
    monkeypatch.setattr(own_run, "evaluate_bits", plain)
    assert run(sample).improvements == usual


def test_functions_of_one_name_stay_apart_and_options_can_be_swept():
    lambdas = {
        f"{chance}": {"algorithm": lambda problem, rng, c=chance: sample(problem, rng, c)}
        for chance in (0.1, 0.9)
    }
    apart = nqea.compare(ONE, lambdas, 2, iterations=3)
    swept = nqea.compare(
        ONE, {"mine": {"algorithm": sample}}, 2, iterations=3, sweep={"chance": [0.1, 0.9]}
    )
    assert apart["improvements"].nunique() == 4
    assert list(swept["improvements"]) == list(apart["improvements"])
    assert list(swept["configuration"][:2]) == ["chance 0.1", "chance 0.9"]
    assert list(swept["chance"][:2]) == [0.1, 0.9]


def swallowing(problem, rng):
    problem.evaluate(np.ones(problem.size))
    while True:
        with contextlib.suppress(Exception):
            problem.evaluate([1])


def giving(bits):
    return lambda problem, rng: problem.evaluate(bits)


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda problem, rng: 1 / 0, "0 evaluations: ZeroDivisionError"),
        (lambda problem, rng: next(iter([])), "StopIteration"),
        (lambda problem, rng: sys.exit(3), "SystemExit: 3"),
        (lambda problem, rng: np.ones(40), "without calling problem.evaluate"),
        (swallowing, r"1 evaluation: bits has the shape \(1,\)"),
        (giving(np.ones((1, 40))), r"shape \(1, 40\); expected \(40,\)"),
        (giving([0] * 39 + [256]), r"bits\[39\] is 256"),
        (giving(np.full(40, 0.7)), r"bits\[0\] is 0.7"),
        (giving(np.full(40, np.nan)), r"bits\[0\] is nan"),
        (giving("01" * 20), "list of numbers"),
        (giving((np.ones(40), 5)), "list of numbers"),
    ],
)
def test_an_error_names_the_configuration_and_the_seed(function, message):
    with pytest.raises(nqea.InputError, match=f"'mine' failed with seed 7 on .*{message}") as error:
        run(function)
    assert error.value.__cause__.__traceback__


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (sample, 'such as {"algorithm": function}'),
        ({"algorithm": lambda problem: None}, r"called as function\(problem, rng\)"),
        ({"algorithm": partial(sample), "rate": 1}, "unexpected keyword argument 'rate'"),
        ({"algorithm": sample, "time_limit": -1}, "time_limit is -1"),
        ({"algorithm": sample, "seed": 1}, "whole experiment"),
    ],
)
def test_a_function_is_checked_before_anything_runs(given, message):
    with pytest.raises(nqea.OptionError, match=f"'mine'.*{message}"):
        nqea.compare(ONE, {"mine": given})
