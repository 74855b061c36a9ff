"""The qubit loop with local search.

The search runs in rounds. A round's best solution, its leader, takes the place of the best in NO2.
The qubits learn from every local optimum, so they settle where those agree. When the leader stalls
they are reopened, and what they are next observed to be leads a new round.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.instances.instance import Instance
from nqea.kernels.core import Core, new_core
from nqea.kernels.crossover import crossover
from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Bits, Knapsack, copy_array, copy_knapsack, move_to
from nqea.kernels.problem import Problem, problem_of
from nqea.kernels.random import Random, uniform
from nqea.kernels.tabu import random_tactics, tabu_search
from nqea.solver import qubits
from nqea.solver.groups import group_no1
from nqea.solver.loop import (
    consider,
    end_iteration,
    has_settled,
    make_feasible,
    reached_target,
    restart_is_due,
)
from nqea.solver.qubits import Angles
from nqea.solver.recorder import Recorder, new_recorder, record
from nqea.solver.settings import Settings
from nqea.solver.state import Rules, Search, Source, new_search, rules_of

_compiled: set[tuple[bool, str]] = set()


class Round(NamedTuple):
    leader: Knapsack
    stalled: NDArray[np.int64]  # one element: iterations since the leader last gained
    open_angle: float  # qubits at this angle just fill the knapsack, on average
    holding: Problem  # the rest is scratch space; see group_no1
    core: Core


def begin(
    problem: Problem, search: Search, rules: Rules, recorder: Recorder
) -> Callable[[Rules, Recorder, int], None]:
    """Open the first round with the start solution, and return ``advance`` bound to this search."""
    first = Round(
        leader=Knapsack._make(part.copy() for part in search.best),
        stalled=np.zeros(1, np.int64),
        open_angle=math.asin(math.sqrt(problem.capacity / max(1, problem.weight.sum()))),
        holding=problem._replace(inverse_weight=problem.inverse_weight.copy()),
        core=new_core(problem),
    )
    search.current_profit[0] = search.best.profit[0]
    record(search, rules, recorder)
    return partial(advance, first, problem, search)


def compile_for(problem: Problem, settings: Settings) -> None:
    """Compile all that a run needs on a toy, so that the run can count its own set-up time."""
    wide = problem.own_profit.dtype == np.int64
    if (wide, settings.start) not in _compiled:
        toy = problem_of(
            Instance(np.pad([[0, 2**40 if wide else 1]], [(0, 9), (0, 8)]), [1] * 10, 2)
        )
        search, rules, recorder = (
            new_search(toy, settings),
            rules_of(settings, 0, 0),
            new_recorder(10),
        )
        begin(toy, search, rules, recorder)(rules, recorder, 0)
        _compiled.add((wide, settings.start))


@kernel
def advance(
    round_: Round,
    problem: Problem,
    search: Search,
    rules: Rules,
    recorder: Recorder,
    iterations: int,
) -> None:
    """Iterate, but not past a stopping rule. An iteration observes p, then tries neighbours."""
    for _ in range(iterations):
        if reached_target(search, rules) or has_settled(search, rules):
            return
        if restart_is_due(round_.stalled[0], rules):
            reopen(search.angles, round_.open_angle, search.best.chosen, search.random)
        round_.stalled[0] += 1
        search.kept_profit[0] = search.kept_profit[1] = -1
        for trial in range(rules.trials + 1):
            source = sample(round_, problem, search, rules, trial == 0)
            improve(round_, problem, search)
            learn(round_, problem, search, rules, source)
            if reached_target(search, rules):
                break
        end_iteration(search, rules, round_.leader.chosen)
        record(search, rules, recorder)


@kernel
def reopen(angles: Angles, open_angle: float, best: Bits, random: Random) -> None:
    """Forget a random part of what was learnt.

    Some rounds first go back to the best solution: on a large instance, a round that starts afresh
    would seldom catch up with it.
    """
    part = min(1.0, 0.2 + 1.5 * uniform(random) ** 2)
    from_best = uniform(random) < 0.4
    for item in range(angles.size):
        angle = qubits.ONE * best[item] if from_best else angles[item]
        angles[item] = angle + part * (open_angle - angle)


@kernel
def sample(round_: Round, problem: Problem, search: Search, rules: Rules, of_p: bool) -> int:
    """Observe p, or a neighbour by NO1 or NO2, into the candidate. Returns the Source."""
    candidate, holding, random = search.candidate, round_.holding, search.random
    copy_knapsack(round_.leader, candidate)
    copy_array(problem.inverse_weight, holding.inverse_weight)
    copy_array(search.angles, search.neighbour)
    source = Source.OBSERVATION.value
    if not of_p:
        source = Source.NO1.value if uniform(random) < rules.no1_share else Source.NO2.value
    if source == Source.NO1.value:
        group_no1(holding, candidate, search.neighbour, search.child.marginal_profit, random)
    else:
        if source == Source.NO2.value:
            qubits.no2(search.angles, round_.leader.chosen, search.neighbour, random)
        qubits.observe(search.neighbour, search.bits, random)
        move_to(problem, candidate, search.bits, 0, search.bits.size)
    make_feasible(holding, candidate, rules)
    if of_p:
        search.current_profit[0] = candidate.profit[0]
    consider(search, candidate, source)
    return source


@kernel
def improve(round_: Round, problem: Problem, search: Search) -> None:
    """Tabu search on the candidate. After a gain, every other time, go on with a fresh core."""
    candidate, random = search.candidate, search.random
    while True:
        before = candidate.profit[0]
        tactics = random_tactics(problem, candidate, random)
        valued = tabu_search(problem, candidate, round_.core, tactics, random)
        search.tried[Source.LOCAL_SEARCH.value] += valued - 1  # consider counts the last
        consider(search, candidate, Source.LOCAL_SEARCH.value)
        if candidate.profit[0] == before or uniform(random) < 0.5:
            return


@kernel
def learn(round_: Round, problem: Problem, search: Search, rules: Rules, source: int) -> None:
    """Turn the qubits toward the candidate, now a local optimum, and let it challenge the lead."""
    candidate, leader = search.candidate, round_.leader
    qubits.turn_toward(search.angles, candidate.chosen, rules.learning_rate / (rules.trials + 1))
    profit, to_beat = candidate.profit[0], leader.profit[0]
    if round_.stalled[0] > rules.patience:  # the first solution since reopening
        to_beat = -1
    if profit > to_beat:
        round_.stalled[0] = 0
    if profit >= to_beat:
        copy_knapsack(candidate, leader)
    if source == Source.OBSERVATION.value:
        return
    if profit > (search.kept_profit[source] if rules.keep_best_of_iteration else to_beat):
        search.kept_profit[source] = profit
        copy_array(search.neighbour, search.kept_angles[source])
    if rules.cross_always or (rules.cross_new_best and profit > to_beat):
        copy_knapsack(search.best, search.child)
        crossover(problem, search.child, candidate.chosen, search.random)
        make_feasible(problem, search.child, rules)
        consider(search, search.child, source + Source.NO1_CROSSOVER.value)
