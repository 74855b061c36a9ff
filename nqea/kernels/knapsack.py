"""A selection of items whose profit and weight follow each flip, at one matrix row a flip."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import STACK_SIZE, kernel, stack_space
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
def partner_entries(problem: Problem, item: int) -> range:
    """An item's part of the sparse layout. Unsigned indices need no test for wrapping around."""
    return range(np.uint64(problem.partner_start[item]), np.uint64(problem.partner_start[item + 1]))


@kernel
def flip(problem: Problem, sack: Knapsack, item: int) -> None:
    """Take the item out if it is in, else put it in."""
    sign = _sign(sack, item)
    sack.chosen[item] ^= 1
    sack.profit[0] += sign * sack.marginal_profit[item]
    sack.weight[0] += sign * problem.weight[item]
    marginal_profit = sack.marginal_profit
    if problem.pair_profit.size == 0:
        for entry in partner_entries(problem, item):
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
    differing = stack_space()
    for first in range(start, stop, STACK_SIZE):
        count = done = 0
        for item in range(first, min(first + STACK_SIZE, stop)):
            differing[count] = item  # no branch, as it could not be predicted
            count += sack.chosen[item] != bits[item]
        while problem.pair_profit.size and done + 4 <= count:
            four = differing[done], differing[done + 1], differing[done + 2], differing[done + 3]
            _flip_four(problem, sack, four)
            done += 4
        for index in range(done, count):
            flip(problem, sack, differing[index])


@kernel
def _flip_four(problem: Problem, sack: Knapsack, items: tuple[int, int, int, int]) -> None:
    """Four flips in one pass over the marginal profits. Needs the dense layout."""
    marginal_profit, pairs = sack.marginal_profit, problem.pair_profit
    a, b, c, d = items
    signs = _sign(sack, a), _sign(sack, b), _sign(sack, c), _sign(sack, d)
    # The profit is quadratic, so each flip earns the mean of its marginal profit before and after.
    twice_earned = 0
    for index in range(4):
        twice_earned += signs[index] * marginal_profit[items[index]]
    narrowed = marginal_profit.dtype.type  # or numba would work in 64 bits
    for other in range(marginal_profit.size):
        change = narrowed(0)
        for index in range(4):
            change = narrowed(change + narrowed(signs[index] * pairs[items[index], other]))
        marginal_profit[other] += change
    for index in range(4):
        twice_earned += signs[index] * marginal_profit[items[index]]
        sack.weight[0] += signs[index] * problem.weight[items[index]]
        sack.chosen[items[index]] ^= 1
    sack.profit[0] += twice_earned // 2


@kernel
def _sign(sack: Knapsack, item: int) -> int:
    return -1 if sack.chosen[item] else 1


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


@kernel
def same_bits(one: Bits, other: Bits) -> bool:
    differences = 0
    for item in range(one.size):
        differences |= one[item] ^ other[item]
    return differences == 0
