import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nqea
from nqea.experiments.compare import compare
from nqea.experiments.curves import curves
from nqea.experiments.design import make_design
from nqea.experiments.experiment import Experiment
from nqea.experiments.outcome import AXES
from nqea.experiments.results import ResultTables
from nqea.experiments.statistics import summary
from nqea.experiments.verdict import holm, verdict

pytestmark = pytest.mark.filterwarnings("error")


def table(**gaps):
    """Each keyword is a configuration's gaps: one row an instance, one column a seed."""
    rows = [
        (name, instance, seed, gap, 100 - gap, 100, 90, 99, 1, 1)
        for name, values in gaps.items()
        for (instance, seed), gap in np.ndenumerate(np.atleast_2d(values))
    ]
    columns = "configuration instance seed gap_percent profit reference"
    columns += " diagonal_greedy marginal_greedy evaluations seconds"
    return pd.DataFrame(rows, columns=columns.split())


def test_a_planted_difference_is_found_and_only_that():
    noise = np.random.default_rng(0).random((3, 30))
    result = verdict(table(level=noise[0] + 0.02, worse=noise[1] + 0.5, good=noise[0]))
    assert {(each.better, each.worse) for each in result.differences} == {
        ("good", "worse"),
        ("level", "worse"),
    }
    assert result.sentence == "worse does worse than good and level (p < 0.001)."
    tiers = table(a=noise[0], b=noise[0] + 0.01, c=noise[0] + 1, d=noise[0] + 2)
    assert verdict(tiers).sentence.startswith("a does better than c and d (p < 0.001), with")
    between = verdict(table(a=noise[0], b=noise[0] + 0.15, c=noise[0] + 0.3)).sentence
    assert between.startswith("a does better than c (p ")
    assert between.endswith("with no clear difference from b.")


def test_real_runs_show_a_real_difference_and_none_between_twins():
    def runs(name, seeds, **options):
        found = compare(nqea.from_recipe("table-v-100"), {name: options}, seeds, iterations=30)
        return found.assign(seed=range(len(found)))

    a, b = runs("a", range(12)), runs("b", range(12, 24))  # the same settings, other seeds
    assert sorted(a["profit"]) != sorted(b["profit"])
    three = pd.concat([a, b, runs("printed", range(12), preset="literal")], ignore_index=True)
    assert {each[:2] for each in verdict(three).differences} == {("a", "printed"), ("b", "printed")}
    twins = verdict(three[three["configuration"] != "printed"])
    assert twins.sentence == "There is no clear difference between a and b."


@pytest.mark.parametrize("shape", [(1, 30), (12, 3), (1, 1), (2, 1)])
def test_all_tied_is_no_clear_difference(shape):
    runs = table(a=np.zeros(shape), b=np.zeros(shape), c=np.zeros(shape))
    assert "no clear difference" in verdict(runs).sentence.lower()
    assert list(summary(runs)["hit_rate"]) == [1, 1, 1]


def test_false_alarms_stay_near_the_level_among_many_configurations():
    random = np.random.default_rng(1)
    alarms = sum(
        bool(verdict(table(**dict(zip("abcdef", random.random((6, 15)), strict=True)))).differences)
        for _ in range(60)
    )
    assert alarms <= 6  # uncorrected, about a third would raise one


def test_seeds_are_no_evidence_about_a_set():
    noise = np.random.default_rng(2).random((2, 12, 200))
    few = verdict(table(a=noise[0, :3], b=noise[1, :3] + 5))
    assert few.differences == []
    assert "at least 6 instances" in few.sentence
    taking_turns = np.resize([5, -5], (12, 1))
    assert verdict(table(a=noise[0] + 5, b=noise[1] + 5 + taking_turns)).differences == []
    hardness = 10 * np.arange(12)[:, None]
    (found,) = verdict(table(a=noise[0] + hardness + 0.3, b=noise[1] + hardness)).differences
    assert (found.better, found.p) == ("b", pytest.approx(2 / 2**12))


def test_holm_on_a_worked_example():
    corrected = holm(np.array([0.01, 0.04, 0.03, 0.005]))
    assert list(corrected) == pytest.approx([0.03, 0.06, 0.06, 0.02])


def test_the_summary_of_one_instance():
    gaps = np.array([0, 1, 1, 2, 2, 2, 3, 3, 10])
    row = summary(table(a=gaps)).loc["a"]
    interval = stats.ttest_1samp(gaps, 0).confidence_interval()
    assert (row.low, row.high) == pytest.approx(interval)
    assert (row.median_gap, row.best_gap, row.hit_rate) == (2, 0, 1 / 9)
    assert (row.marginal_wins, row.marginal_ties, row.marginal_losses) == (1, 2, 6)
    assert (row.diagonal_wins, row.diagonal_ties, row.diagonal_losses) == (8, 1, 0)


def test_the_summary_of_a_set_counts_instances():
    row = summary(table(a=[[0, 0, 9] * 20, [4, 4, 4] * 20])).loc["a"]
    assert row.high == pytest.approx(stats.ttest_1samp([3, 4], 0).confidence_interval().high)
    assert (row.marginal_wins, row.marginal_ties, row.marginal_losses) == (1, 0, 1)


def finished(design):
    experiment = Experiment(design)
    list(experiment.run())
    return experiment


@pytest.fixture(scope="module")
def experiment():
    instances = [nqea.generate(40, index=1), nqea.generate(40, index=3)]
    return finished(make_design(instances, {"a": {}, "b": {"algorithm": "genetic"}}, 3, 30))


@pytest.mark.parametrize(
    ("ended", "kept"),
    [([], 0), ([1], 1), ([0, 1, 3], 2), ([0, 1, 2, 3, 4, 5, 7, 9, 11], 4), (range(12), 12)],
)
def test_an_unfinished_experiment_is_cut_back_to_balance(experiment, ended, kept):
    keys = [task.key for task in experiment.design.tasks()]
    results = ResultTables(
        Experiment(experiment.design, {keys[k]: experiment.outcomes[keys[k]] for k in ended})
    )
    assert (len(results.runs), len(results.balanced)) == (len(ended), kept)
    assert sum(len(gaps) for gaps in curves(results, "seconds").gaps.values()) == kept
    if kept:
        assert summary(results.balanced)["runs"].sum() == kept


def test_runs_beyond_the_balanced_ones_do_not_sway_the_verdict():
    """Quick runs end first. Counting them would find a difference that the first seeds lack."""
    design = make_design(nqea.from_recipe("table-v-100"), {"a": {}, "b": {"trials": 2}}, 40, 1)
    (outcome, *_) = finished(make_design(design.instances, {"a": {}}, 1, 1)).outcomes.values()
    level, good = (outcome._replace(profit=profit) for profit in (200_000, 220_000))
    outcomes = {
        task.key: good if task.cell == 0 and task.seed >= 10 else level for task in design.tasks()
    }
    assert ResultTables(Experiment(design, outcomes)).verdict.differences[0][:2] == ("a", "b")
    del outcomes[next(task.key for task in design.tasks() if (task.cell, task.seed) == (1, 10))]
    cut_back = ResultTables(Experiment(design, outcomes)).verdict
    assert (cut_back.differences, "over 10 seeds" in cut_back.method) == ([], True)


def test_an_instance_given_twice_counts_once(experiment):
    twice = Experiment(
        make_design(experiment.design.instances[:1] * 2, {"a": {}}, 3, 30), experiment.outcomes
    )
    assert (len(ResultTables(twice).runs), len(ResultTables(twice).balanced)) == (6, 3)


def test_curves_follow_the_runs_history(experiment):
    results = ResultTables(experiment)
    _, grid, gaps = curves(results, "iterations")
    history = nqea.solve(experiment.design.instances[0], iterations=30).history
    expected = results.references[0].gap(history["best_profit"][grid.astype(int)])
    assert list(gaps["a"][0]) == pytest.approx(list(expected))
    for axis in AXES:
        for name, rows in curves(results, axis).gaps.items():
            final = results.runs["gap_percent"][results.runs["configuration"] == name]
            assert list(rows[:, -1]) == pytest.approx(list(final))
