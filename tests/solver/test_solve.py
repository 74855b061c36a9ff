import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nqea
from nqea.instances.table_v import TABLE_V
from nqea.running.algorithms import ALGORITHMS
from nqea.solver.options import PRESETS
from nqea.solver.settings import resolve
from tests.numpy_nqea import NumpyNqea
from tests.strategies import DEGENERATE, assert_valid, brute_force, instances

HUNDRED = TABLE_V[2].instance()


@pytest.mark.parametrize("density", [4, 50, 100])
def test_every_iteration_equals_plain_numpy(density):
    instance = nqea.generate(60, 100, density, index=1)
    reference = NumpyNqea(instance, seed=7)
    curve = reference.run(100)
    result = nqea.solve(instance, seed=7, iterations=100)
    assert result.history["best_profit"].tolist() == curve
    expected = np.sort(np.sin(reference.angles) ** 2)
    assert np.sort(result.probabilities[-1]) == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("preset", PRESETS)
@given(instances(), st.integers(0, 1000))
def test_results_fit_and_have_the_profit_that_they_claim(preset, instance, seed):
    result = nqea.solve(instance, preset, seed, iterations=15)
    assert_valid(instance, result)
    assert result.profit >= nqea.greedy(instance, "diagonal").profit
    assert result.history["best_profit"].is_monotonic_increasing


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("name", DEGENERATE)
def test_degenerate_instances_are_solved(name, preset):
    result = nqea.solve(DEGENERATE[name], preset, iterations=50)
    assert_valid(DEGENERATE[name], result)
    assert result.profit == brute_force(DEGENERATE[name])


def test_the_readings_matter():
    gaps = {
        preset: 1 - nqea.solve(HUNDRED, preset).profit / HUNDRED.best_known
        for preset in ("paper", "literal")
    }
    assert gaps["paper"] < 0.01 < 0.05 < gaps["literal"]


@pytest.mark.parametrize(
    "options", [*({"preset": each} for each in PRESETS), *({"algorithm": a} for a in ALGORITHMS)]
)
def test_a_known_answer_does_not_reach_the_search(options):
    """It is one that every run reaches, and could then stop at."""
    plain = nqea.generate()
    low = nqea.greedy(plain, "diagonal").profit
    told = nqea.Instance(plain.profits, plain.weights, plain.capacity, best_known=low, proven=True)
    one, other = (nqea.solve(each, iterations=30, **options) for each in (plain, told))
    assert one.history.equals(other.history)


def test_the_default_schedule_is_table_iii():
    history = nqea.solve(HUNDRED, stop_when_settled=False).history
    no1_trials = np.diff(history["no1_trials"][::200])
    assert no1_trials / 2000 == pytest.approx([0.9, 0.7, 0.5, 0.3, 0.1], abs=0.03)


@pytest.mark.parametrize(("share", "unused"), [(0, "no1_trials"), (1, "no2_trials")])
def test_an_operator_with_no_share_is_never_used(share, unused):
    assert nqea.solve(HUNDRED, no1_share=share, iterations=50).history[unused].max() == 0


def test_the_sources_account_for_the_whole_gain():
    result = nqea.solve(HUNDRED)
    gain = result.history.filter(like="_gain").iloc[-1].sum()
    assert gain == result.profit - nqea.greedy(HUNDRED, "diagonal").profit
    assert result.evaluations == 1 + result.iterations * (2 * 10 + 1)


def test_stops_when_over_98_percent_have_settled():
    result = nqea.solve(HUNDRED, step12="iteration", start="marginal", learning_rate=0.3)
    settled = result.history["settled_share"]
    assert result.stop_reason == "settled"
    assert settled.iloc[-1] > 0.98 >= settled.iloc[:-1].max()


def test_stops_at_the_iteration_that_reaches_the_target():
    result = nqea.solve(HUNDRED, target=220_000)
    assert result.stop_reason == "target"
    assert result.history["best_profit"].iloc[-2] < 220_000 <= result.profit


def test_a_time_limit_alone_is_used_in_full_and_divided_into_stages(monkeypatch):
    ticks = iter(range(10**6))
    monkeypatch.setattr("nqea.solver.run.perf_counter", lambda: next(ticks) / 1000)
    result = nqea.solve(HUNDRED, time_limit=0.05)
    assert result.stop_reason == "time_limit"
    assert result.history["no1_share"].unique().tolist() == [0.9, 0.7, 0.5, 0.3, 0.1]


@pytest.mark.parametrize(
    "options",
    [
        {"preset": "best"},
        {"no1_share": 70},
        {"no1_share": [0.5] * 101},
        {"learning_rate": float("nan")},
        {"iterations": 2.5},
        {"time_limit": float("inf")},
        {"seed": -1},
        {"refill": "no"},
        {"population": 5},
    ],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(nqea.OptionError, match=next(iter(options))):
        nqea.solve(HUNDRED, **options)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"refill": True, "no1_share": 0.2},
        {"time_limit": 2},
        {"time_limit": 2, "iterations": 1000},
        {"time_limit": 2, "stop_when_settled": True},
    ],
)
def test_differences_give_the_same_settings_again(options):
    settings = resolve("literal", **options)
    assert resolve("literal", **settings.differences()) == settings
    assert settings.differences().keys() == options.keys()


@pytest.mark.slow
def test_the_library_loads_neither_streamlit_nor_plotly():
    script = (
        "import sys, nqea; [getattr(nqea, name) for name in nqea.__all__];"
        "print({'streamlit', 'plotly'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
