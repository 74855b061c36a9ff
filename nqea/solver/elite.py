"""The loop in which the qubits learn from the best distinct solutions seen: the elite.

Trials are those of Table II, but NO2 exploits one of the elite rather than the single best. NO3
turns each qubit toward the elite's vote on its item, so qubits settle where good solutions agree
and stay open where they differ. When the elite stops gaining, the search starts afresh.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Bits, Knapsack, copy_array, same_bits
from nqea.kernels.problem import Problem
from nqea.kernels.random import Random, below
from nqea.solver import loop, qubits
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
    members: Bits  # one row a solution
    profit: NDArray[np.int64]  # -1 for a place that is not yet filled
    holders: NDArray[np.int64]  # for each item, how many members hold it
    size: NDArray[np.int64]  # one element, as are the next three
    worst: NDArray[np.int64]  # the place that the next member takes
    top_profit: NDArray[np.int64]
    stalled: NDArray[np.int64]  # iterations since top_profit last rose
    margin: float  # the least angle between a qubit's goal and a pole


def new_elite(problem: Problem, places: int) -> Elite:
    items = problem.weight.size
    return Elite(
        members=np.zeros((places, items), np.uint8),
        profit=np.full(places, -1, np.int64),
        holders=np.zeros(items, np.int64),
        size=np.zeros(1, np.int64),
        worst=np.zeros(1, np.int64),
        top_profit=np.full(1, -1, np.int64),
        stalled=np.zeros(1, np.int64),
        margin=math.asin(math.sqrt(min(_STRAY_BITS / items, 0.1))),
    )


def bound_advance(
    problem: Problem, search: Search, places: int
) -> Callable[[Rules, Recorder, int], None]:
    """``advance`` for this search, with an empty elite."""
    return partial(advance, new_elite(problem, places), problem, search)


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
    for _ in range(iterations):
        if loop.reached_target(search, rules) or loop.has_settled(search, rules):
            return
        if elite.stalled[0] >= rules.patience and rules.learning_rate > 0:
            reopen(elite, search.angles)
        elite.stalled[0] += 1
        loop.sample(problem, search, rules, search.angles)
        search.current_profit[0] = search.candidate.profit[0]
        loop.consider(search, search.candidate, Source.OBSERVATION.value)
        admit(elite, search.candidate)
        search.kept_profit[0] = search.kept_profit[1] = -1
        for _ in range(rules.trials):
            aim = elite.members[draw_member(elite, search.random)]
            if loop.neighbour_trial(problem, search, rules, aim):
                admit(elite, search.child)
            admit(elite, search.candidate)
        turn_toward_vote(elite, search.angles, rules.learning_rate)
        loop.end_iteration(search, rules, search.best.chosen)
        record(search, rules, recorder)


@kernel
def draw_member(elite: Elite, random: Random) -> int:
    """The better of two random members."""
    one, other = below(random, elite.size[0]), below(random, elite.size[0])
    return one if elite.profit[one] >= elite.profit[other] else other


@kernel
def admit(elite: Elite, sack: Knapsack) -> None:
    """The solution replaces the worst member, unless it is worse still or is a member already."""
    profit, place = sack.profit[0], elite.worst[0]
    if profit < elite.profit[place]:
        return
    for member in range(elite.size[0]):
        if elite.profit[member] == profit and same_bits(elite.members[member], sack.chosen):
            return
    if profit > elite.top_profit[0]:
        elite.top_profit[0], elite.stalled[0] = profit, 0
    replaced = elite.members[place]
    for item in range(replaced.size):
        elite.holders[item] += np.int64(sack.chosen[item]) - np.int64(replaced[item])
    copy_array(sack.chosen, replaced)
    elite.size[0] += elite.profit[place] < 0
    elite.profit[place] = lowest = profit
    # The search starts after this place, so that members of equal profit leave in turn.
    for step in range(elite.profit.size, 0, -1):
        member = place + step - (elite.profit.size if place + step >= elite.profit.size else 0)
        if elite.profit[member] <= lowest:
            lowest, elite.worst[0] = elite.profit[member], member


@kernel
def turn_toward_vote(elite: Elite, angles: Angles, learning_rate: float) -> None:
    """NO3: turn by at most the learning rate, toward the elite's odds on the item."""
    for item in range(angles.size):
        held, left_out = elite.holders[item], elite.size[0] - elite.holders[item]
        goal = qubits.ONE if held else 0.0
        if held and left_out:  # a qubit's odds are tan²θ
            goal = math.atan((held / left_out) ** (_ODDS_POWER / 2))
        goal = min(max(goal, elite.margin), qubits.ONE - elite.margin)
        angles[item] += min(max(goal - angles[item], -learning_rate), learning_rate)


@kernel
def reopen(elite: Elite, angles: Angles) -> None:
    """Start afresh. The search keeps its best solution, but no longer learns from it."""
    elite.size[0] = elite.worst[0] = elite.stalled[0] = 0
    elite.top_profit[0] = -1
    for member in range(elite.profit.size):
        elite.profit[member] = -1
        for item in range(angles.size):
            elite.members[member, item] = 0
    for item in range(angles.size):
        angles[item], elite.holders[item] = _REOPENED, 0
