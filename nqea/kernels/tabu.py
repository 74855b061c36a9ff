"""Tabu search on a solution's core, swinging back and forth across the capacity."""

from typing import Any, NamedTuple

import numpy as np

from nqea.kernels.core import (
    FEWEST_SLOTS,
    IN,
    MAX_SLOTS,
    OUT,
    Core,
    bar,
    choose_core,
    copy_row,
    margin,
    sortable,
)
from nqea.kernels.jit import inlined_kernel, kernel
from nqea.kernels.knapsack import Knapsack, flip
from nqea.kernels.problem import Problem
from nqea.kernels.random import Random, below, uniform

_SLOT_BITS = MAX_SLOTS - 1


class Tactics(NamedTuple):
    slots: int  # the size of the core
    moves: int
    price: float  # of a unit of weight
    penalty: float  # on each unit between the weight and the capacity, either way
    tenure: int  # the most moves for which a flipped item must stay as it is


@kernel
def random_tactics(problem: Problem, sack: Knapsack, random: Random) -> Tactics:
    """No one choice suits all instances, so each search draws its own.

    Half take the price at the margin. The others mostly go below it, to where swaps between light
    and heavy items pay in a dense instance.
    """
    low, high = margin(problem, sack)
    price = low + uniform(random) * (high - low)
    if uniform(random) < 0.5:
        price *= 0.1 + 1.2 * uniform(random)
    slots = FEWEST_SLOTS
    while slots < MAX_SLOTS and uniform(random) < 0.2:
        slots *= 2
    moves = min(slots, problem.weight.size) * (0.5 + 2 * uniform(random) ** 3)
    penalty = price * 0.5 * uniform(random) ** 2
    return Tactics(slots, 1 + int(moves), price, penalty, 4 + below(random, 28))


@kernel
def tabu_search(
    problem: Problem, sack: Knapsack, core: Core, tactics: Tactics, random: Random
) -> int:
    """Replace a feasible solution by the best one found, and return how many were valued.

    Each move adds an item if the knapsack is within its capacity and drops one if it is over.
    All flips of that kind are valued on the way, tabu or not, in case one gives a new best.
    """
    slots = choose_core(problem, sack, core, tactics.slots, tactics.price, random)
    side, marginal_profit = core.side, core.marginal_profit
    inside = outside = 0
    for slot in range(slots):
        core.best_side[slot] = side[slot]
        inside += side[slot] == IN
        outside += side[slot] == OUT
    room = problem.capacity - sack.weight[0]
    behind, valued = np.int64(0), 0  # behind: the best profit found, less the present one
    for move in range(tactics.moves):
        sign = 1 if room >= 0 else -1
        valued += outside if room >= 0 else inside
        slot, best_change = _scan(core, slots, room, move, tactics, below(random, _SLOT_BITS + 1))
        if best_change >= sortable(np.float32(behind)):
            behind = _keep_best_flip(problem, core, slots, room, behind)
        if slot < 0:
            continue
        behind -= sign * marginal_profit[slot]
        room -= sign * problem.weight[core.item[slot]]
        inside, outside = inside + sign, outside - sign
        side[slot] ^= 1
        peers = inside if sign > 0 else outside
        core.free_at[slot] = move + 2 + below(random, min(tactics.tenure, peers) + 1)
        if not core.has_row[slot]:
            copy_row(problem, core, slot, slots)
        row = core.pair_profit[slot]
        for other in range(slots):
            marginal_profit[other] += row[other] if sign > 0 else -row[other]
    for slot in range(slots):
        if core.best_side[slot] == 1 - sack.chosen[core.item[slot]]:
            flip(problem, sack, core.item[slot])
    return valued


@inlined_kernel
def _scan(
    core: Core, slots: int, room: int, move: int, tactics: Tactics, shuffle: int
) -> tuple[int, int]:
    """The slot to flip next (or -1), and the best change of profit, as ``sortable``, that fits."""
    adding = room >= 0
    wanted, sign = np.int32(OUT if adding else IN), np.float32(1 if adding else -1)
    price, penalty = np.float32(tactics.price), np.float32(tactics.penalty)
    top = best_change = barred = sortable(np.float32(-np.inf))
    for slot in range(slots):
        change, weight = sign * np.float32(core.marginal_profit[slot]), sign * core.weight[slot]
        left = np.float32(room) - weight
        movable = core.side[slot] == wanted
        score = change - price * weight - penalty * abs(left)
        score -= bar(movable & (core.free_at[slot] <= np.int32(move)))
        # The slot rides in the score's lowest bits, shuffled so that ties fall at random.
        top = max(top, np.int32((sortable(score) & ~_SLOT_BITS) | (slot ^ shuffle)))
        best_change = max(best_change, sortable(change - bar(movable & (left >= 0))))
    return (top & _SLOT_BITS) ^ shuffle if top > barred | _SLOT_BITS else -1, best_change


@kernel
def _keep_best_flip(problem: Problem, core: Core, slots: int, room: int, behind: Any) -> Any:
    """In exact numbers, note the best flip that fits, if it is as good as the best so far."""
    wanted, sign = (OUT, 1) if room >= 0 else (IN, -1)
    best = -1
    for slot in range(slots):
        change = sign * core.marginal_profit[slot]
        fits = sign * problem.weight[core.item[slot]] <= room
        if (core.side[slot] == wanted) & fits & (change >= behind):
            best, behind = slot, change
    if best >= 0:
        for slot in range(slots):
            core.best_side[slot] = core.side[slot]
        core.best_side[best] ^= 1
    return behind
