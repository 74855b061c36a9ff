"""What all rivals share: the best solution, the count of evaluations, and the repair."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.greedy import greedy_knapsack
from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Bits, Knapsack, copy_knapsack, empty_knapsack, move_to
from nqea.kernels.problem import Problem
from nqea.kernels.random import Random, draw_at, reserve, seeded, to_unit
from nqea.kernels.repair import repair
from nqea.kernels.trial_log import TrialLog, new_log, note

CHUNK = 4096  # the most evaluations in one kernel call


class RivalState(NamedTuple):
    random: Random
    best: Knapsack
    evaluations: NDArray[np.int64]  # one element
    recent_best: NDArray[np.int64]  # the best profit after evaluation k stands at k % CHUNK
    round_start: NDArray[np.int64]  # the evaluations made before the latest restart
    round_best: NDArray[np.int64]  # the best profit since then
    round_gained_at: NDArray[np.int64]  # and the evaluations made when that last rose
    log: TrialLog
    bits: Bits  # the rest is scratch space
    candidate: Knapsack


def new_state(problem: Problem, seed: int, keeps_trials: bool) -> RivalState:
    """The diagonal greedy solution is the first best, and so a floor under any result."""
    return RivalState(
        random=seeded(seed),
        best=greedy_knapsack(problem, "diagonal"),
        evaluations=np.zeros(1, np.int64),
        recent_best=np.zeros(CHUNK, np.int64),
        round_start=np.zeros(1, np.int64),
        round_best=np.full(1, -1, np.int64),
        round_gained_at=np.zeros(1, np.int64),
        log=new_log(keeps_trials),
        bits=np.zeros(problem.weight.size, np.uint8),
        candidate=empty_knapsack(problem),
    )


def open_round(search: RivalState) -> None:
    """A restart. The search keeps its best solution, but a rival does not learn from that."""
    search.round_start[0] = search.round_gained_at[0] = search.evaluations[0]
    search.round_best[0] = -1


@kernel
def age(search: RivalState) -> int:
    """The evaluations made since the start, or since the latest restart."""
    return search.evaluations[0] - search.round_start[0]


@kernel
def draw_bits(search: RivalState, chances: NDArray[np.float64]) -> None:
    """Set each of ``search.bits`` with its own chance."""
    draws = reserve(search.random, chances.size)
    for item in range(chances.size):
        search.bits[item] = to_unit(draw_at(draws, item)) < chances[item]


@kernel
def evaluate_bits(problem: Problem, search: RivalState) -> None:
    """Repair ``search.bits`` into ``search.candidate``, and consider that."""
    candidate = search.candidate
    copy_knapsack(search.best, candidate)
    move_to(problem, candidate, search.bits, 0, search.bits.size)
    repair(problem, candidate, candidate.marginal_profit, True)
    consider(search)


@kernel
def consider(search: RivalState) -> None:
    """Count the candidate as one evaluation, and keep it if it beats the best."""
    if search.log.rows.size:
        # A rival has one source, and its iterations follow from its evaluations.
        note(search.log, 0, search.evaluations[0] + 1, 0, search.candidate, search.best)
    if search.candidate.profit[0] > search.best.profit[0]:
        copy_knapsack(search.candidate, search.best)
    search.recent_best[search.evaluations[0] % CHUNK] = search.best.profit[0]
    search.evaluations[0] += 1
    if search.candidate.profit[0] > search.round_best[0]:
        search.round_best[0] = search.candidate.profit[0]
        search.round_gained_at[0] = search.evaluations[0]
