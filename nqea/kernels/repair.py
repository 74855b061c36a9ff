"""Greedy repair: drop items until the rest fit, then fill the room that is left.

Items are ranked by ``worth`` / weight. Pass ``sack.marginal_profit``, which changes with every
flip, for marginal repair, and ``problem.own_profit`` for diagonal repair.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import STACK_SIZE, kernel, stack_space
from nqea.kernels.knapsack import Knapsack, flip, partner_entries
from nqea.kernels.problem import Problem

_LOW_HALF = 0xFFFFFFFF
_ABOVE_ALL = 2**63 - 1
_BLOCK = 64


@kernel
def repair(problem: Problem, sack: Knapsack, worth: NDArray, then_refill: bool) -> None:
    drop_until_feasible(problem, sack, worth)
    if then_refill:
        refill(problem, sack, worth)


@kernel
def drop_until_feasible(problem: Problem, sack: Knapsack, worth: NDArray) -> None:
    if sack.weight[0] > problem.capacity and _suits_blocks(problem):
        _flip_by_blocks(problem, sack, worth, False)
    while sack.weight[0] > problem.capacity:
        flip(problem, sack, next_to_drop(problem, sack, worth))


@kernel
def refill(problem: Problem, sack: Knapsack, worth: NDArray) -> None:
    if _suits_blocks(problem):
        _flip_by_blocks(problem, sack, worth, True)
        return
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
def _suits_blocks(problem: Problem) -> bool:
    return problem.pair_profit.size == 0 and 4 * _BLOCK < problem.weight.size <= STACK_SIZE * _BLOCK


@kernel
def _flip_by_blocks(problem: Problem, sack: Knapsack, worth: NDArray, adding: bool) -> None:
    """The same flips as by ``next_to_drop`` or ``next_to_add``, without a full scan for each.

    Each block of items remembers its most urgent one. A flip changes only the item's partners, and
    can only make them more urgent.
    """
    most_urgent, blocks = stack_space(), -(-worth.size // _BLOCK)
    stale = range(blocks)
    while adding or sack.weight[0] > problem.capacity:
        room = problem.capacity - sack.weight[0] if adding else _ABOVE_ALL
        for block in stale:
            top = -1
            for at in range(
                np.uint64(block * _BLOCK), np.uint64(min((block + 1) * _BLOCK, worth.size))
            ):
                top = max(top, _urgency(problem, sack, worth, at, adding, room))
            most_urgent[block] = top
        top = -1
        for block in range(blocks):
            top = max(top, most_urgent[block])
        if top < 0:
            return
        item = _LOW_HALF - (top & _LOW_HALF) if adding else top & _LOW_HALF
        stale = range(item // _BLOCK, item // _BLOCK + 1)
        if problem.weight[item] > room:
            continue
        flip(problem, sack, item)
        for entry in partner_entries(problem, item):
            partner = np.uint64(problem.partner[entry])
            urgency = _urgency(problem, sack, worth, partner, adding, room)
            home = np.int64(partner) // _BLOCK
            most_urgent[home] = max(most_urgent[home], urgency)


@kernel
def _urgency(
    problem: Problem, sack: Knapsack, worth: NDArray, item: Any, adding: bool, room: int
) -> int:
    """The item's rank, reversed when dropping; or -1 if it cannot be flipped that way."""
    rank = _rank(worth[item], problem.inverse_weight[item], np.int64(item))
    allowed = (sack.chosen[item] != adding) & (problem.weight[item] <= room)
    return (rank ^ (0 if adding else _ABOVE_ALL)) | (0 if allowed else -1)


@kernel
def _rank(worth: int, inverse_weight: np.float32, item: Any) -> Any:
    """Worth / weight and the item in one integer, so that a vectorized minimum finds both.

    The bits of a non-negative float sort as the float does. In a tie the earlier item ranks higher.
    """
    ratio = inverse_weight if inverse_weight == np.inf else np.float32(worth) * inverse_weight
    return (np.int64(np.float32(ratio).view(np.int32)) << 32) | (_LOW_HALF - item)
