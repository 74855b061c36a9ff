"""A steady-state genetic algorithm: binary tournaments, uniform crossover, bit mutation."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nqea.baselines.rivals.shared import RivalState, age, evaluate_bits
from nqea.kernels.jit import kernel
from nqea.kernels.knapsack import Bits, Knapsack, copy_array, same_bits
from nqea.kernels.problem import Problem
from nqea.kernels.random import Random, below, draw_at, reserve, to_unit


class Population(NamedTuple):
    members: Bits  # one row each
    profit: NDArray[np.int64]  # -1 for a place not yet filled
    mutation_rate: float


def begin(problem: Problem, budget: int, population: int, mutations: float) -> Population:
    return Population(
        members=np.zeros((population, problem.weight.size), np.uint8),
        profit=np.full(population, -1, np.int64),
        mutation_rate=min(mutations / problem.weight.size, 0.5),
    )


def chances(population: Population) -> NDArray[np.float64]:
    """The share of the members that hold each item. Before there are any, it is the founders'."""
    members = np.count_nonzero(population.profit >= 0)
    holders = population.members.sum(axis=0, dtype=np.uint16)
    return holders / members if members else np.full(holders.size, 0.5)


@kernel
def advance(problem: Problem, search: RivalState, population: Population, count: int) -> None:
    for _ in range(count):
        # Flipping each bit with chance 1/2 makes the founders uniformly random.
        founding = age(search) < population.profit.size
        breed(population, 0.5 if founding else population.mutation_rate, search)
        evaluate_bits(problem, search)
        admit(population, search.candidate)


@kernel
def breed(population: Population, mutation_rate: float, search: RivalState) -> None:
    mother = population.members[tournament(population, search.random)]
    father = population.members[tournament(population, search.random)]
    draws = reserve(search.random, mother.size)
    for item in range(mother.size):
        draw = draw_at(draws, item)
        from_mother = np.uint8(draw & np.uint64(1))
        inherited = (mother[item] & from_mother) | (father[item] & (from_mother ^ 1))
        search.bits[item] = inherited ^ (to_unit(draw) < mutation_rate)


@kernel
def tournament(population: Population, random: Random) -> int:
    one, other = below(random, population.profit.size), below(random, population.profit.size)
    return one if population.profit[one] >= population.profit[other] else other


@kernel
def admit(population: Population, child: Knapsack) -> None:
    """The child replaces the worst member, unless it is worse still or a copy of a member."""
    worst = 0
    for member in range(population.profit.size):
        profit = population.profit[member]
        if profit == child.profit[0] and same_bits(population.members[member], child.chosen):
            return
        if profit < population.profit[worst]:
            worst = member
    if child.profit[0] >= population.profit[worst]:
        copy_array(child.chosen, population.members[worst])
        population.profit[worst] = child.profit[0]
