import json
import math
import shlex
import sys
import threading
from concurrent.futures import CancelledError

import numpy as np
import pandas as pd
import pytest

import nqea
from nqea.cli import main
from nqea.experiments.plan.snippets import tune_as_command
from nqea.experiments.tuning import tuner
from nqea.experiments.tuning.answer import BASELINE, CANDIDATE, answer
from nqea.experiments.tuning.space import Proposer
from nqea.experiments.tuning.tune import tune
from tests.experiments.simulated import SimulatedRuns

pytestmark = pytest.mark.filterwarnings("error")

DOZEN = [nqea.generate(21, index=index) for index in range(1, 13)]


def likes_one_rate(options):
    return 3 + 10 * math.log10(options["learning_rate"] / (0.01 * math.pi) + 1e-3) ** 2


@pytest.fixture
def short(monkeypatch):
    """Real tunes that end long before their time limit, so that no clock decides anything."""
    monkeypatch.setattr(tuner, "_MOST_TRIALS", 20)
    monkeypatch.setattr(tuner, "_MOST_RUNS", 18)


@pytest.mark.parametrize(
    ("count", "reach"),
    [(1, "holds for this instance"), (3, "does not show whether"), (12, "should carry over")],
)
def test_a_planted_best_rate_is_found_and_confirmed_on_what_the_search_never_saw(
    count, reach, capfd
):
    runs = SimulatedRuns(0, likes_one_rate)
    tuning = runs.tune([*DOZEN[:count], DOZEN[0]], 1000, learning_rate=0, trials=5)
    assert tuning.improved
    assert 0.003 < tuning.options["learning_rate"] / math.pi < 0.03
    assert 0 < tuning.interval[0] < tuning.gain < tuning.interval[1]
    assert tuning.sentence.startswith("Use an NO1 share")
    assert reach in str(tuning)
    rate, *others = tuning.importance.values()
    assert rate > 0.5 > 0.1 > max(others)

    confirming = set(tuning.runs["seed"])
    searched = [instance for instance, _, seed in runs.calls[1:] if seed < min(confirming)]
    shared = {instance.name for instance in searched} & set(tuning.runs["instance"])
    assert len(shared) == (0 if count == 12 else count)
    tried = [options for _, options, seed in runs.calls if seed in confirming]
    assert len({options["learning_rate"] for options in tried}) == 2
    assert capfd.readouterr() == ("", "")


def test_where_no_setting_matters_few_confirmations_claim_a_gain():
    random, claims = np.random.default_rng(0), 0
    places = pd.MultiIndex.from_product([[BASELINE, CANDIDATE], list("abc"), range(5)])
    runs = places.to_frame(index=False, name=["configuration", "instance", "seed"])
    for _ in range(200):
        gaps = np.floor(random.lognormal(size=len(runs))) * np.resize(np.repeat([1, 3, 9], 5), 30)
        setting = {"no1_share": 0.5, "learning_rate": 0.1}
        claims += answer({}, setting, pd.DataFrame(), runs.assign(gap_percent=gaps), False).improved
    assert claims <= 0.025 * 200


def test_eight_pairs_that_lack_the_rare_bad_run_confirm_nothing():
    """The candidate usually ends a little better, and one time in six far worse."""
    places = pd.MultiIndex.from_product([[BASELINE, CANDIDATE], ["a"], range(8)])
    runs = places.to_frame(index=False, name=["configuration", "instance", "seed"])
    lucky = runs.assign(gap_percent=np.r_[np.linspace(0.1, 0.2, 8), np.linspace(0.09, 0, 8)])
    tuning = answer({}, {"no1_share": 0.5, "learning_rate": 0.1}, pd.DataFrame(), lucky, False)
    assert not tuning.improved
    assert tuning.interval[0] < 0.15 - (5 * 0.045 + 1.3) / 6 < tuning.interval[1]
    assert "a gain of 0.1" in tuning.sentence


@pytest.mark.parametrize(("after", "confirmed"), [(10, True), (15, False)])
def test_a_steady_gain_on_few_pairs_is_confirmed_or_called_promising(after, confirmed):
    places = pd.MultiIndex.from_product([[BASELINE, CANDIDATE], ["a"], range(8)])
    runs = places.to_frame(index=False, name=["configuration", "instance", "seed"])
    runs["gap_percent"] = np.repeat([17, after], 8) + np.linspace(0, 0.2, 16)
    tuning = answer({}, {"no1_share": 0.5, "learning_rate": 0.1}, pd.DataFrame(), runs, False)
    assert tuning.improved == confirmed
    assert ("did better in 8 of the 8 pairs" in str(tuning)) != confirmed


def test_a_tune_says_when_greedy_beats_its_best(short):
    tuning = tune(nqea.from_recipe("table-v-200"), "faithful", 1000, iterations=2)
    assert "Marginal greedy wins: it beats 18 of the 18 runs" in tuning.notes[-1]
    assert "preset faithful" in repr(tuning)


def test_the_settings_are_drawn_together_whatever_optunas_default(monkeypatch):
    import optuna

    sampler, asked = optuna.samplers.TPESampler, {}
    monkeypatch.setattr(
        optuna.samplers, "TPESampler", lambda **given: asked.update(given) or sampler(**given)
    )
    Proposer(0)
    assert asked["multivariate"] is True


def test_a_lucky_search_is_not_reported_as_a_gain():
    tuning = SimulatedRuns(1).tune(DOZEN[0], 1000, trials=5)
    assert tuning.trials["mean_gap"].min() < tuning.runs["gap_percent"].mean() / 2
    assert tuning.sentence.startswith("Nothing clearly beat the baseline")
    assert tuning.options == {"preset": "paper", "trials": 5}
    assert max(tuning.importance.values()) < 0.2


@pytest.mark.parametrize("seconds", [1, 20])
def test_too_little_time_is_said_and_keeps_the_baseline(seconds):
    tuning = SimulatedRuns(0, likes_one_rate).tune(DOZEN[:3], seconds, preset="literal")
    assert (tuning.improved, tuning.options) == (False, {"preset": "literal"})
    assert "Allow more time" in str(tuning)


def test_slow_runs_shorten_the_search_so_that_it_is_still_confirmed():
    tuning = SimulatedRuns(0, likes_one_rate).tune(DOZEN[:3], 50, learning_rate=0)
    assert tuning.improved
    assert "may have missed better settings" in str(tuning)


def test_the_options_repeat_the_confirmed_runs_in_solve(short):
    instance = nqea.from_recipe("table-v-100")
    baseline = {"no1_share": 0, "learning_rate": 0, "crossover": "never", "iterations": 300}
    tuning = tune(instance, time_limit=10**6, **baseline)
    assert tuning.improved
    for run in tuning.runs.query("configuration == @CANDIDATE").itertuples():
        result = nqea.solve(instance, seed=run.seed, **tuning.options)
        assert (result.profit, result.evaluations) == (run.profit, run.evaluations)


def test_progress_rises_and_cancel_stops():
    cancel, shares = threading.Event(), []

    def progress(share):
        shares.append(share)
        if share > 0.3:
            cancel.set()

    runs = SimulatedRuns(0)
    with pytest.raises(CancelledError):
        runs.tune(DOZEN[0], 1000, progress=progress, cancel=cancel)
    assert shares == sorted(shares)
    assert 300 < len(runs.calls) < 400


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"time_limit": 0}, "time_limit is 0"),
        ({"time_limit": None}, "time_limit is None"),
        ({"algorithm": "qea"}, "no option 'algorithm'"),
        ({"preset": "best"}, "preset is 'best'"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(nqea.OptionError, match=message):
        tune(DOZEN[0], **arguments)


def test_the_copied_command_calls_an_easy_instance_too_easy(short, monkeypatch, capsys):
    options = {"iterations": 50, "stop_when_settled": False}
    command = tune_as_command([nqea.from_recipe("tiny")], options | {"time_limit": 10**6})
    for flags in ([], ["--json"]):
        monkeypatch.setattr(sys, "argv", [*shlex.split(command), *flags])
        with pytest.raises(SystemExit, match="0"):
            main()
    text, data = capsys.readouterr().out.split("{", 1)
    assert "too easy" in text
    assert "For nqea solve: --preset paper --iterations 50 --no-stop-when-settled" in text
    assert json.loads("{" + data)["options"] == {"preset": "paper"} | options


def test_a_baseline_with_a_function_has_its_pairs_when_the_time_runs_out(short, monkeypatch):
    """The clock is the number of the baseline's runs in the confirmation, and ends at 12 of 18."""
    begun = []

    def share(state):
        begun.extend([1] * (search.phase.startswith("Confirming") and not state.iteration))
        return 0.5

    monkeypatch.setattr(tuner.Tuner, "progress", property(lambda _: len(begun) / 12))
    search = tuner.Tuner(DOZEN[0], {"no1_share": share, "iterations": 2})
    list(search.steps())
    assert search.result.runs["configuration"].value_counts().tolist() == [11, 11]
