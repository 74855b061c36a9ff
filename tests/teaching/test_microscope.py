import itertools
from itertools import pairwise

import numpy as np
import pytest

from nqea import solve
from nqea.files.samples import sample
from nqea.kernels.problem import problem_of
from nqea.plots.learn.steps import iteration
from nqea.plots.learn.steps import neighbours as step_4
from nqea.solver import loop
from nqea.solver.options import APP_PRESET
from nqea.solver.settings import resolve
from nqea.solver.state import new_search, rules_of
from nqea.teaching.commentary import FIRST_SEED, LINES, narrated_iteration
from nqea.teaching.demonstrations import all_knapsacks, chances, neighbours
from nqea.teaching.microscope import watch_iteration

TINY = sample("tiny")


@pytest.mark.parametrize("seed", range(3))
def test_a_watched_iteration_is_the_compiled_one(seed):
    problem, settings = problem_of(sample("table-v-50")), resolve(APP_PRESET, seed=seed)
    watched, compiled = (new_search(problem, settings) for _ in range(2))
    rules = rules_of(settings, 0, 0)
    moments = watch_iteration(problem, watched, rules)
    loop.iterate(problem, compiled, rules)
    assert (watched.random, watched.best.profit) == (compiled.random, compiled.best.profit)
    assert np.array_equal(watched.angles, compiled.angles)
    assert sum(moment.operator == "consider" for moment in moments) == compiled.tried.sum()


def test_the_first_iteration_shown_has_every_line_and_both_operators():
    remarks = narrated_iteration(TINY, FIRST_SEED).remarks
    assert len(remarks) <= 14
    assert {remark.line for remark in remarks} == set(LINES)
    assert {remark.text[:3] for remark in remarks if remark.line == "neighbour"} == {"NO1", "NO2"}
    assert any(
        each.moment.child.profit > each.moment.candidate.profit
        for each in remarks
        if each.line == "keep"
    )


def test_step_12_shows_the_two_neighbours_that_it_copies_from():
    *_, last = iteration.part(0)["blocks"][-1]["blocks"][0]["cases"].values()
    header, *rows = last["rows"]
    assert header[1:4] == ("Qubits", "Kept NO1", "Kept NO2")
    jumped = [[cell["shade"] for cell in row[1:4]] for row in rows[:8] if row[1]["look"]]
    assert jumped
    for qubit, *kept in jumped:
        assert qubit in kept
        assert all(abs(each - round(qubit)) <= 0.02 + 1e-9 for each in kept)


def test_every_remark_shows_a_change_and_tells_the_truth():
    lines = set()
    for seed in range(50):
        names, weights, capacity, remarks = narrated_iteration(TINY, FIRST_SEED + seed)
        tables = iteration.part(seed)["blocks"][-1]["blocks"][0]["cases"].values()
        assert all(was["rows"] != now["rows"] for was, now in pairwise(tables))
        lines |= {remark.line for remark in remarks}
        for before, remark in pairwise(remarks):
            drawn = remark.moment.candidate
            assert drawn.weight == drawn.chosen @ np.array(weights)
            if before.moment.candidate.weight > capacity:
                assert remark.text.startswith("That is too heavy")
                dropped = np.flatnonzero(before.moment.candidate.chosen > drawn.chosen)
                assert all(names[item] in remark.text for item in dropped)
            gained = remark.moment.best.profit > before.moment.best.profit
            assert gained == ("becomes the best" in remark.text)
    assert lines == set(LINES)


def test_the_chances_gather_on_the_optimum():
    bits, profit, fits = all_knapsacks(TINY)
    optimum = np.where(fits, profit, 0).argmax()
    assert profit[optimum] == TINY.best_known
    start, end = (chances(bits, row) for row in solve(TINY, APP_PRESET).probabilities[[0, -1]])
    assert (start.sum(), end.sum()) == pytest.approx((1, 1))
    assert end.argmax() == optimum != start.argmax()


def test_no2_closes_in_while_no1_keeps_its_distance():
    unsure, sure = (neighbours(sample("table-v-100"), angle, 100) for angle in (0.8, 1.5))
    unsure, sure = (each.trials.by_source() for each in (unsure, sure))
    assert sure["no2"].distance.mean() < 1 < 10 < unsure["no2"].distance.mean()
    assert sure["no1"].distance.mean() > 10


def test_step_4_has_every_dot_on_its_chart():
    for case in step_4.part(0)["blocks"][0]["blocks"][1]["cases"].values():
        data, layout = case["figure"].values()
        for trace, side in itertools.product(data, "xy"):
            low, high = layout[f"{side}axis"]["range"]
            assert low < trace[side].min() <= trace[side].max() < high
