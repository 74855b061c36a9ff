"""The core of a solution: the few items nearest its margin, copied out as a small dense problem.

A move within the core costs the same however large the instance is.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Knapsack, partner_entries
from nqea.kernels.problem import Problem
from nqea.kernels.random import Random, draw_at, reserve

FEWEST_SLOTS = 64  # one turn of a vectorized loop; a core is padded to whole turns
MAX_SLOTS = 512
OUT, IN, UNUSED = 0, 1, 2
_FAR = 2**31 - 1


class Core(NamedTuple):
    item: NDArray[np.int64]  # one element a slot, as are the next six
    side: NDArray[np.int32]  # OUT, IN or UNUSED
    best_side: NDArray[np.int32]
    free_at: NDArray[np.int32]  # the move from which the slot is no longer tabu
    marginal_profit: NDArray[np.integer]
    weight: NDArray[np.float32]  # for ranking only
    has_row: NDArray[np.bool_]
    pair_profit: NDArray[np.integer]  # a row is copied when its item first moves
    slot: NDArray[np.int32]  # one element an item, as is the next; a spare one outside the core
    distance: NDArray[np.int32]  # from the margin: one row for each side


def new_core(problem: Problem) -> Core:
    items = problem.weight.size
    slots = min(MAX_SLOTS, -(-items // FEWEST_SLOTS) * FEWEST_SLOTS)
    return Core(
        item=np.zeros(slots, np.int64),
        side=np.empty(slots, np.int32),
        best_side=np.empty(slots, np.int32),
        free_at=np.empty(slots, np.int32),
        marginal_profit=np.empty(slots, problem.own_profit.dtype),
        weight=np.empty(slots, np.float32),
        has_row=np.empty(slots, np.bool_),
        pair_profit=np.empty((slots, slots + 32), problem.pair_profit.dtype),
        slot=np.empty(items, np.int32),
        distance=np.empty((2, items), np.int32),
    )


@kernel
def margin(problem: Problem, sack: Knapsack) -> tuple[float, float]:
    """The lowest marginal profit / weight inside the knapsack, and the highest outside it."""
    lowest, highest = sortable(np.float32(np.inf)), np.int32(0)
    for item in range(problem.weight.size):
        inverse = problem.inverse_weight[item]
        weighs, inside = inverse < np.inf, sack.chosen[item] != 0
        ratio = np.float32(sack.marginal_profit[item]) * (inverse if weighs else np.float32(0))
        lowest = min(lowest, sortable(ratio + bar(weighs & inside)))
        highest = max(highest, sortable(ratio - bar(weighs & ~inside)))
    low, high = np.int32(lowest).view(np.float32), np.int32(highest).view(np.float32)
    return float(low if low < np.inf else high), float(high)


@kernel
def bar(allowed: bool) -> np.float32:
    """0 or infinity. Ruling a number out by adding this, unlike a branch, is vectorized."""
    return np.float32(0) if allowed else np.float32(np.inf)


@kernel
def choose_core(
    problem: Problem, sack: Knapsack, core: Core, slots: int, price: float, random: Random
) -> int:
    """Fill up to ``slots`` slots with the items that cost least to flip at this price of weight.

    Returns the number of slots, padding included.
    """
    outside, inside = core.distance[OUT], core.distance[IN]
    _measure(problem, sack, outside, inside, np.float32(price), random)
    inside_limit, taken = _limit_for(inside, slots // 2)
    outside_limit, _ = _limit_for(outside, slots - taken)
    used = 0
    for item in range(outside.size):
        core.slot[item] = core.item.size
    for item in range(outside.size):
        if (inside[item] < inside_limit) | (outside[item] < outside_limit):
            core.item[used] = item
            core.slot[item] = used
            core.side[used] = sack.chosen[item]
            core.marginal_profit[used] = sack.marginal_profit[item]
            core.weight[used] = problem.weight[item]
            used += 1
    while used % FEWEST_SLOTS:
        core.side[used], core.marginal_profit[used], core.weight[used] = UNUSED, 0, 0
        used += 1
    for slot in range(used):
        core.has_row[slot], core.free_at[slot] = False, 0
    return used


@kernel
def copy_row(problem: Problem, core: Core, slot: int, slots: int) -> None:
    item, row = core.item[slot], core.pair_profit[slot]
    if problem.pair_profit.size:
        pairs = problem.pair_profit[item]
        for other in range(slots):
            row[other] = pairs[np.uint64(core.item[other])]
    else:
        for other in range(slots):
            row[other] = 0
        # Partners outside the core all land in one spare cell, which saves a branch.
        for entry in partner_entries(problem, item):
            row[np.uint32(core.slot[problem.partner[entry]])] = problem.partner_profit[entry]
    core.has_row[slot] = True


@kernel
def sortable(number: np.float32) -> Any:
    """An int32 that sorts as the float does, since only minima of integers are vectorized."""
    bits = np.float32(number).view(np.int32)
    return np.int32(bits ^ ((bits >> 31) & _FAR))


@kernel
def _measure(
    problem: Problem,
    sack: Knapsack,
    outside: NDArray,
    inside: NDArray,
    price: np.float32,
    random: Random,
) -> None:
    """Random low bits break ties, and vary the core's edge from one search to the next."""
    draws = reserve(random, outside.size)
    for item in range(outside.size):
        surplus = np.float32(sack.marginal_profit[item]) - price * np.float32(problem.weight[item])
        chosen = sack.chosen[item] != 0
        noise = np.int32(draw_at(draws, item) >> np.uint64(42))
        distance = np.int32(sortable(surplus if chosen else -surplus) ^ noise)
        inverse = problem.inverse_weight[item]
        movable = (inverse > 0) & (inverse < np.inf)
        inside[item] = distance if movable & chosen else np.int32(_FAR)
        outside[item] = distance if movable & ~chosen else np.int32(_FAR)


@kernel
def _limit_for(distance: NDArray, wanted: int) -> tuple[int, int]:
    """By bisection, a limit with nearly ``wanted`` distances below it, and how many are."""
    low, high, taken = -_FAR, _FAR + 1, 0
    limit = _FAR
    while low < limit:
        below, bound = np.int32(0), np.int32(limit)
        for item in range(distance.size):
            below = np.int32(below + (distance[item] < bound))
        if below > wanted:
            high = limit
        else:
            low, taken = limit, int(below)
            if 8 * below >= 7 * wanted:
                break
        limit = (low + high) // 2
    return low, taken
