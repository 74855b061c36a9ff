import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import nqea
from nqea.experiments.compare import compare
from nqea.experiments.execute.experiment import Experiment
from nqea.experiments.execute.outcome import AXES
from nqea.experiments.judge.advice import beyond_the_edge, outlook
from nqea.experiments.judge.curves import curves
from nqea.experiments.judge.intervals import gap_interval
from nqea.experiments.judge.measures import MEASURES, ranked
from nqea.experiments.judge.rank_tests import rank_sum, signed_rank
from nqea.experiments.judge.results import ResultTables
from nqea.experiments.judge.statistics import summary
from nqea.experiments.judge.verdict import holm, level_at, verdict
from nqea.experiments.judge.words import caveats
from nqea.experiments.plan.catalogue import SWEEP
from nqea.experiments.plan.design import make_design
from nqea.plots import style
from nqea.plots.experiments import look
from nqea.plots.experiments.sweep import heatmap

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
    assert (result.winner, result.ties) == ("good", ["level"])
    assert result.sentence == (
        "“good” has the smallest mean gap. It does better than “worse” (p < 0.001), "
        "with no clear difference from “level”."
    )


def test_the_headline_names_the_best_mean_even_where_the_ranks_disagree():
    steady, mostly_good = np.full(30, 0.2), np.r_[np.full(28, 0.1), 5, 5]
    result = verdict(table(mostly_good=mostly_good, steady=steady))
    assert result.winner == "steady"
    assert "“steady” has the smallest mean gap, but it more often does worse" in result.sentence


@pytest.mark.parametrize("seed", range(12))
def test_both_tests_are_exact_with_ties(seed):
    random = np.random.default_rng(seed)
    one, other = random.integers(0, 2 + seed, (2, 7)) + np.array([[seed % 3], [0]])
    ranks = stats.rankdata(np.r_[one, other])
    leans = np.array([sum(each) - 7 * ranks.mean() for each in itertools.combinations(ranks, 7)])
    counted = np.mean(np.abs(leans) >= abs(leans[0]))
    p, lean = rank_sum(one, other)
    assert p == pytest.approx(counted) or (p > 0.5 and counted > 0.4)  # approximate above 0.5
    assert np.sign(lean) == np.sign(leans[0])

    changes = (one - other)[one != other]
    ranks = stats.rankdata(np.abs(changes))
    leans = np.array(list(itertools.product((1, -1), repeat=changes.size))) @ ranks
    counted = np.mean(np.abs(leans) >= abs(np.sign(changes) @ ranks))
    assert signed_rank(one - other)[0] == pytest.approx(counted)


def test_large_samples_agree_with_scipy_and_a_rare_success_with_fisher():
    one, other = np.random.default_rng(0).random((2, 300)) + np.array([[0.05], [0]])
    assert rank_sum(one, other)[0] == pytest.approx(stats.mannwhitneyu(one, other).pvalue)
    assert signed_rank(one - other)[0] == pytest.approx(stats.wilcoxon(one, other).pvalue, 0.01)
    fisher = stats.fisher_exact([[5, 95], [0, 100]]).pvalue
    assert rank_sum(np.r_[np.zeros(5), np.ones(95)], np.ones(100))[0] == pytest.approx(fisher)


@pytest.mark.parametrize("spread", [0, 0.5])
def test_more_seeds_never_lose_a_perfect_separation(spread):
    def gaps(seeds):
        return {f"c{k}": k + spread * np.arange(seeds) / seeds for k in range(25)}

    found = [len(verdict(table(**gaps(seeds))).differences) for seeds in range(7, 13)]
    assert found == [0, 300, 300, 300, 300, 300]
    runs = [np.arange(seeds) * spread for seeds in range(8, 80)]
    assert max(rank_sum(each, each + 100)[0] for each in runs) <= 0.05 / 300


def test_looking_again_is_held_to_a_stricter_level():
    assert sum(map(level_at, range(1, 1000))) <= 0.06
    noise = np.random.default_rng(0).random(20)
    runs = table(a=noise, b=noise + 0.25)
    first, second = verdict(runs), verdict(runs, look=2)
    assert 0.005 < first.differences[0].p <= 0.05
    assert second.differences == []
    assert "at the 0.5 % level" in second.method
    with pytest.raises(nqea.OptionError, match="look is 0"):
        verdict(runs, look=0)


def test_the_outlook_foretells_the_verdict():
    instances = [nqea.generate(20, index=index) for index in range(1, 17)]
    for count, seeds in ((1, 8), (1, 9), (6, 20), (15, 1), (16, 1)):
        design = make_design(instances[:count], None, seeds, sweep=SWEEP)
        apart = {f"c{k}": np.full((count, seeds), k + 1.0) for k in range(len(design.cells))}
        assert outlook(design)[1] == bool(verdict(table(**apart)).differences), (count, seeds)
    assert "at least 16" in outlook(make_design(instances[:6], sweep=SWEEP))[0]


def test_a_best_cell_on_the_edge_is_offered_what_lies_beyond():
    sweep = {"no1_share": [0.3, 0.5, 1], "learning_rate": [0, 0.001 * np.pi, 0.003 * np.pi]}
    design = make_design(nqea.generate(20), sweep=sweep)
    assert beyond_the_edge(design, "NO1 50 %, Δθ 0.001π") == {}
    assert beyond_the_edge(design, "NO1 100 %, Δθ 0π") == {}
    assert beyond_the_edge(design, "NO1 30 %, Δθ 0.003π") == {
        "no1_share": [0.1, 0.2],
        "learning_rate": [0.01 * np.pi, 0.03 * np.pi],
    }


def test_real_runs_show_a_real_difference_and_none_between_twins():
    def runs(name, seeds, **options):
        found = compare(nqea.from_recipe("table-v-100"), {name: options}, seeds, iterations=30)
        return found.assign(seed=range(len(found)))

    a, b = runs("a", range(12)), runs("b", range(12, 24))  # the same settings, other seeds
    assert sorted(a["profit"]) != sorted(b["profit"])
    three = pd.concat([a, b, runs("printed", range(12), preset="literal")], ignore_index=True)
    assert {each[:2] for each in verdict(three).differences} == {("a", "printed"), ("b", "printed")}
    twins = verdict(three[three["configuration"] != "printed"])
    assert twins.sentence.endswith("there is no clear difference between the two.")


@pytest.mark.parametrize("shape", [(1, 30), (12, 3), (1, 1), (2, 1)])
def test_no_gap_anywhere_is_called_too_easy(shape):
    runs = table(a=np.zeros(shape), b=np.zeros(shape), c=np.zeros(shape))
    assert "too easy for this budget" in verdict(runs).sentence
    assert verdict(runs).differences == []
    assert list(summary(runs)["hit_rate"]) == [1, 1, 1]


def test_false_alarms_stay_within_the_level_among_many_configurations():
    """Every way to deal 12 ranks to two configurations, so the share is exact."""
    deals = [np.isin(range(12), one) for one in itertools.combinations(range(12), 6)]
    p = np.array([rank_sum(np.flatnonzero(deal), np.flatnonzero(~deal))[0] for deal in deals])
    assert 0.04 < np.mean(p <= level_at(1)) <= 0.05
    # With more configurations, a pair needs its p-value times the number of pairs.
    two = {"a": np.arange(6), "b": np.arange(6) + 10}
    others = {name: [2.5, 2.6, 2.7, 12.3, 12.4, 12.5] for name in "cdef"}
    (alone,), (among_six,) = (verdict(table(**two, **more)).differences for more in ({}, others))
    assert (alone.p, among_six.p) == pytest.approx((p.min(), 15 * p.min()))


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
    assert (row.low, row.high) == gap_interval(gaps)
    assert (row.median_gap, row.best_gap, row.hit_rate) == (2, 0, 1 / 9)
    assert (row.marginal_wins, row.marginal_ties, row.marginal_losses) == (1, 2, 6)
    assert (row.diagonal_wins, row.diagonal_ties, row.diagonal_losses) == (8, 1, 0)


def test_the_summary_of_a_set_counts_instances():
    row = summary(table(a=[[0, 0, 9] * 20, [4, 4, 4] * 20])).loc["a"]
    assert (row.low, row.high) == gap_interval([3, 4])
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


def test_evaluations_to_a_target_follow_the_runs_history():
    instance = nqea.from_recipe("table-v-100")
    results = ResultTables(
        finished(make_design(instance, {"a": {}, "b": {"refill": False}}, 6, 60))
    )
    spent, reached = 0, 0
    for seed in range(6):
        history = nqea.solve(instance, seed=seed, iterations=60).history
        within = history[results.references[0].gap(history["best_profit"]) <= 0.3]
        spent += (within if len(within) else history[-1:])["evaluations"].iloc[0]
        reached += bool(len(within))
    assert 0 < reached < 6
    assert ranked(results, "effort", 0.3).scores["a"] == pytest.approx(spent / reached)


def test_a_sweep_frames_the_cell_that_its_headline_names():
    sweep = {"no1_share": [0, 0.7, 0.9], "learning_rate": [0, 0.1]}
    design = make_design(nqea.from_recipe("table-v-50"), None, 8, 100, sweep)
    results = ResultTables(finished(design))
    for measure in MEASURES:
        standing = ranked(results, measure)
        figure = heatmap(results, standing)
        *ties, best = figure["layout"]["shapes"]
        x, y = (round((best[f"{axis}0"] + best[f"{axis}1"]) / 2) for axis in "xy")
        (cells,) = figure["data"]
        assert cells["z"][y][x] == np.max(cells["z"])
        assert f"“{design.cells[cells['customdata'][y][x]].name}”" in standing.verdict.sentence
        assert len(ties) == len(standing.verdict.ties)


def test_ordered_shares_get_the_ordered_colours_and_a_short_axis_whole_numbers():
    lines = look.lines_of(ResultTables(Experiment(make_design(nqea.generate(20)))))
    assert tuple(lines[f"NO1 {share} %"]["color"] for share in range(10, 91, 20)) == style.RISING
    assert lines["Staged"]["color"] not in style.RISING
    labels = look.budget_axis("iterations", np.array([1, 40]))["ticktext"]
    assert labels[:6] == ["1", "2", "5", "10", "20", "50"]


def test_timed_runs_that_waited_for_a_processor_are_pointed_out(experiment):
    design = make_design(experiment.design.instances[0], {"a": {"time_limit": 2}}, 1)
    (task,), (outcome, *_) = design.tasks(), experiment.outcomes.values()
    for seconds, notes in ((1.9, 0), (0.5, 1)):
        timed = outcome._replace(seconds=seconds, stop_reason="time_limit")
        said = caveats(ResultTables(Experiment(design, {task.key: timed})))
        assert sum("only 25 % of their time" in note for note in said) == len(said) == notes


def test_configurations_with_the_same_mean_are_level():
    gaps = {"ours": 0, "b": 0, "c": 0, "far": 2}
    rows = [("i", name, seed, gap) for name, gap in gaps.items() for seed in range(12)]
    runs = pd.DataFrame(rows, columns=["instance", "configuration", "seed", "gap_percent"])
    assert verdict(runs).sentence == (
        "“ours”, “b” and “c” are level in first place. Each does better than “far” (p < 0.001)."
    )
    level = runs[runs["configuration"] != "far"].assign(gap_percent=1)
    assert "first place, and there is no clear difference" in verdict(level).sentence
