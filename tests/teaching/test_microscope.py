from itertools import pairwise

import numpy as np
import pytest

from nqea import solve
from nqea.instances.samples import sample
from nqea.kernels.problem import problem_of
from nqea.solver import loop
from nqea.solver.settings import resolve
from nqea.solver.state import new_search, rules_of
from nqea.teaching.commentary import LINES, narrated_iteration
from nqea.teaching.demonstrations import all_knapsacks, chances, neighbours
from nqea.teaching.microscope import watch_iteration

TINY = sample("tiny")


@pytest.mark.parametrize("seed", range(3))
def test_a_watched_iteration_is_the_compiled_one(seed):
    problem, settings = problem_of(sample("table-v-50")), resolve(seed=seed)
    watched, compiled = (new_search(problem, settings) for _ in range(2))
    rules = rules_of(settings, 0, 0)
    moments = watch_iteration(problem, watched, rules)
    loop.iterate(problem, compiled, rules)
    assert (watched.random, watched.best.profit) == (compiled.random, compiled.best.profit)
    assert np.array_equal(watched.angles, compiled.angles)
    assert sum(moment.operator == "consider" for moment in moments) == compiled.tried.sum()


@pytest.mark.parametrize("seed", range(10))
def test_the_commentary_covers_table_ii_and_names_what_was_dropped(seed):
    names, remarks = narrated_iteration(TINY, seed)
    assert {remark.line for remark in remarks} == set(LINES)
    for before, remark in pairwise(remarks):
        if remark.moment.operator == "drop_until_feasible":
            was, now = (getattr(each.moment, remark.row) for each in (before, remark))
            assert ("Too heavy" in remark.sentence) == (was.weight > TINY.capacity)
            assert all(names[i] in remark.sentence for i in np.flatnonzero(was.chosen - now.chosen))


def test_the_chances_gather_on_the_optimum():
    bits, profit, fits = all_knapsacks(TINY)
    optimum = np.where(fits, profit, 0).argmax()
    assert profit[optimum] == TINY.best_known
    start, end = (chances(bits, row) for row in solve(TINY).probabilities[[0, -1]])
    assert (start.sum(), end.sum()) == pytest.approx((1, 1))
    assert end.argmax() == optimum != start.argmax()


def test_no2_closes_in_while_no1_keeps_its_distance():
    unsure, sure = (neighbours(sample("table-v-100"), angle, 100) for angle in (0.8, 1.5))
    assert sure["NO2"].distance.mean() < 1 < 10 < unsure["NO2"].distance.mean()
    assert sure["NO1"].distance.mean() > 10
