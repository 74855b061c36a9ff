import re
from types import SimpleNamespace

import numpy as np
import pytest

import nqea
from nqea.exact.reference import PROVEN, Reference
from nqea.experiments.judge.words import restarts_note
from nqea.experiments.plan.design import make_design
from nqea.solver.settings import resolve
from nqea.teaching.conclusion import Yardsticks, greedy_note, race_conclusion, run_conclusion
from nqea.teaching.observed import what_operators_did
from nqea.teaching.races import entrants

INSTANCE = nqea.from_recipe("table-v-200")
MARKS = Yardsticks(nqea.greedy(INSTANCE).profit, Reference(INSTANCE.best_known, PROVEN))
ROUND = Yardsticks(900, Reference(1000, PROVEN))


@pytest.mark.parametrize(
    "options",
    [
        {"iterations": 400},
        {"learning_rate": 0, "iterations": 9000, "trials": 1},
        {"preset": "literal"},
        {"refill": False},
    ],
)
def test_a_loss_to_greedy_says_what_was_seen_and_names_no_cause(options):
    result = nqea.solve(INSTANCE, **{"preset": "faithful"} | options)
    last_gain = result.trials.query("profit > best_profit")["iteration"].max()
    for told in (run_conclusion(result, MARKS), greedy_note(result)):
        assert f". Its last gain came at iteration {last_gain:,} of {result.iterations:,}. " in told
        assert not re.search(r"\b(as|because|since|climbing)\b", told)
    assert "--start marginal, --preset elite or --preset hybrid" in greedy_note(result)


def test_a_win_says_when_greedy_was_passed_and_is_judged_against_the_other_seeds():
    result = nqea.solve(INSTANCE, "faithful")
    passed = result.history.query("best_profit > @MARKS.greedy")["iteration"].min()
    assert f"passed greedy at iteration {passed:,} " in run_conclusion(result, MARKS)
    assert greedy_note(result) == ""
    for shift, luck in ((0, "is typical"), (-7, "better than 16 of"), (50, "worse than 19 of")):
        seeds = result.profit + np.r_[0, shift + np.arange(-9, 10)]
        assert luck in run_conclusion(result, MARKS, seeds)
    two_camps = np.r_[np.full(12, INSTANCE.best_known), np.full(8, 330_000)]
    loser = nqea.solve(INSTANCE, "faithful", iterations=400)
    assert run_conclusion(loser, MARKS, two_camps).endswith("worse than 11 of the 19 others.")
    assert "typical" not in run_conclusion(result, MARKS, np.full(8, result.profit))
    assert "typical" in run_conclusion(result, MARKS, np.full(9, result.profit))


def test_of_two_changes_only_the_last_is_said_to_be_missing():
    run, seeds = nqea.Run(INSTANCE, "faithful"), np.full(9, MARKS.greedy)
    for share, words in ((0.2, "without it)"), (0.4, "without the last one)")):
        run.advance(5)
        run.change(no1_share=share)
        assert words in run_conclusion(run.result(), MARKS, seeds, seeds)


def test_what_each_operator_did_is_what_its_trials_show():
    result = nqea.solve(INSTANCE, "faithful")
    no1, no2 = (result.trials.query("source == @name") for name in ("no1", "no2"))
    told = re.fullmatch(
        rf"NO1 landed about (\d+) items from the best and gained once in {len(no1):,} trials; NO2 "
        rf"closed in from (\d+) items to (\d+) and gained (\d+) times in {len(no2):,} trials.",
        what_operators_did(result),
    )
    tenth = len(no2) // 10
    medians = [each["distance"].median() for each in (no1, no2[:tenth], no2[-tenth:])]
    assert list(map(int, told.groups()[:3])) == pytest.approx(medians, abs=1)
    assert int(told[4]) == (no2["profit"] > no2["best_profit"]).sum()
    fast = nqea.solve(INSTANCE, "faithful", learning_rate=0.05 * np.pi, no1_share=0)
    assert what_operators_did(fast).startswith("NO2 repeated the best in")
    assert what_operators_did(nqea.solve(INSTANCE, algorithm="pbil", iterations=2)) == ""
    assert "(their crossovers gained" in what_operators_did(nqea.solve(INSTANCE, "paper"))
    assert "local search gained" in what_operators_did(nqea.solve(INSTANCE, "hybrid", iterations=5))
    short = (nqea.solve(INSTANCE, "faithful", seed, 5, learning=False) for seed in range(20))
    assert not any(re.search("closed in|moved out", what_operators_did(run)) for run in short)


def test_a_race_is_won_only_by_a_clear_difference():
    noise = np.arange(20)
    close = {"A": 950 + noise, "B": 951 + noise}
    assert "Race is a tie: over 20 seeds" in race_conclusion("Race", close, ROUND, {})
    told = race_conclusion("Race", close | {"NQEA": 800 + noise}, ROUND, {})
    assert "a tie between B and A" in told
    assert "NQEA is clearly behind, with a median gap of 19.1 %" in told
    assert "in the median all but NQEA beat greedy" in told
    assert "won by C" in race_conclusion("Race", close | {"C": 980 + noise}, ROUND, {})


def test_a_seed_whose_winner_is_not_the_races_is_said_to_differ():
    seeds = {"A": 950 + np.arange(20), "B": 900 + np.arange(20)}
    for a, b, differs in ((960, 910, False), (950, 955, True)):
        shown = {"A": SimpleNamespace(profit=a), "B": SimpleNamespace(profit=b)}
        told = race_conclusion("Race", seeds, ROUND, shown)
        assert told.endswith("The seed shown differs: in it, B ended highest.") == differs


def test_a_lane_that_always_ends_at_the_optimum_is_named():
    seeds = {"A": np.full(20, 1000), "B": np.repeat([1000, 950], [6, 14])}
    assert "it gets there with 6 seeds, and A with all" in race_conclusion("Race", seeds, ROUND, {})


def test_one_lucky_seed_wins_no_race():
    seeds = {"A": np.r_[1000, np.full(19, 900)], "B": np.full(20, 900)}
    assert "is a tie" in race_conclusion("Race", seeds, ROUND, {})


def test_a_race_that_greedy_wins_says_so_and_a_lone_winner_over_greedy_is_named():
    low = {name: np.full(20, MARKS.greedy - lag) for name, lag in (("A", 5), ("B", 9), ("C", 9))}
    shown = {"A": nqea.solve(INSTANCE, "faithful", iterations=400)}
    told = race_conclusion("Race", low, MARKS, shown)
    assert "greedy beats them all." in told
    assert "only A beats greedy" in race_conclusion("Race", low | {"A": low["A"] + 6}, MARKS, {})


def test_a_rate_of_0_is_said_to_take_the_restarts_away_where_there_are_any():
    def said(preset):
        sweep = {"learning_rate": [0, 0.01]}
        design = make_design(INSTANCE, {"NQEA": {"preset": preset}}, sweep=sweep)
        lanes = entrants("learning_rate", resolve(preset))
        return ["without restarts" in name for name in lanes], bool(restarts_note(design))

    assert said("elite") == said("hybrid") == ([True, False, False, False, False], True)
    assert said("faithful") == ([False] * 5, False)


@pytest.mark.parametrize(
    ("options", "told", "untold"),
    [
        ({"learning": False}, "try --learning, ", "learning-rate"),
        ({"time_limit": 0.001, "refill": False}, "--time-limit 0.004", "--iterations"),
        ({"iterations": 1, "repair": "diagonal"}, "--repair marginal --refill", "ignores"),
        ({"iterations": 0}, "It gained nothing in 0 iterations", "climbing"),
    ],
)
def test_the_advice_fits_what_held_the_run_back(options, told, untold):
    note = greedy_note(nqea.solve(INSTANCE, "faithful", **options))
    assert told in note
    assert untold not in note
