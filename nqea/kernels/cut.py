"""A start for sparse instances from the parametric minimum cut, found by balancing loads.

Let each pair split its profit between its two items, and call an item's profit / weight its level.
When no pair can bring its items' levels any closer, the items above a level λ are the selection
that maximizes profit - λ · weight. Unlike greedy rules, this values a cluster as a whole.
"""

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.greedy import greedy_knapsack
from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Knapsack, empty_knapsack, move_to, partner_entries
from nqea.kernels.problem import Problem
from nqea.kernels.repair import repair

_MOST_SWEEPS = 100
_PAIR_VISITS = 5 * 10**6  # keeps the set-up to tens of milliseconds
_LEAST_SWEEPS = 8  # fewer tell no more than the greedy rule does
_TIE = 0.01  # levels this close may be equal once fully balanced


def cut_knapsack(problem: Problem) -> Knapsack:
    """The best of the marginal greedy and the cuts on either side of the capacity, repaired."""
    best = greedy_knapsack(problem, "marginal")
    pairs = problem.partner.size // 2
    if not 0 < pairs <= _PAIR_VISITS // _LEAST_SWEEPS:
        return best
    level = levels(problem, min(_MOST_SWEEPS, _PAIR_VISITS // pairs))
    falling = np.argsort(-level, kind="stable")
    fitting = np.searchsorted(np.cumsum(problem.weight[falling]), problem.capacity, side="right")
    critical = level[falling[min(int(fitting), level.size - 1)]]
    for factor in (1 - _TIE, 1 + _TIE):
        sack = empty_knapsack(problem)
        move_to(problem, sack, (level >= factor * critical).astype(np.uint8), 0, level.size)
        repair(problem, sack, sack.marginal_profit, True)
        if sack.profit[0] > best.profit[0]:
            best = sack
    return best


def levels(problem: Problem, sweeps: int) -> NDArray[np.float64]:
    """Each item's level. Needs the sparse layout."""
    weight = np.maximum(problem.weight, 1e-6)
    level = problem.own_profit / weight
    _balance(problem, 1 / weight, level, np.zeros(problem.partner.size), sweeps)
    return level


@kernel
def _balance(
    problem: Problem, inverse_weight: NDArray, level: NDArray, given: NDArray, sweeps: int
) -> None:
    """``given`` is the part of each pair's profit that its later item gives to the earlier."""
    for item in range(level.size):
        for entry in partner_entries(problem, item):
            given[entry] = problem.partner_profit[entry] / 2
            level[item] += given[entry] * inverse_weight[item]
    for _ in range(sweeps):
        for item in range(level.size):
            for entry in partner_entries(problem, item):
                other = problem.partner[entry]
                if other > item:
                    break
                even = (level[item] - level[other]) / (inverse_weight[item] + inverse_weight[other])
                more = min(max(even, -given[entry]), problem.partner_profit[entry] - given[entry])
                given[entry] += more
                level[item] -= more * inverse_weight[item]
                level[other] += more * inverse_weight[other]
