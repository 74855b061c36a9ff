"""What the Learn page says of each experiment holds on its own seeds, and on as many others."""

from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

import nqea
from nqea.files.recipes import from_recipe
from nqea.files.samples import sample
from nqea.instances.table_v import TABLE_V
from nqea.plots.encode import to_json
from nqea.plots.learn.course import part
from nqea.solver.settings import resolve
from nqea.teaching.learning import RATES, learning, ranked
from nqea.teaching.lessons import LESSONS, SAMPLE, SEEDS
from nqea.words import percent


@pytest.fixture(params=[SEEDS, range(1000, 1000 + SEEDS)], ids=["shown", "others"])
def gaps(request):
    """For each series of a lesson, a table with a row a seed and a column a setting."""

    def of(title):
        runs = LESSONS[title].runs(request.param)
        return [
            own.pivot(index="seed", columns="setting", values="gap_percent")
            for _, own in runs.groupby("series", sort=False)
        ]

    return of


@pytest.mark.parametrize("lesson", LESSONS.values(), ids=LESSONS)
def test_each_setting_is_one_change_from_another(lesson):
    for series in lesson.series:
        settings = [asdict(resolve(**lesson.options(series, each))) for each in lesson.settings]
        for one in settings:
            assert 1 in [sum(one[name] != other[name] for name in one) for other in settings]


@pytest.mark.slow
def test_a_setting_gives_the_same_run_in_the_lesson_on_run_and_on_compare():
    for lesson in LESSONS.values():
        series, setting = lesson.to_watch
        recipe, runs = lesson.series[series].recipe, lesson.runs(SEEDS)
        own, (seed, said) = (
            runs.query("series == @series and setting == @setting"),
            lesson.watched(),
        )
        shown = own.query("seed == @seed")
        watched = nqea.solve(from_recipe(recipe), seed=seed, **lesson.options(series, setting))
        alike = ((own["gap_percent"] > 0) == (shown["gap_percent"].item() > 0)).sum()
        assert alike >= SEEDS / 2
        assert f"as {alike} of the {SEEDS} seeds do" in said
        assert shown[["profit", "evaluations"]].to_numpy().tolist() == [
            [watched.profit, watched.evaluations]
        ]
        studied = nqea.compare(from_recipe(recipe), lesson.configurations(recipe), seeds=[seed])
        assert (
            watched.evaluations in studied.query("profit == @watched.profit")["evaluations"].array
        )


@pytest.mark.parametrize(("number", "lesson"), list(enumerate(LESSONS.values())), ids=LESSONS)
def test_an_experiment_shows_the_means_of_its_runs(number, lesson):
    means = lesson.runs(SEEDS).groupby(["series", "setting"])["gap_percent"].mean()
    shown = to_json(part("Experiments", number))
    assert f"from {percent(means.min())}" in shown
    assert all(f"<b>{percent(mean)}</b>" in shown for mean in means)


@pytest.mark.parametrize(
    ("title", "ratio"), [("Extra crossover", 1.9), ("Learning from the best", 1)]
)
def test_what_the_lessons_say_of_the_knapsacks_valued(title, ratio):
    usual, other = LESSONS[title].runs(SEEDS).groupby("series", sort=False)["evaluations"].mean()
    assert other / usual == pytest.approx(ratio, abs=0.05)


@pytest.mark.slow
def test_the_learning_rate_makes_a_u(gaps):
    [mean] = (each.mean() for each in gaps("Learning rate"))
    assert mean["0"] > mean["0.0001π"] > mean["0.001π"]
    assert mean["0"] > 2 * mean["0.001π"]
    assert min(mean["0.01π"], mean["0.05π"]) > 4 * mean["0.001π"]


@pytest.mark.parametrize("first_seed", [0, 1000])
def test_what_the_lessons_see_in_the_trials(first_seed):
    def trials(title):
        lanes = LESSONS[title].reach(first_seed).values()
        return [pd.concat(run.trials for run in runs) for runs in lanes]

    def no2(table, first, last):
        own = table[(table["source"] == "no2") & table["iteration"].between(first, last)]
        return own["distance"].median()

    none, paper, fast = trials("Learning rate")
    assert no2(none, 900, 1000) > 0.8 * no2(none, 0, 100) > 4
    assert no2(fast, 100, 200) == 0
    assert no2(paper, 0, 100) > no2(paper, 400, 500) > no2(paper, 900, 1000)
    later_gains = "profit > best_profit and iteration > 100"
    assert len(paper.query(later_gains)) > 3 * len(fast.query(later_gains))
    random, clique = (each.query(later_gains)["source"] for each in trials("Explore or exploit"))
    assert random.str.startswith("no2").mean() > 0.75
    assert clique.str.startswith("no1").mean() > 0.75


@pytest.mark.slow
def test_two_instances_want_different_shares(gaps):
    random, clique = gaps("Explore or exploit")
    assert random["NO1 0 %"].mean() < random["NO1 90 %"].mean() < random["NO1 100 %"].mean() / 3
    assert (clique["NO1 0 %"] == 0).mean() < 0.5
    assert (clique["NO1 100 %"] == 0).mean() >= 0.9


def test_near_misses_resemble_the_optimum_only_with_random_profits():
    lesson, shared = LESSONS["Explore or exploit"], []
    for name, series in lesson.series.items():
        instance = from_recipe(series.recipe)
        optimum = set(nqea.solve(instance, "hybrid", target=instance.best_known).selected)
        assert instance.profit_of(sorted(optimum)) == instance.best_known
        runs = [nqea.solve(instance, seed=s, **lesson.options(name, "NO1 0 %")) for s in range(12)]
        missed = [set(run.selected) for run in runs if run.profit < instance.best_known]
        shared.append(np.mean([len(optimum & each) / len(optimum) for each in missed]))
    assert shared[0] > 0.9
    assert shared[1] < 0.4


@pytest.mark.slow
def test_repair_and_refill(gaps):
    diagonal, marginal = gaps("Repair and refill")
    mean = diagonal.mean()
    assert 1 < mean["Counting pairs"] < mean["Neither"] / 2
    assert 1 < mean["The refill"] < mean["Neither"] / 2
    assert max(diagonal["Both"].max(), marginal["Neither"].max()) < 1
    printed = max(100 * (1 - row.printed_greedy / row.optimum) for row in TABLE_V)
    assert f"within {printed:.2f} %" in LESSONS["Repair and refill"].explanation


@pytest.mark.slow
def test_extra_crossover_hides_the_qubits(gaps):
    before, extra = (each.mean() for each in gaps("Extra crossover"))
    assert before.max() > 4 * before.min()
    assert extra.max() < 1.5 * extra.min()
    assert extra["0"] < before.min()


@pytest.mark.slow
def test_learning_from_the_best(gaps):
    one, many = gaps("Learning from the best")
    assert many["On"].mean() < one["On"].mean() / 3
    assert (many["On"] == 0).mean() > 0.5
    assert many["Off"].mean() < 0.2
    assert (many["Off"] == 0).mean() <= 0.25


@pytest.mark.slow
def test_the_recap_says_who_beat_nqea_in_the_race():
    said = part("Family", 0)["played"]["parts"]["conclusion"]["text"]
    winners, others = said.split(" seeds ")
    assert "PBIL" in winners and "Genetic" in winners
    assert "NQEA is clearly behind" in others


def test_slow_qubits_keep_their_mistakes_and_fast_ones_lock_in_others():
    instance = sample(SAMPLE)
    order, packed = ranked(instance)
    assert instance.profit_of(order[packed]) == instance.best_known
    slow, paper, fast = (
        [learning(instance, s, each) for s in range(15)] for each in RATES.values()
    )
    assert all(run.wrong(1000) > 0.9 * run.wrong(0) for run in slow)
    assert all(run.wrong(1000) < run.wrong(0) / 2 for run in paper)
    assert np.mean([run.locked_wrong(1000) for run in paper]) < 1
    assert np.mean([run.locked_wrong(1000) for run in fast]) > 5
    close = np.abs(np.arange(instance.size) - packed.sum()) <= 5
    right = np.mean([run.right[-1] for run in paper], axis=0)
    assert right[close].mean() < 0.75 < 0.85 < right[~close].mean()
