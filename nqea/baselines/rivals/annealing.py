"""Simulated annealing. A move flips one item and repairs the knapsack around that flip.

Repair must leave the flipped item alone, or it would undo nearly every move.
"""

import math
from typing import NamedTuple

from nqea.baselines.rivals.shared import RivalState, consider
from nqea.kernels.greedy import greedy_knapsack
from nqea.kernels.jit import inlined_kernel, kernel
from nqea.kernels.knapsack import Knapsack, copy_knapsack, flip
from nqea.kernels.problem import Problem
from nqea.kernels.random import below, uniform
from nqea.kernels.repair import drop_until_feasible, refill

_COOLING = 30  # the first temperature is this many times the last


class Walk(NamedTuple):
    current: Knapsack
    heat: float  # the first temperature, as a share of what a packed item earns on average
    decay: float  # how much the temperature's logarithm falls at each evaluation


def begin(problem: Problem, budget: int, temperature: float) -> Walk:
    start = greedy_knapsack(problem, "diagonal")
    return Walk(start, float(temperature), math.log(_COOLING) / budget)


@kernel
def advance(problem: Problem, search: RivalState, walk: Walk, count: int) -> None:
    current, candidate = walk.current, search.candidate
    for _ in range(count):
        copy_knapsack(current, candidate)
        item = below(search.random, candidate.chosen.size)
        if candidate.chosen[item]:
            force_out(problem, candidate, item)
        elif problem.weight[item] <= problem.capacity:
            force_in(problem, candidate, item)
        loss = current.profit[0] - candidate.profit[0]
        if loss <= 0 or loss < -temperature_now(search, walk) * math.log(uniform(search.random)):
            copy_knapsack(candidate, current)
        consider(search)


@inlined_kernel
def temperature_now(search: RivalState, walk: Walk) -> float:
    """Scaled by the best solution, so that one setting suits profits of any size."""
    packed = 0
    for item in range(search.best.chosen.size):
        packed += search.best.chosen[item]
    item_profit = search.best.profit[0] / max(packed, 1)
    return walk.heat * item_profit * math.exp(-walk.decay * search.evaluations[0])


@inlined_kernel
def force_in(problem: Problem, sack: Knapsack, item: int) -> None:
    flip(problem, sack, item)
    sack.chosen[item] = 0  # repair drops only what it sees as chosen
    drop_until_feasible(problem, sack, sack.marginal_profit)
    sack.chosen[item] = 1
    refill(problem, sack, sack.marginal_profit)


@inlined_kernel
def force_out(problem: Problem, sack: Knapsack, item: int) -> None:
    flip(problem, sack, item)
    sack.chosen[item] = 1  # and adds only what it sees as left out
    refill(problem, sack, sack.marginal_profit)
    sack.chosen[item] = 0
