"""A selection of items whose profit and weight follow each flip, at one matrix row a flip."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import kernel
from nqea.kernels.problem import Problem

Bits = NDArray[np.uint8]


class Knapsack(NamedTuple):
    chosen: Bits
    marginal_profit: NDArray[np.integer]  # what adding or removing each item would change
    profit: NDArray[np.int64]  # one element, as a tuple's own numbers cannot change
    weight: NDArray[np.int64]


def empty_knapsack(problem: Problem) -> Knapsack:
    return Knapsack(
        chosen=np.zeros(problem.weight.size, np.uint8),
        marginal_profit=problem.own_profit.copy(),
        profit=np.zeros(1, np.int64),
        weight=np.zeros(1, np.int64),
    )


@kernel
def flip(problem: Problem, sack: Knapsack, item: int) -> None:
    """Take the item out if it is in, else put it in."""
    sign = -1 if sack.chosen[item] else 1
    sack.chosen[item] ^= 1
    sack.profit[0] += sign * sack.marginal_profit[item]
    sack.weight[0] += sign * problem.weight[item]
    marginal_profit = sack.marginal_profit
    if problem.pair_profit.size == 0:
        for entry in range(problem.partner_start[item], problem.partner_start[item + 1]):
            marginal_profit[problem.partner[entry]] += sign * problem.partner_profit[entry]
        return
    row = problem.pair_profit[item]
    if sign > 0:
        for other in range(row.size):
            marginal_profit[other] += row[other]
    else:
        for other in range(row.size):
            marginal_profit[other] -= row[other]


@kernel
def move_to(problem: Problem, sack: Knapsack, bits: Bits, start: int, stop: int) -> None:
    """Make items ``start`` to ``stop`` - 1 match ``bits``, paying only for those that differ."""
    for item in range(start, stop):
        if sack.chosen[item] != bits[item]:
            flip(problem, sack, item)


@kernel
def copy_array(source: NDArray, target: NDArray) -> None:
    for index in range(source.size):
        target[index] = source[index]


@kernel
def copy_knapsack(source: Knapsack, target: Knapsack) -> None:
    copy_array(source.chosen, target.chosen)
    copy_array(source.marginal_profit, target.marginal_profit)
    target.profit[0] = source.profit[0]
    target.weight[0] = source.weight[0]
