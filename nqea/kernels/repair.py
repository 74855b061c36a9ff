"""Greedy repair: drop items until the rest fit, then fill the room that is left.

Items are ranked by ``worth`` / weight. Pass ``sack.marginal_profit``, which changes with every
flip, for marginal repair, and ``problem.own_profit`` for diagonal repair.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Knapsack, flip
from nqea.kernels.problem import Problem

_LOW_HALF = 0xFFFFFFFF
_ABOVE_ALL = 2**63 - 1


@kernel
def repair(problem: Problem, sack: Knapsack, worth: NDArray, then_refill: bool) -> None:
    drop_until_feasible(problem, sack, worth)
    if then_refill:
        refill(problem, sack, worth)


@kernel
def drop_until_feasible(problem: Problem, sack: Knapsack, worth: NDArray) -> None:
    while sack.weight[0] > problem.capacity:
        flip(problem, sack, next_to_drop(problem, sack, worth))


@kernel
def refill(problem: Problem, sack: Knapsack, worth: NDArray) -> None:
    while True:
        item = next_to_add(problem, sack, worth)
        if item < 0:
            return
        flip(problem, sack, item)


@kernel
def next_to_drop(problem: Problem, sack: Knapsack, worth: NDArray) -> int:
    """The lowest-ranked item of a knapsack that is not empty."""
    lowest = _ABOVE_ALL
    for item in range(worth.size):
        rank = _rank(worth[item], problem.inverse_weight[item], item)
        lowest = min(lowest, rank if sack.chosen[item] else _ABOVE_ALL)
    return _LOW_HALF - (lowest & _LOW_HALF)


@kernel
def next_to_add(problem: Problem, sack: Knapsack, worth: NDArray) -> int:
    """The highest-ranked item that still fits, or -1."""
    room = problem.capacity - sack.weight[0]
    highest = -1
    for item in range(worth.size):
        rank = _rank(worth[item], problem.inverse_weight[item], item)
        fits = (sack.chosen[item] == 0) & (problem.weight[item] <= room)
        highest = max(highest, rank if fits else -1)
    return -1 if highest < 0 else _LOW_HALF - (highest & _LOW_HALF)


@kernel
def _rank(worth: int, inverse_weight: np.float32, item: int) -> Any:
    """Worth / weight and the item in one integer, so that a vectorized minimum finds both.

    The bits of a non-negative float sort as the float does. In a tie the earlier item ranks higher.
    """
    ratio = inverse_weight if inverse_weight == np.inf else np.float32(worth) * inverse_weight
    return (np.int64(np.float32(ratio).view(np.int32)) << 32) | (_LOW_HALF - item)
