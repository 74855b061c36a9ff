import math

import numpy as np
import pytest

import nqea
from nqea.experiments.compare import compare
from nqea.experiments.plan.catalogue import ABLATIONS, FIG_3, RIVALS, ablations_of
from nqea.solver.options import PRESETS
from tests.strategies import DEGENERATE

ONE, OTHER = nqea.generate(40, index=1), nqea.generate(30, density=50, index=3)


def test_the_default_is_fig_3_and_each_row_is_a_run_of_solve():
    runs = compare(ONE, seeds=[3, 8], iterations=50)
    assert list(runs["configuration"]) == list(FIG_3) * 2
    for row in runs.itertuples():
        alone = nqea.solve(ONE, seed=row.seed, iterations=50, **FIG_3[row.configuration])
        assert (row.profit, row.weight) == (alone.profit, alone.weight)
        assert row.evaluations == alone.evaluations
        assert row.marginal_greedy == nqea.greedy(ONE).profit


def test_rivals_and_ablations_get_the_same_budget():
    unstopped = {
        name: options | {"stop_when_settled": False} for name, options in ABLATIONS.items()
    }
    runs = compare(ONE, RIVALS | unstopped, seeds=1, iterations=110).set_index("configuration")
    assert set(runs["evaluations"]) == {1 + 110 * 21}
    assert runs.loc["No crossover", "iterations"] == 210


@pytest.mark.parametrize("preset", PRESETS)
def test_each_ablation_changes_one_thing(preset):
    whole, *ablations = ablations_of(preset).values()
    assert whole == {"preset": preset}
    assert all(len(options) == 2 for options in ablations)
    if preset in ("elite", "hybrid"):  # where a rate of 0 would also end the restarts
        assert not any("learning_rate" in options for options in ablations)


def test_a_configuration_may_set_its_own_limit():
    configurations = {
        "short": {"iterations": 7},
        "timed": {"time_limit": 0.01},
        "rival": {"algorithm": "annealing", "time_limit": 0.01},
        "no time": {"algorithm": "genetic", "time_limit": 0},
    }
    runs = compare(ONE, configurations, seeds=1, iterations=1)
    assert list(runs["iterations"][[0, 3]]) == [7, 0]
    assert list(runs["stop_reason"]) == ["iterations", *["time_limit"] * 3]


def test_a_sweep_crosses_its_values_and_gives_each_option_a_column():
    sweep = {"no1_share": [0, 0.5, 0.5], "learning_rate": np.array([0, 0.01 * math.pi])}
    runs = compare(ONE, seeds=1, iterations=20, sweep=sweep)
    assert list(runs["no1_share"]) == [0, 0, 0.5, 0.5]
    assert runs["configuration"][3] == "NO1 50 %, Δθ 0.01π"
    alone = nqea.solve(ONE, iterations=20, no1_share=0.5, learning_rate=0.01 * math.pi)
    assert runs["profit"][3] == alone.profit


@pytest.mark.parametrize(
    ("known", "proven", "kind"),
    [
        (ONE.total_profit_units, True, "best known"),
        (10**9, False, "best seen here"),
        (None, False, "best seen here"),
        (5, True, "best seen here"),
    ],
)
def test_gaps_name_their_reference(known, proven, kind):
    instance = nqea.Instance(
        ONE.profits, ONE.weights, ONE.capacity, best_known=known, proven=proven
    )
    runs = compare(instance, {"literal": {"preset": "literal"}}, seeds=2, iterations=5)
    seen = max(runs["profit"].max(), runs["greedy_with_swaps"][0])
    reference = seen if kind == "best seen here" else known
    assert set(runs["reference_kind"]) == {kind}
    assert list(runs["gap_percent"]) == pytest.approx(list(100 - 100 * runs["profit"] / reference))


def test_degenerate_instances_have_no_gap_and_distinct_names():
    runs = compare(DEGENERATE.values(), "rivals", seeds=1, iterations=5)
    assert set(runs["gap_percent"]) == {0}
    assert runs["instance"].nunique() == len(DEGENERATE)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"configurations": "fig4"}, "one of fig3, rivals, ablations"),
        ({"configurations": {}}, "one entry or more"),
        ({"configurations": {"a": 0.5}}, "'a' is 0.5"),
        ({"configurations": {" ": {}}}, "expected some text"),
        ({"configurations": {"a": {"no1_share": 2}}}, "'a': no1_share is 2"),
        ({"configurations": {"a": {"seed": 2}}}, "whole experiment"),
        ({"configurations": {"a": {"algorithm": "tabu"}}}, "algorithm is 'tabu'"),
        ({"configurations": {"a": {"algorithm": "qea", "trials": 3}}}, "qea has no option"),
        ({"seeds": 0}, "seeds is 0"),
        ({"seeds": [1, 1]}, "each once"),
        ({"iterations": 0.5}, "iterations is 0.5"),
        ({"sweep": {"trials": 3}}, "list of values"),
        ({"sweep": {"trials": [3, 0]}}, "trials is 0"),
        ({"sweep": {"speed": [1]}}, "no option 'speed'"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(nqea.OptionError, match=message):
        compare(ONE, **arguments)
