"""NO1 for a group of linked items.

The paper's NO1 gives every qubit its own random pole. That can neither bring in a cluster, whose
items are worth little alone, nor take one out. Here linked qubits turn toward one pole together.
"""

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.core import bar, sortable
from nqea.kernels.jit import STACK_SIZE, kernel, stack_space
from nqea.kernels.knapsack import Knapsack, copy_array, flip
from nqea.kernels.problem import Problem
from nqea.kernels.random import Random, below, uniform
from nqea.solver.qubits import ONE, Angles, observed_bit

_LEAST_TURN = 0.8  # a group's qubits turn at least this part of the way to the pole
_ITEM_BITS = 2**14 - 1  # a mask that is wide enough for any item's number


@kernel
def group_no1(
    holding: Problem, sack: Knapsack, angles: Angles, scratch: NDArray, random: Random
) -> None:
    """Turn groups of ``angles`` toward 0, toward 1, or both, and observe them into ``sack``.

    ``holding`` has its own inverse weights. Those of the observed items are set to infinity or 0,
    which makes a repair undo them last.
    """
    size = int(3 / max(uniform(random), 3 / STACK_SIZE))  # each scale gets about equal time
    kind = uniform(random)
    while True:
        for bit in range(0 if kind < 0.5 else 1, 2 if kind > 0.2 else 1):
            _turn_group(holding, sack, angles, scratch, bit, size, random)
        if uniform(random) > 0.3:
            return


@kernel
def _turn_group(
    holding: Problem,
    sack: Knapsack,
    angles: Angles,
    scratch: NDArray,
    bit: int,
    size: int,
    random: Random,
) -> None:
    """Grow a group from one item, by up to ``size``.

    Most groups are then cut back to where they earned the most, or lost the least, for their
    weight: that is where a cluster ends.
    """
    copy_array(sack.marginal_profit, scratch)
    turn = _LEAST_TURN + (1 - _LEAST_TURN) * uniform(random)
    earned_too = bit == 1 and uniform(random) < 0.5
    fewest = size // 10 if uniform(random) < 0.7 else size
    first_profit, weight, best_rate = sack.profit[0], 0, -np.inf
    flipped, count, kept = stack_space(), 0, 0
    item = _seed(holding, sack, bit, random)
    for _ in range(size):
        if item < 0 or weight + holding.weight[item] > holding.capacity:
            break
        angles[item] += turn * (ONE * bit - angles[item])
        if observed_bit(angles[item], uniform(random)) == bit:
            flip(holding, sack, item)
            flipped[count], count, weight = item, count + 1, weight + holding.weight[item]
            rate = (sack.profit[0] - first_profit) / weight
            if rate >= best_rate or count <= fewest:
                best_rate, kept = rate, count
        holding.inverse_weight[item] = np.inf if sack.chosen[item] else 0
        item = _most_linked(holding, sack, scratch, bit, earned_too, random)
    for index in range(kept, count):
        flip(holding, sack, flipped[index])
        holding.inverse_weight[flipped[index]] = 1 / holding.weight[flipped[index]]


@kernel
def _seed(problem: Problem, sack: Knapsack, bit: int, random: Random) -> int:
    """Of a few random items that lack this bit, the one nearest the margin; or -1."""
    seed, seed_ratio, entrants = -1, 0.0, 1 + below(random, 4)
    for _ in range(4 * sack.chosen.size):
        item = below(random, sack.chosen.size)
        if sack.chosen[item] == bit or not 0 < problem.inverse_weight[item] < np.inf:
            continue
        ratio = sack.marginal_profit[item] * problem.inverse_weight[item]
        if seed < 0 or (ratio > seed_ratio) == bit:
            seed, seed_ratio = item, ratio
        entrants -= 1
        if entrants == 0:
            break
    return seed


@kernel
def _most_linked(
    problem: Problem, sack: Knapsack, before: NDArray, bit: int, earned_too: bool, random: Random
) -> int:
    """The item lacking this bit that has most profit / weight with the group so far; or -1.

    ``before`` holds the marginal profits from before the group moved. With ``earned_too`` they
    count as well, which grows the group along the edge of the solution.
    """
    shuffle, top = below(random, _ITEM_BITS + 1), np.int32(-1)
    for item in range(before.size):
        inverse = problem.inverse_weight[item]
        link = abs(np.float32(before.dtype.type(sack.marginal_profit[item] - before[item])))
        profit = link + np.float32(earned_too) * np.float32(before[item])
        free = (sack.chosen[item] != bit) & (link > 0) & (inverse > 0) & (inverse < np.inf)
        rank = sortable(profit * (inverse if free else np.float32(0)) - bar(free))
        top = max(top, np.int32((rank & ~_ITEM_BITS) | (item ^ shuffle)))
    return int(top & _ITEM_BITS) ^ shuffle if top >= 0 else -1
