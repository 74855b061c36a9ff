import numpy as np
import pytest
from hypothesis import given, settings

import nqea
from nqea.baselines.rivals import annealing
from nqea.baselines.rivals.swaps import greedy_with_swaps
from nqea.experiments.plan.configuration import configuration_from
from nqea.running.algorithms import ALGORITHMS
from nqea.running.rival_run import RivalRun
from tests.numpy_nqea import NumpyNqea
from tests.strategies import DEGENERATE, assert_valid, brute_force, instances

RIVALS = [name for name in ALGORITHMS if name != "nqea"]


def started(instance, algorithm, budget, seed=0, **options):
    values = configuration_from("rival", {"algorithm": algorithm, **options}).values()
    return RivalRun(instance, algorithm, seed, budget, values, recording=False)


def finished(*args, **options):
    run = started(*args, **options)
    run.advance(None)
    return run


@pytest.fixture
def slowing_clock(monkeypatch):
    """A clock by which each evaluation takes longer than the one before."""
    advance = RivalRun.advance

    def timed(run, *arguments, **keywords):
        monkeypatch.setattr(
            "nqea.running.rival_run.perf_counter", lambda: (run.evaluations / 1000) ** 1.2
        )
        advance(run, *arguments, **keywords)

    monkeypatch.setattr(RivalRun, "advance", timed)


@pytest.mark.parametrize("algorithm", RIVALS)
class TestEveryRival:
    @settings(max_examples=25)
    @given(instance=instances())
    def test_spends_its_budget_on_a_valid_solution(self, algorithm, instance):
        run = finished(instance, algorithm, 300)
        assert run.evaluations == 300
        assert_valid(instance, run.result())
        assert run.result().profit >= nqea.greedy(instance, "diagonal").profit

    def test_solves_degenerate_instances(self, algorithm):
        for instance in DEGENERATE.values():
            assert finished(instance, algorithm, 200).result().profit == brute_force(instance)

    def test_finds_the_optimum_of_small_instances(self, algorithm):
        for index in range(5):
            instance = nqea.generate(12, density=50, index=index)
            assert finished(instance, algorithm, 3000).result().profit == brute_force(instance)

    def test_a_seed_gives_one_run_however_it_is_cut(self, algorithm):
        instance = nqea.generate(60)
        whole, cut = finished(instance, algorithm, 5000), started(instance, algorithm, 5000)
        while cut.evaluations < cut.budget:
            cut.advance(None, seconds=1e-4)
        assert cut.improvements == whole.improvements
        assert whole.improvements[-1][1] == whole.result().profit
        assert finished(instance, algorithm, 5000, seed=1).improvements != whole.improvements

    def test_uses_the_whole_of_a_time_limit(self, algorithm, slowing_clock):
        run = finished(nqea.generate(30), algorithm, None, time_limit=2)
        assert run.stop_reason == "time_limit"
        assert 2 <= run.seconds < 2.1
        assert_valid(run.instance, run.result())


def test_annealing_cools_thirtyfold_by_the_clock(slowing_clock):
    run = started(nqea.generate(30), "annealing", None, time_limit=20, temperature=1)
    while run.stop_reason is None:
        run.advance(None, seconds=0.5)
        best = run.result()
        heat = annealing.temperature_now(run._search, run._state) * len(best.selected) / best.profit
        assert heat == pytest.approx(30 ** -(run.seconds / 20), rel=0.05)


@pytest.mark.parametrize("algorithm", ["qea", "pbil", "genetic", "annealing"])
def test_rivals_that_learn_beat_random_sampling(algorithm):
    instance = nqea.generate(100, density=50, index=1)
    control = max(finished(instance, "random", 8000, seed).result().profit for seed in range(3))
    assert finished(instance, algorithm, 8000).result().profit > control


@pytest.mark.parametrize("algorithm", ["qea", "pbil", "genetic"])
@pytest.mark.parametrize("population", [1, 3, 1000])
def test_any_population_works(algorithm, population):
    instance = nqea.generate(20)
    assert_valid(instance, finished(instance, algorithm, 500, population=population).result())


@pytest.mark.parametrize("algorithm", ["qea", "pbil", "genetic"])
def test_patience_starts_a_rival_afresh_when_it_has_stopped_gaining(algorithm):
    instance, options = nqea.generate(30), {"algorithm": algorithm, "iterations": 60}
    steady, restarted = (nqea.solve(instance, patience=each, **options) for each in (0, 10))
    run = started(instance, algorithm, 1 + 21 * 60)
    run.advance(None)
    gains = np.array([spent for spent, _ in run.improvements[1:]] + [np.inf])
    restart = int(gains[np.argmax(np.diff(gains) > 210)]) + 210
    differs = (steady.probabilities != restarted.probabilities).any(axis=1)
    assert steady.history["evaluations"][differs.argmax()] in range(restart, restart + 21)
    just_restarted = finished(instance, algorithm, restart, patience=10).result()
    assert just_restarted.probabilities == pytest.approx(0.5, abs=1e-4)
    assert restarted.history["best_profit"].is_monotonic_increasing


def test_pbil_agrees_with_plain_numpy():
    instance, size, rate = nqea.generate(40, index=3), 7, 0.2
    plain, chances, history, leaders = NumpyNqea(instance, seed=5), np.full(40, 0.5), [], []
    for _ in range(1 + 21 * 30):
        leaders.append(plain.repair(plain.random.uniform(40) < chances))
        plain.consider(leaders[-1], "pbil")
        if len(leaders) == size:
            leader, leaders = max(leaders, key=plain.profit), []
            chances = np.clip(chances + rate * (leader - chances), 1 / 40, 39 / 40)
        history.append((plain.best_profit, chances[np.argsort(plain.order)]))
    options = {"population": size, "rate": rate, "iterations": 30, "seed": 5}
    result = nqea.solve(instance, algorithm="pbil", **options)
    profits, chances = zip(*history[::21], strict=True)
    assert list(result.history["best_profit"]) == list(profits)
    assert np.allclose(result.probabilities, chances, atol=1e-5)


@given(instances(max_items=14))
def test_no_swap_improves_greedy_with_swaps(instance):
    solution = greedy_with_swaps(instance)
    assert_valid(instance, solution)
    assert solution.profit >= nqea.greedy(instance, "marginal").profit
    chosen = set(solution.selected)
    for leaving in chosen:
        for entering in set(range(instance.size)) - chosen:
            swapped = chosen - {leaving} | {entering}
            assert not instance.fits(swapped) or instance.profit_of(swapped) <= solution.profit


def qea(**options):
    options = {"algorithm": "qea", "iterations": 60, "rotation": 0.2} | options
    return nqea.solve(nqea.generate(40, index=3), **options).probabilities


def test_the_gate_keeps_every_chance_of_the_qea_within_epsilon():
    assert qea(population=1).min() == 0
    gated = qea(population=1, epsilon=0.1)
    assert (gated.min(), gated.max()) == pytest.approx((0.1, 0.9), abs=1e-4)


def test_the_qea_migrates_in_groups_and_at_its_period():
    alone = qea(group_size=1, migration_period=0)
    assert (alone == qea(group_size=1, migration_period=10**6)).all()
    assert (alone != qea(group_size=2, migration_period=0)).any()
    assert (alone != qea(group_size=1, migration_period=5)).any()
    assert (qea(group_size=10, migration_period=0) == qea(group_size=1, migration_period=1)).all()
