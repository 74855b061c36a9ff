"""What the loop works on: the state of a search, and the rules that it follows."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.kernels.cut import cut_knapsack
from nqea.kernels.greedy import greedy_knapsack
from nqea.kernels.knapsack import Bits, Knapsack, empty_knapsack
from nqea.kernels.problem import Problem
from nqea.kernels.random import Random, seeded
from nqea.kernels.trial_log import TrialLog, new_log
from nqea.solver.qubits import EVEN, SETTLED, Angles, initial_angles
from nqea.solver.schedule import Progress, value_at
from nqea.solver.settings import Settings


class Source(IntEnum):
    """Where a candidate solution came from."""

    NO1 = 0
    NO2 = 1
    NO1_CROSSOVER = 2
    NO2_CROSSOVER = 3
    OBSERVATION = 4  # of p itself
    LOCAL_SEARCH = 5


class Rules(NamedTuple):
    """The settings in force, as kernels read them."""

    trials: int
    no1_share: float
    learning_rate: float
    marginal_repair: bool
    refill: bool
    cross_always: bool
    cross_new_best: bool
    reinforce: bool
    kept_within: float  # how near to a pole a kept string must be to count in step 12
    keep_best_of_iteration: bool
    stop_when_settled: bool
    target: int  # in units
    patience: int = 1
    learns: bool = True


class Search(NamedTuple):
    random: Random
    angles: Angles  # the paper's p
    best: Knapsack  # maxsol
    kept_angles: Angles  # bestcrp and bestcep: one row for NO1, one for NO2
    kept_profit: NDArray[np.int64]
    iteration: NDArray[np.int64]  # one element, as are the next three
    gained_at: NDArray[np.int64]  # the iteration of the last new best
    current_profit: NDArray[np.int64]  # of the latest solution observed from p
    settled: NDArray[np.int64]
    tried: NDArray[np.int64]  # one element for each Source, as are the next two
    improved: NDArray[np.int64]
    gained: NDArray[np.int64]
    log: TrialLog
    neighbour: Angles  # the rest is scratch space
    bits: Bits
    candidate: Knapsack
    child: Knapsack


def new_search(problem: Problem, settings: Settings, keeps_trials: bool = False) -> Search:
    """Table II, steps 3 to 6."""
    start = settings.start
    best = cut_knapsack(problem) if start == "cut" else greedy_knapsack(problem, start)
    angles = initial_angles(best.chosen)
    return Search(
        random=seeded(settings.seed),
        angles=angles,
        best=best,
        kept_angles=np.stack([angles, angles]),
        kept_profit=np.full(2, -1, np.int64),
        iteration=np.zeros(1, np.int64),
        gained_at=np.zeros(1, np.int64),
        current_profit=np.zeros(1, np.int64),
        settled=np.zeros(1, np.int64),
        tried=np.zeros(len(Source), np.int64),
        improved=np.zeros(len(Source), np.int64),
        gained=np.zeros(len(Source), np.int64),
        log=new_log(keeps_trials),
        neighbour=angles.copy(),
        bits=best.chosen.copy(),
        candidate=empty_knapsack(problem),
        child=empty_knapsack(problem),
    )


def rules_of(settings: Settings, progress: Progress, target: int) -> Rules:
    return Rules(
        trials=settings.trials,
        no1_share=value_at(settings.no1_share, progress),
        learning_rate=value_at(settings.learning_rate, progress) if settings.learning else 0.0,
        marginal_repair=settings.repair == "marginal",
        refill=settings.refill,
        cross_always=settings.crossover == "always",
        cross_new_best=settings.crossover == "new_best",
        reinforce=settings.learning and settings.step12 != "off",
        kept_within=SETTLED if settings.step12 == "settled" else EVEN,
        keep_best_of_iteration=settings.step12 == "iteration",
        stop_when_settled=settings.stop_when_settled,
        target=target,
        patience=settings.patience,
        learns=settings.learning,
    )
