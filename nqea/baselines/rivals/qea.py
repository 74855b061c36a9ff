"""Han and Kim's quantum-inspired evolutionary algorithm (2002).

Each individual is a qubit string that starts even and turns toward an attractor: the best solution
that it has produced or been sent. Groups share their best attractor after every generation (local
migration), and all take the overall best at a fixed period (global migration). With the Hε gate
(2004), no chance comes nearer than ε to 0 or 1.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.rivals.shared import RivalState, age, draw_bits, evaluate_bits
from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Bits, Knapsack, copy_array
from nqea.kernels.problem import Problem


class Population(NamedTuple):
    angles: NDArray[np.float64]  # one row an individual
    chances: NDArray[np.float64]  # sin² of the angles
    attractors: Bits
    attractor_profit: NDArray[np.int64]
    rotation: float
    migration_period: int  # 0 for none
    group_size: int
    least_angle: float  # at which the chance is ε


def begin(
    problem: Problem,
    budget: int,
    population: int,
    rotation: float,
    migration_period: int,
    group_size: int,
    epsilon: float,
) -> Population:
    shape = (population, problem.weight.size)
    return Population(
        angles=np.full(shape, math.pi / 4),
        chances=np.full(shape, 0.5),
        attractors=np.zeros(shape, np.uint8),
        attractor_profit=np.full(population, -1, np.int64),
        rotation=rotation,
        migration_period=migration_period,
        group_size=group_size,
        least_angle=math.asin(math.sqrt(epsilon)),
    )


def chances(population: Population) -> NDArray[np.float64]:
    return population.chances.mean(axis=0)


@kernel
def advance(problem: Problem, search: RivalState, population: Population, count: int) -> None:
    size, period = population.attractor_profit.size, population.migration_period
    for _ in range(count):
        generation, individual = divmod(age(search), size)
        draw_bits(search, population.chances[individual])
        evaluate_bits(problem, search)
        update(population, individual, search.candidate)
        if individual == size - 1:
            everyone = period > 0 and (generation + 1) % period == 0
            migrate(population, size if everyone else population.group_size)


@kernel
def update(population: Population, individual: int, observed: Knapsack) -> None:
    """Turn the qubits that differ from a fitter attractor toward it, or replace the attractor."""
    attractor, angles = population.attractors[individual], population.angles[individual]
    if observed.profit[0] >= population.attractor_profit[individual]:
        copy_array(observed.chosen, attractor)
        population.attractor_profit[individual] = observed.profit[0]
        return
    least = population.least_angle
    for item in range(attractor.size):
        if observed.chosen[item] != attractor[item]:
            turn = population.rotation if attractor[item] else -population.rotation
            angles[item] = min(max(angles[item] + turn, least), math.pi / 2 - least)
            population.chances[individual, item] = math.sin(angles[item]) ** 2


@kernel
def migrate(population: Population, group_size: int) -> None:
    """Give every member of a group the group's best attractor."""
    profit = population.attractor_profit
    for first in range(0, profit.size, group_size):
        end, leader = min(first + group_size, profit.size), first
        for member in range(first, end):
            if profit[member] > profit[leader]:
                leader = member
        for member in range(first, end):
            if profit[member] < profit[leader]:
                copy_array(population.attractors[leader], population.attractors[member])
                profit[member] = profit[leader]
