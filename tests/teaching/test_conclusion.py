import numpy as np
import pytest

import nqea
from nqea.exact.reference import PROVEN, Reference
from nqea.experiments.judge.words import restarts_note
from nqea.experiments.plan.design import make_design
from nqea.solver.settings import resolve
from nqea.teaching.conclusion import Yardsticks, greedy_note, race_conclusion, run_conclusion
from nqea.teaching.races import entrants

INSTANCE = nqea.from_recipe("table-v-200")
MARKS = Yardsticks(nqea.greedy(INSTANCE).profit, Reference(INSTANCE.best_known, PROVEN))
ROUND = Yardsticks(900, Reference(1000, PROVEN))


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"iterations": 400}, "still climbing"),
        ({"learning_rate": 0}, "kept the qubits from learning"),
        ({"preset": "literal"}, "ignores what pairs"),
        ({"learning_rate": 0.05 * np.pi}, "qubits settled"),
    ],
)
def test_a_loss_to_greedy_has_its_reason_and_remedies(options, reason):
    result = nqea.solve(INSTANCE, **{"preset": "faithful"} | options)
    assert reason in run_conclusion(result, MARKS)
    assert "--start marginal, --preset elite or --preset hybrid" in greedy_note(result)


def test_a_win_says_when_greedy_was_passed_and_whether_it_was_luck():
    result = nqea.solve(INSTANCE, "faithful")
    passed = result.history.query("best_profit > @MARKS.greedy")["iteration"].min()
    assert f"passed greedy at iteration {passed:,} " in run_conclusion(result, MARKS)
    assert greedy_note(result) == ""
    for shift, luck in ((0, "That ending is typical"), (-5000, "do worse"), (50, "do better")):
        seeds = result.profit + shift + np.arange(-10, 10)
        assert f"{luck}:" in run_conclusion(result, MARKS, seeds)


def test_a_race_is_won_only_by_a_clear_difference():
    noise = np.arange(20)
    close = {"A": 950 + noise, "B": 951 + noise}
    assert "Race is a tie: over 20 seeds" in race_conclusion("Race", close, ROUND, {})
    told = race_conclusion("Race", close | {"NQEA": 800 + noise}, ROUND, {})
    assert "a tie between B and A" in told
    assert "NQEA is clearly behind, with a median gap of 19.1 %" in told
    assert "in the median all but NQEA beat greedy" in told
    assert "won by C" in race_conclusion("Race", close | {"C": 980 + noise}, ROUND, {})


def test_one_lucky_seed_wins_no_race():
    seeds = {"A": np.r_[1000, np.full(19, 900)], "B": np.full(20, 900)}
    assert "is a tie" in race_conclusion("Race", seeds, ROUND, {})


def test_a_race_that_greedy_wins_says_why_and_a_lone_winner_over_greedy_is_named():
    low = {name: np.full(20, MARKS.greedy - lag) for name, lag in (("A", 5), ("B", 9), ("C", 9))}
    shown = {"A": nqea.solve(INSTANCE, "faithful", iterations=400)}
    told = race_conclusion("Race", low, MARKS, shown)
    assert "greedy beats them all, and A fell short here as it was still climbing" in told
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
        ({"learning": False}, "Try --learning, ", "learning-rate"),
        ({"time_limit": 0.001, "refill": False}, "--time-limit 0.004", "--iterations"),
        ({"iterations": 1, "repair": "diagonal"}, "iteration 1, and its repair", "as its repair"),
        ({"iterations": 0}, "it made no iterations", "climbing"),
    ],
)
def test_the_advice_fits_what_held_the_run_back(options, told, untold):
    note = greedy_note(nqea.solve(INSTANCE, "faithful", **options))
    assert told in note
    assert untold not in note
