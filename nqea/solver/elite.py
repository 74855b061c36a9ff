"""The loop in which the qubits learn from the best distinct solutions seen: the elite.

Trials are those of Table II, but NO2 exploits one of the elite rather than the single best. NO3
turns each qubit toward the elite's vote on its item, so qubits settle where good solutions agree
and stay open where they differ. When the elite stops gaining, the search starts afresh.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Bits, Knapsack, copy_array, same_bits
from nqea.kernels.problem import Problem
from nqea.kernels.random import below
from nqea.solver import loop
from nqea.solver.qubits import Angles
from nqea.solver.recorder import Recorder, record
from nqea.solver.state import Rules, Search, Source

# No qubit becomes quite certain: an observation of settled qubits flips this many bits on average.
_STRAY_BITS = 1.0
# A qubit's odds follow the elite's odds to this power. Below 1, a minority's items get more tries.
_ODDS_POWER = 2 / 3
# Reopened qubits pack nearly everything, so that repair chooses among all items again.
_REOPENED = math.asin(math.sqrt(0.9))


class Elite(NamedTuple):
    solutions: Bits  # one row a member, in no order
    row: NDArray[np.int64]  # the members' rows, from the best to the worst
    profit: NDArray[np.int64]  # in that same order; -1 for a place that is not yet filled
    holders: NDArray[np.int64]  # for each item, how many members hold it
    size: NDArray[np.int64]  # one element, as is the next
    stalled: NDArray[np.int64]  # iterations since the best member's profit last rose
    goal: Angles  # for a qubit whose item is held by 0, 1, 2 and so on members of a full elite


def new_elite(problem: Problem, places: int) -> Elite:
    items = problem.weight.size
    votes = np.arange(places + 1) ** _ODDS_POWER
    margin = min(_STRAY_BITS / items, 0.1)
    return Elite(
        solutions=np.zeros((places, items), np.uint8),
        row=np.arange(places, dtype=np.int64),
        profit=np.full(places, -1, np.int64),
        holders=np.zeros(items, np.int64),
        size=np.zeros(1, np.int64),
        stalled=np.zeros(1, np.int64),
        goal=np.arcsin(np.sqrt(np.clip(votes / (votes + votes[::-1]), margin, 1 - margin))),
    )


@kernel
def advance(
    elite: Elite,
    problem: Problem,
    search: Search,
    rules: Rules,
    recorder: Recorder,
    iterations: int,
) -> None:
    """Iterate, but not past a stopping rule. An iteration observes p, then tries neighbours."""
    loop.begin(problem, search, rules, recorder)
    for _ in range(iterations):
        if loop.reached_target(search, rules) or loop.has_settled(search, rules):
            return
        if loop.restart_is_due(elite.stalled[0], rules):
            reopen(elite, search.angles)
        elite.stalled[0] += 1
        loop.sample(problem, search, rules, search.angles)
        search.current_profit[0] = search.candidate.profit[0]
        loop.consider(search, search.candidate, Source.OBSERVATION.value)
        admit(elite, search.candidate)
        search.kept_profit[0] = search.kept_profit[1] = -1
        for _ in range(rules.trials):
            # NO2 aims at the better of two random members.
            rank = min(below(search.random, elite.size[0]), below(search.random, elite.size[0]))
            aim = elite.solutions[elite.row[rank]]
            if loop.neighbour_trial(problem, search, rules, aim):
                admit(elite, search.child)
            admit(elite, search.candidate)
        turn_toward_vote(elite, search.angles, rules.learning_rate)
        loop.end_iteration(search, rules, search.best.chosen)
        record(search, rules, recorder)


@kernel
def admit(elite: Elite, sack: Knapsack) -> None:
    """The solution replaces the worst member, unless it is worse still or is a member already.

    It ranks above members of equal profit, so that on a plateau the oldest leave first.
    """
    profit, last = sack.profit[0], elite.profit.size - 1
    if profit < elite.profit[last]:
        return
    rank = _members_above(elite, profit)
    for equal in range(rank, last + 1):
        if elite.profit[equal] != profit:
            break
        if same_bits(elite.solutions[elite.row[equal]], sack.chosen):
            return
    if profit > elite.profit[0]:
        elite.stalled[0] = 0
    elite.size[0] += elite.profit[last] < 0
    row = elite.row[last]
    for item in range(sack.chosen.size):
        elite.holders[item] += np.int64(sack.chosen[item]) - np.int64(elite.solutions[row, item])
    copy_array(sack.chosen, elite.solutions[row])
    for place in range(last, rank, -1):
        elite.row[place], elite.profit[place] = elite.row[place - 1], elite.profit[place - 1]
    elite.row[rank], elite.profit[rank] = row, profit


@kernel
def _members_above(elite: Elite, profit: int) -> int:
    low, high = 0, elite.size[0]
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if elite.profit[middle] > profit else (low, middle)
    return low


@kernel
def turn_toward_vote(elite: Elite, angles: Angles, learning_rate: float) -> None:
    """NO3: turn by at most the learning rate, toward the elite's odds on the item."""
    scale = elite.profit.size / elite.size[0]
    for item in range(angles.size):
        goal = elite.goal[int(elite.holders[item] * scale + 0.5)]
        angles[item] += min(max(goal - angles[item], -learning_rate), learning_rate)


@kernel
def reopen(elite: Elite, angles: Angles) -> None:
    """Start afresh. The search keeps its best solution, but no longer learns from it."""
    elite.size[0] = elite.stalled[0] = 0
    for member in range(elite.profit.size):
        elite.profit[member] = -1
        for item in range(angles.size):
            elite.solutions[member, item] = 0
    for item in range(angles.size):
        angles[item], elite.holders[item] = _REOPENED, 0
