"""Baluja's population-based incremental learning (1994).

It keeps one probability an item. A generation is drawn from those, and each then moves part of the
way to its bit in the generation's best solution, as repaired.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.rivals.shared import RivalState, age, draw_bits, evaluate_bits
from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Bits, copy_array
from nqea.kernels.problem import Problem


class Model(NamedTuple):
    chances: NDArray[np.float64]
    leader: Bits  # the generation's best so far
    leader_profit: NDArray[np.int64]  # one element
    population: int
    rate: float
    margin: float  # in place of Baluja's mutation, no chance comes nearer than this to 0 or 1


def begin(problem: Problem, budget: int, population: int, rate: float) -> Model:
    items = problem.weight.size
    return Model(
        chances=np.full(items, 0.5),
        leader=np.zeros(items, np.uint8),
        leader_profit=np.full(1, -1, np.int64),
        population=population,
        rate=float(rate),
        margin=min(1 / items, 0.1),
    )


def chances(model: Model) -> NDArray[np.float64]:
    return model.chances


@kernel
def advance(problem: Problem, search: RivalState, model: Model, count: int) -> None:
    for _ in range(count):
        draw_bits(search, model.chances)
        evaluate_bits(problem, search)
        if search.candidate.profit[0] > model.leader_profit[0]:
            copy_array(search.candidate.chosen, model.leader)
            model.leader_profit[0] = search.candidate.profit[0]
        if age(search) % model.population == 0:
            learn(model)


@kernel
def learn(model: Model) -> None:
    for item in range(model.chances.size):
        moved = model.chances[item] + model.rate * (model.leader[item] - model.chances[item])
        model.chances[item] = min(max(moved, model.margin), 1 - model.margin)
    model.leader_profit[0] = -1
